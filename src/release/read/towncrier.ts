import { formatted, type TowncrierConfig } from "../../changes/towncrier/config";
import { defaultLayout } from "../../changes/towncrier/layout";
import { learnLayout, newestTitle } from "../../changes/towncrier/learn-layout";
import { readFragments } from "../../changes/towncrier/read";
import { manifestFiles, readManifest } from "../../manifest";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { type Notice, unlessUserError } from "../../support/errors";
import { isoDate } from "../../support/text";
import { highestOf, versionTags } from "../../version/series";
import { versionText } from "../../version/version";
import type { TowncrierPackage } from "../change-files";

export async function readTowncrier(
  project: Project,
  pkg: Package,
  config: TowncrierConfig,
): Promise<TowncrierPackage> {
  const { files, host } = project;
  const { fragments, warnings, untyped } = await readFragments(files, config);
  const tag = highestOf(versionTags(pkg.tags));
  const faults: Notice[] = [];
  for (const [path, { message, at, hint }] of untyped) {
    // One that the last release has left behind is known to be there.
    if (tag && (await project.history.committedFile(path, tag.target)))
      warnings.push({ message: `${message}, so it is passed over`, at, hint });
    else faults.push({ message, at, hint });
  }
  const titleCased = config.module?.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  const names = [titleCased, (await readManifest(files, pkg.path).catch(unlessUserError))?.name].filter(
    (name) => name !== undefined,
  );
  const last = tag?.version;
  const values = {
    name: config.name ?? names[0] ?? "",
    version: last ? versionText(last) : "",
    project_date: isoDate(host.now),
  };
  const path = config.isSingleFile ? config.changelog : formatted(config.changelog, values, config.at);
  const changelog = (await manifestFiles(files).read(path))?.text ?? "";
  // Where the name comes from has changed with towncrier's versions, and its command line can give one.
  const title = newestTitle(config, changelog);
  const name = config.name ?? (title === undefined ? values.name : (names.find((each) => title.includes(each)) ?? ""));
  const usual = defaultLayout(config, name !== "");
  if (config.template === undefined) return { config, layout: usual, name, fragments, faults, warnings };
  const message = `the template ${config.template} is not run, so the section follows the style of the changelog`;
  return {
    config,
    layout: learnLayout(config, usual, changelog),
    name,
    fragments,
    faults,
    warnings: [...warnings, { message }],
  };
}
