import { patched } from "../../config/settings";
import type { Selection } from "../../history/selection";
import type { Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { type VersionTag, versionTags } from "../../version/series";
import { isExcluded } from "../../version/tags";
import type { PrintOptions } from "./model";

/** What the options say of the newest release. */
export function namingOf(options: PrintOptions, { settings }: Pick<Project, "settings">): Selection {
  const { form, tag, bump, pre, tagMessage, messages } = options;
  return { tag, bump: form === "version" || !!bump || settings.output.showsNextVersion, pre, tagMessage, messages };
}

/** The part of the history that a run prints. */
export async function selectionOf(project: Project, options: PrintOptions): Promise<Selection> {
  const { tags, output } = project.settings;
  const { revisions = [], paths, range, skipUnreleased } = options;
  const onlyVersion = options.form === "version";
  const byTagList = tags.rangesBy !== "ancestry" && revisions.length === 0 && !picksPackages(options);
  const limit = tags.rangesBy === "ancestry" && tags.limit ? tags.limit : undefined;
  const releases = options.releases ?? limit ?? output.releases;
  if (options.prepend !== undefined && !range && revisions.length === 0 && releases === "all") {
    throw new UserError("--prepend would repeat the whole history", {
      hint: 'add --unreleased, --latest or a range, or run "git journal update"',
    });
  }
  const common = { ...namingOf(options, project), paths };
  if (byTagList && (range || tags.limit)) {
    return {
      ...common,
      revisions: await (await import("../../history/tag-range")).tagRange(project, range),
      releases: options.releases ?? "all",
      skipUnreleased: !onlyVersion && skipUnreleased,
    };
  }
  const onlyNewest = range === "latest" || range === "current";
  return {
    ...common,
    revisions,
    releases: range === "unreleased" ? 0 : onlyVersion ? Number(options.tag !== undefined) : onlyNewest ? 1 : releases,
    skipUnreleased: !onlyVersion && (onlyNewest || skipUnreleased),
  };
}

function picksPackages({ packages }: PrintOptions): boolean {
  return !!(packages?.names ?? packages?.all);
}

/** As git-cliff does, a run in a subfolder keeps to it unless paths are given, and `--workdir` adds its folder to them. */
export function keptToFolder(project: Project, options: PrintOptions): Project {
  const { history, settings, host } = project;
  const { followsFolder, includePaths } = settings.commits;
  const isChosen = picksPackages(options) || options.keepsToFolder === "never" || options.paths?.[0];
  if (!followsFolder || history.prefix === "" || isChosen) return project;
  if (includePaths.value.length > 0 && options.keepsToFolder !== "also") return project;
  host.report.info(`Keeping to the commits that change ${history.prefix}.`);
  const value = [...includePaths.value, `${history.prefix.replace(/[*?[]/g, "[$&]")}**`];
  return { ...project, settings: patched(settings, { commits: { includePaths: { ...includePaths, value } } }) };
}

/** `--current` on a release candidate prints that candidate, although `-e` would drop its tag. */
export async function withCurrentTag(project: Project, { range }: PrintOptions): Promise<Project> {
  const { history, settings } = project;
  if (range !== "current" || settings.tags.exclude === "") return project;
  const [[head], tags] = await Promise.all([history.lookUp(["HEAD"]), history.tags()]);
  const onHead = versionTags(tags.filter(({ target }) => target === head?.id));
  const isDropped = ({ name, version }: VersionTag): boolean =>
    version.prerelease !== "" && isExcluded(name, settings.tags.exclude);
  if (onHead.length === 0 || !onHead.every(isDropped)) return project;
  return { ...project, settings: patched(settings, { tags: { exclude: "" } }) };
}
