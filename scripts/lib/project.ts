import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { version } from "../../package.json";

export const root = join(__dirname, "..", "..");
export const dist = join(root, "dist");
export const packages = join(dist, "packages");

/** Downloads and the compiled addon live outside the checkout, so that every clone shares them. */
export const cache = resolve(
  process.env.GIT_JOURNAL_BUILD_CACHE ||
    join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "git-journal-build"),
);

export function tarballOf(name: string, folder = packages): string {
  return join(folder, `${name}-${version}.tgz`);
}
