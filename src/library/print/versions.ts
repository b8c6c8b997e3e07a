import type { Project } from "../../project/project";
import { isPlainTag } from "../../release/plan/workspace";
import { readChangelogs, readNextTags } from "../../release/read-changelogs";
import { compareTagNames } from "../../version/version";
import { choosePackages } from "../packages";
import { deliverData, newestVersion } from "./deliver";
import type { Printed, PrintOptions } from "./model";
import { selectionOf } from "./selection";

const NO_FACTS = { annotations: false, contributors: false, statistics: false, forge: undefined };

/** `--bumped-version`. Where nothing calls for a new version, the current one stands. */
export async function printVersions(project: Project, options: PrintOptions): Promise<Printed> {
  const [packages, selection] = await Promise.all([
    choosePackages(project, { ...options.packages, byChangeFiles: true }),
    selectionOf(project, options),
  ]);
  const tags =
    options.tag === undefined
      ? await readNextTags(project, packages, selection)
      : (await readChangelogs(project, { ...selection, needs: NO_FACTS }, packages)).map(newestVersion);
  // A workspace of changesets' whose packages share the plain tags has one version.
  const published = tags.filter((_, index) => !packages[index]!.isPrivate);
  const isOne =
    !options.packages?.all &&
    !options.packages?.names &&
    packages.length > 1 &&
    published.length > 0 &&
    published.every((tag) => isPlainTag(tag ?? ""));
  if (isOne) return deliverData(project, `${published.map(String).sort(compareTagNames).at(-1)}\n`, options);
  const withNames = packages.length > 1 || options.packages?.all;
  const lines = packages.map(({ name }, index) => `${withNames ? `${name} ` : ""}${tags[index]}\n`);
  return deliverData(project, lines.join(""), options);
}
