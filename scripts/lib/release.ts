import { existsSync } from "node:fs";
import { name as baseName, version } from "../../package.json";
import { UserError } from "../../src/support/errors";
import { tarballOf } from "./project";
import { packageName, TARGETS } from "./targets";

export interface Tarball {
  readonly name: string;
  readonly file: string;
}

export const releaseTag = `v${version}`;
export const isPrerelease = /^[\d.]+-/.test(version);

export function checkTag(tag: string | undefined): void {
  if (tag === releaseTag) return;
  throw new UserError(`expected the tag ${releaseTag}, which package.json's version gives, but got ${tag ?? "none"}`);
}

/** A whole release, in the order of publishing: whoever finds the base package must find its executable too. */
export function releaseTarballs(folder: string): Tarball[] {
  const tarballs = [...TARGETS.map(packageName), baseName].map((name) => ({ name, file: tarballOf(name, folder) }));
  const missing = tarballs.filter(({ file }) => !existsSync(file)).map(({ file }) => file);
  if (missing.length === 0) return tarballs;
  throw new UserError(`a release needs every package, and these are missing:\n${missing.join("\n")}`, {
    hint: "build them with npm run package",
  });
}
