import { resolve } from "node:path";
import { namedPath } from "../../config/files";
import { readContext } from "../../history/from-context";
import { loadRenderEnvironment } from "../../project/project";
import { assignNextVersion } from "../../release/assign-version";
import { planFromSnapshot } from "../../release/plan";
import { snapshotOfContext } from "../../release/read/context";
import { requireSource, SIZE_LIMITS } from "../../support/read-file";
import type { Invocation } from "../arguments";
import { deliver, deliverData, newestVersion } from "../deliver";
import { namedFile } from "../folder";
import { hostOf, projectOptionsOf } from "../project";
import { namingOf } from "../selection";
import type { Terminal } from "../terminal";

/** `--from-context`: renders releases from JSON, with or without a repository. */
export async function run({ flags }: Invocation, terminal: Terminal, file: string): Promise<number> {
  const host = hostOf(flags, terminal);
  const environment = await loadRenderEnvironment(host, await projectOptionsOf(flags, host, terminal.surroundings));
  terminal.settings = environment.settings.terminal;
  const [place, name] =
    file === "-"
      ? [terminal.surroundings.streams.input, "standard input"]
      : [namedPath(environment.files, resolve(host.cwd, namedFile(flags, file, terminal.surroundings))), file];
  const given = readContext(requireSource(place, SIZE_LIMITS.document, "context", name), environment.settings.grammar);
  const naming = namingOf(flags, environment);
  const unreleased = naming.bump && naming.tag === undefined && given[0]?.version === undefined ? given[0] : undefined;
  const plan =
    unreleased && planFromSnapshot(snapshotOfContext(environment, unreleased), { version: "auto", pre: naming.pre });
  const releases = assignNextVersion(given, environment, naming, plan?.releases[0] ?? plan?.unchanged[0]);
  if (flags["bumped-version"]) await deliverData(environment, `${newestVersion({ releases })}\n`, flags, terminal);
  else await deliver(environment, [{ releases, package: undefined, origin: environment.origin }], flags, terminal);
  return 0;
}
