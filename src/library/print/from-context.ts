import { resolve } from "node:path";
import { namedPath } from "../../config/files";
import { readContext } from "../../history/from-context";
import { loadRenderEnvironment } from "../../project/project";
import { assignNextVersion } from "../../release/assign-version";
import { planFromSnapshot } from "../../release/plan";
import { snapshotOfContext } from "../../release/read/context";
import { requireSource, SIZE_LIMITS } from "../../support/read-file";
import { type OpenOptions, projectOptionsOf } from "../open";
import { hostOf } from "../place";
import { deliver, deliverData, newestVersion } from "./deliver";
import type { Printed, PrintOptions } from "./model";
import { namingOf } from "./selection";

/** Like `printChangelog`, for releases in JSON, with or without a repository. The file is a name or an open descriptor. */
export async function printContext(file: string | number, options: OpenOptions & PrintOptions = {}): Promise<Printed> {
  const host = hostOf(options);
  const environment = await loadRenderEnvironment(host, await projectOptionsOf(options, host));
  const { files, settings, origin } = environment;
  options.onSettings?.(settings);
  const [place, name] =
    typeof file === "number"
      ? [file, "standard input"]
      : [namedPath(files, resolve(host.cwd, options.filesFrom ?? "", file)), file];
  const given = readContext(requireSource(place, SIZE_LIMITS.document, "context", name), settings.grammar);
  const naming = namingOf(options, environment);
  const unreleased = naming.bump && naming.tag === undefined && given[0]?.version === undefined ? given[0] : undefined;
  const plan =
    unreleased && planFromSnapshot(snapshotOfContext(environment, unreleased), { version: "auto", pre: naming.pre });
  const releases = assignNextVersion(given, environment, naming, plan?.releases[0] ?? plan?.unchanged[0]);
  if (options.form === "version") return deliverData(environment, `${newestVersion({ releases })}\n`, options);
  return deliver(environment, [{ releases, package: undefined, origin }], options);
}
