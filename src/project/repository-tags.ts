import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Tag } from "../git/history";
import { unlessUserError } from "../support/errors";
import { remembering } from "../support/lazily";
import {
  byPackageName,
  type Claims,
  isDated,
  nameInPrefix,
  namesOf,
  repositorySeries,
  type VersionTag,
  versionTags,
} from "../version/series";
import { readOrigin } from "./origin";
import type { Project } from "./project";

export interface RepositoryTags {
  /** The versions of the repository as a whole. */
  readonly own: readonly VersionTag[];
  /** The version tags of its packages. */
  readonly foreign: readonly VersionTag[];
}

/**
 * Sorts the tags that the tag pattern allows. `prefix` is what the configuration puts before the repository's versions.
 * Manifests are read only if some tag has a name in it.
 */
export async function sortRepositoryTags(project: Project, tags: readonly Tag[], prefix = ""): Promise<RepositoryTags> {
  const byName = byPackageName(versionTags(tags));
  const hasNames = [...byName.keys()].some((name) => name !== "");
  const claims = hasNames ? await readClaims(project, byName) : { own: [], packages: [] };
  const series = repositorySeries(byName, { ...claims, own: [...claims.own, nameInPrefix({ prefix })] });
  const ofMajorFolders = new Set(
    project.settings.tags.pattern ? [] : tagsOfModules(project, series).map(({ tag }) => tag),
  );
  const own = series.filter((tag) => !ofMajorFolders.has(tag));
  const [isOwn, claimed] = [new Set(own), new Set(claims.packages.flat())];
  const foreign = [...byName].flatMap(([name, named]) => {
    const marksBuilds = own.length > 0 && !claimed.has(name) && named.every(isDated);
    return name === "" || marksBuilds
      ? named.filter((tag) => ofMajorFolders.has(tag))
      : named.filter((tag) => !isOwn.has(tag));
  });
  // Whoever sets a pattern has said which tags they mean.
  return own.length === 0 && project.settings.tags.pattern ? { own: foreign, foreign: [] } : { own, foreign };
}

/** Where the root is a Go module, those that belong to the modules inside it: `log/v1.2.0`, or `v2.0.0` to `v2/`. */
export function tagsOfModules({ files }: Project, tags: readonly VersionTag[]): { tag: VersionTag; folder: string }[] {
  const isModule = remembering((folder: string) => existsSync(join(files.root, folder, "go.mod")));
  if (tags.length === 0 || !isModule("")) return [];
  return tags.flatMap((tag) => {
    const {
      prefix,
      numbers: [major],
    } = tag.version;
    const around = /^(?:[\w-][\w.-]*\/)*(?=v$)/.exec(prefix)?.[0];
    const folders = around === undefined ? [] : [...(major! > 1 ? [`${around}v${major}`] : []), around.slice(0, -1)];
    const folder = folders.find((each) => each !== "" && isModule(each));
    return folder === undefined ? [] : { tag, folder };
  });
}

/** A changelog needs no manifest, so a broken one only stops the commands that do. */
async function readClaims(project: Project, byName: ReadonlyMap<string, readonly VersionTag[]>): Promise<Claims> {
  const { readManifest } = await import("../manifest");
  const [manifest, origin] = await Promise.all([
    readManifest(project.files, "").catch(unlessUserError),
    readOrigin(project),
  ]);
  const names = [manifest?.name, origin?.repo, basename(project.files.root)];
  const own = names.flatMap((name) => (name ? namesOf({ name, path: name }) : []));
  // Beside plain versions, only a tag with the repository's name or a sole other name can be its own.
  const isOpen = byName.size <= 2 || own.some((name) => byName.has(name));
  const hasDates = [...byName].some(([name, named]) => name !== "" && named.every(isDated));
  if (byName.has("") && !isOpen && !hasDates) return { own: [], packages: [] };
  const packages = (await (await import("./packages")).listPackages(project).catch(unlessUserError)) ?? [];
  const [roots, members] = [packages.filter(({ path }) => path === ""), packages.filter(({ path }) => path !== "")];
  // A package's tags stand for a repository of another name only if it has no other member, however private.
  const isInDoubt = members.length === 1 && !namesOf(members[0]!).some((name) => own.includes(name));
  const declared = isInDoubt ? await (await import("./declared-packages")).declarePackages(project) : members;
  return {
    own: [...own, ...roots.flatMap(namesOf)],
    packages: declared.filter(({ path }) => path !== "").map(namesOf),
  };
}
