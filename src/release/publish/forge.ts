import type { Publisher } from "../../forge/writing/publisher";
import type { Rights } from "../../forge/writing/writer";
import { readOrigin, tokenRulesOf } from "../../project/origin";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { requireTrust } from "../../support/host";
import type { PublishOptions } from "./options";

type Wants = Rights & { readonly assets?: boolean };

export function rightsFor({ draft, comment, assets }: PublishOptions): Wants {
  return { releases: true, drafts: draft, comments: comment, assets: Boolean(assets?.length) };
}

/**
 * The repository's forge, once its token is known to have these rights. Where there is none that we can write to, that
 * is an error only if more is wanted of it than a release.
 */
export async function openForge(
  project: Project,
  rights: Wants,
  { signal }: { readonly signal?: AbortSignal },
): Promise<Publisher | undefined> {
  const { settings, host } = project;
  requireTrust(host, "write to a forge", "leave out --pr and --publish");
  const [{ findDestination }, { Publisher }] = await Promise.all([
    import("../../forge/writing/destination"),
    import("../../forge/writing/publisher"),
  ]);
  const origin = await readOrigin(project);
  const request = { settings: settings.forges, source: settings.source, origin, ...tokenRulesOf(project) };
  const destination = await findDestination(request);
  if (destination instanceof UserError) {
    if (rights.requests || rights.comments || rights.drafts || rights.assets) throw destination;
    if (!origin) return void host.report.detail("The repository is on no forge, so no release is made there.");
    return void host.report.warn({
      message: `no release is made there: ${destination.message}`,
      hint: destination.hint,
    });
  }
  const forge = new Publisher(destination, host);
  if (settings.forges.offline) {
    throw new UserError(`this run is offline, and writing to ${forge.name} needs the network`, {
      hint: "leave out --offline and the setting offline",
    });
  }
  signal?.addEventListener("abort", () => forge.close());
  await forge.requireRights(rights);
  return forge;
}
