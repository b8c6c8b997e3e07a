import { posix } from "node:path";
import { DEFAULT_CHANGELOG } from "../config/discovery";
import type { Settings } from "../config/settings";
import type { Tag } from "../git/history";
import { defined } from "../support/collections";
import { plural } from "../support/text";
import { versionTags } from "../version/series";
import { matchingTags } from "../version/tags";
import type { Package } from "./package";
import type { Project } from "./project";
import { sortRepositoryTags, tagsOfModules } from "./repository-tags";

/** The whole repository, as the package that a run works on unless it is told to take others. */
export async function repositoryPackage(project: Project): Promise<Package> {
  const { settings } = project;
  const configured = await configuredAtRoot(project);
  const all = matchingTags(await project.history.tags(), settings.tags);
  const tags = await readReleaseTags(project, all, configured.tagPrefix);
  return { ...wholeRepository(settings, tags), foreignFolders: nestedModules(project, all, tags), ...configured };
}

/** The commits of a Go module that has tags of its own are no part of the root module's releases. */
function nestedModules(project: Project, all: readonly Tag[], own: readonly Tag[]): string[] {
  const names = new Set(own.map(({ name }) => name));
  const others = all.length > own.length ? versionTags(all.filter(({ name }) => !names.has(name))) : [];
  return [...new Set(tagsOfModules(project, others).map(({ folder }) => folder))];
}

/** The tags that a changelog of the whole repository takes for releases. */
async function readReleaseTags(
  project: Project,
  all: readonly Tag[],
  prefix: string | undefined,
): Promise<readonly Tag[]> {
  const { settings, host } = project;
  if (!settings.tags.preferPlainVersions || settings.tags.pattern) return all;
  const { own, foreign } = await sortRepositoryTags(project, all, prefix);
  const example = foreign[0]?.name;
  if (own.length === 0 && foreign.length === 0) return all;
  if (own.length === 0) {
    host.report.info(
      `Only packages are tagged here, such as ${example}; use --package or --workspaces for their own releases.`,
    );
    return foreign;
  }
  if (foreign.length > 0) {
    host.report.info(
      `Left out ${plural(foreign.length, "package tag")} such as ${example}; see --package, --workspaces and --tag-pattern.`,
    );
  }
  return own;
}

/** A repository of one package obeys what the configuration says of that package. */
async function configuredAtRoot(project: Project): Promise<Partial<Package>> {
  const { packages, workspace } = project.settings;
  if (packages.length === 0 && !workspace.defaultsOf) return {};
  const own = await (await import("./declared-packages")).rootPackageSettings(project);
  const { changelog, updatesChangelog, tagPrefix, tagPattern, bump, versionFiles, sections, rules, excludedPaths } =
    own ?? {};
  return defined({
    changelog: changelog && posix.normalize(changelog),
    updatesChangelog,
    tagPrefix,
    tagPattern,
    bump,
    versionFiles,
    sections,
    rules,
    foreignFolders: excludedPaths?.map((path) => posix.join(path, ".").replace(/^\/|\/$/g, "")),
  });
}

export function wholeRepository({ output }: Settings, tags: readonly Tag[]): Package {
  return {
    name: "",
    path: "",
    isRepository: true,
    folders: [""],
    foreignFolders: [],
    changelog: output.file === undefined || output.file === "-" ? DEFAULT_CHANGELOG : output.file,
    updatesChangelog: true,
    tags,
    tagPrefix: "",
  };
}
