import { statSync } from "node:fs";
import { basename, isAbsolute, parse, relative, resolve } from "node:path";
import type { Asset } from "../../forge/writing/writer";
import { expandFiles, normalizeFolder } from "../../manifest/folders";
import { liesIn } from "../../project/package";
import { groupBy } from "../../support/collections";
import { UserError } from "../../support/errors";

/** The files that go with a release. */

export interface FoundAsset extends Asset {
  /** Its path from the root of the repository. */
  readonly file: string;
}

/** A checkout, and the folder in it that the patterns start from. */
export interface AssetPlace {
  readonly root: string;
  readonly cwd: string;
}

/** The files that each pattern names, each from the first of these places that has it. */
export function findAssets(patterns: readonly string[], places: readonly AssetPlace[]): FoundAsset[] {
  const found = patterns.flatMap((pattern) => {
    const matches = places.flatMap((place) => filesFor(pattern, place));
    if (matches.length > 0) return matches;
    throw new UserError(`--asset ${pattern} matches no file`, { hint: "build the files first, or mend the pattern" });
  });
  return found.filter(
    (asset, index) => found.findIndex(({ file, path }) => file === asset.file || path === asset.path) === index,
  );
}

/** Of several releases, only a package's own gets the files in its folder. Any other file goes with all. */
export function assetsOf(assets: readonly FoundAsset[], own: readonly string[], all: readonly string[]): FoundAsset[] {
  const mine = assets.filter(({ file }) => {
    const [nearest] = all.filter((folder) => folder !== "" && liesIn(file, folder)).sort((a, b) => b.length - a.length);
    return nearest === undefined || own.includes(nearest);
  });
  const clash = [...groupBy(mine, ({ name }) => name).values()].find((files) => files.length > 1);
  if (!clash) return mine;
  throw new UserError(`${clash.map(({ file }) => file).join(" and ")} would be assets of one name`, {
    hint: "rename one, or leave it out of --asset",
  });
}

function filesFor(pattern: string, { root, cwd }: AssetPlace): FoundAsset[] {
  const isFile = statSync(resolve(cwd, pattern), { throwIfNoEntry: false })?.isFile();
  const start = isAbsolute(pattern) ? parse(pattern).root : cwd;
  const matches = isFile ? [pattern] : expandFiles(start, normalizeFolder(relative(start, resolve(cwd, pattern))));
  return matches.flatMap((match) => {
    const path = resolve(start, match);
    const stats = statSync(path, { throwIfNoEntry: false });
    const file = normalizeFolder(relative(root, path));
    return stats?.isFile() ? { path, file, name: basename(path), size: stats.size } : [];
  });
}
