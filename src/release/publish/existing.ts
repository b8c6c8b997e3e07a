import type { Publisher } from "../../forge/writing/publisher";
import { gitPlaceOf } from "../../project/project";
import { UserError } from "../../support/errors";
import { shellWord } from "../../support/quote";
import { describeCommands } from "../commands";
import { type ReleaseSummary, summariesOf } from "../describe";
import { type Publishing, publishReleases } from ".";
import type { PublishOptions } from "./options";
import { pushTags } from "./push";
import { describeShipments, type Shipment, type TaggedRelease } from "./tagged";

/** Publishing from start to end, for tags that exist. */

export async function isPublished(
  forge: Publisher,
  shipments: readonly Shipment[],
  { draft }: PublishOptions,
): Promise<boolean> {
  for (const tag of new Set(shipments.map((shipment) => shipment.tag))) {
    const release = await forge.findRelease(tag);
    if (!release || (release.isDraft && !draft)) return false;
  }
  return true;
}

export async function publishShipments(run: Publishing, shipments: readonly Shipment[]): Promise<ReleaseSummary> {
  const { project, signal, pull } = run;
  const described = await describeShipments(project, shipments);
  const own = pull === undefined ? [] : [{ kind: "pull", number: pull } as const];
  const releases = described.map((release) => ({ ...release, threads: [...release.threads, ...own] }));
  const tags = new Map(releases.map(({ tag, commit }) => [tag, commit]));
  if (!run.isPushed) await pushTags(project, { ...gitPlaceOf(project), signal }, tags);
  try {
    const urls = await publishReleases(run, releases);
    for (const tag of tags.keys()) {
      const place = urls.has(tag) ? `: ${urls.get(tag)}` : ".";
      project.host.report.okay(`${tag} is ${run.draft ? "a draft" : "published"}${place}`);
    }
    return await summaryOf(run, releases, urls);
  } catch (error) {
    throw unfinished(run, signal?.aborted ? new UserError("publishing was interrupted") : error, [...tags.keys()]);
  }
}

export function describePublishing(
  { project, forge, ...options }: Publishing,
  shipments: readonly Shipment[],
): string[] {
  const tags = [...new Set(shipments.map(({ tag }) => tag))].join(", ");
  const files = options.assets?.length ? `, with ${options.assets.join(", ")}` : "";
  return [
    ...describeCommands(project, "publish"),
    ...(forge ? [`Would make a ${options.draft ? "draft" : "release"} on ${forge.name} for ${tags}${files}.`] : []),
    ...(options.comment && !options.draft ? ["Would comment on its issues and pull requests."] : []),
  ];
}

export async function summaryOf(
  { project }: Publishing,
  releases: readonly TaggedRelease[],
  urls?: ReadonlyMap<string, string>,
): Promise<ReleaseSummary> {
  const facts = releases.map((release) => ({
    ...release,
    issues: release.threads.flatMap(({ kind, number }) => (kind === "issue" ? number : [])),
    url: urls?.get(release.tag),
  }));
  return { releases: await summariesOf(project, facts), files: [] };
}

/** After the push, a failure leaves the release as it is. */
function unfinished({ draft, assets = [], comment }: Publishing, error: unknown, tags: readonly string[]): unknown {
  if (!(error instanceof UserError)) return error;
  const flags = [
    draft ? "--draft" : [],
    assets.flatMap((glob) => ["--asset", glob]),
    comment ? "--comment" : [],
  ].flat();
  const finish = `to finish, run: git journal publish ${[...tags, ...flags].map(shellWord).join(" ")}`;
  return new UserError(
    `${error.message}; ${tags.join(", ")} ${tags.length === 1 ? "stays" : "stay"} tagged and pushed`,
    {
      at: error.at,
      hint: error.hint ? `${error.hint}; ${finish}` : finish,
    },
  );
}
