import { readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** Where the system would really open a path. Unlike `realpath`, this also works for a file that is not there yet. */
export function realPath(path: string): string {
  let links = 0;
  const follow = (given: string): string => {
    try {
      return realpathSync.native(given);
    } catch {
      if (dirname(given) === given) return given;
    }
    const folder = follow(dirname(given));
    const entry = join(folder, basename(given));
    const target = linkTarget(entry);
    if (target === undefined) return entry;
    if (++links > MOST_LINKS) throw Object.assign(new Error("too many links"), { code: "ELOOP" });
    // `join` would cancel a ".." against a link before it.
    return follow(isAbsolute(target) ? target : folder + sep + target);
  };
  return follow(path);
}

export function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** The names that lead from a folder down to a path, or `undefined` if it is elsewhere. No link is followed. */
export function namesBelow(folder: string, path: string): string[] | undefined {
  const way = relative(folder, path);
  const names = way === "" ? [] : way.split(sep);
  return names[0] === ".." || isAbsolute(way) ? undefined : names;
}

export function isInside(folder: string, path: string): boolean {
  return namesBelow(folder, path) !== undefined;
}

/** A path and each folder above it, nearest first. */
export function withAncestors(path: string): string[] {
  const paths = [path];
  for (let above; (above = dirname(paths.at(-1)!)) !== paths.at(-1);) paths.push(above);
  return paths;
}

/** A folder and those around it, up to the root. */
export function foldersAround(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...foldersAround(folder.slice(0, Math.max(folder.lastIndexOf("/"), 0)))];
}
