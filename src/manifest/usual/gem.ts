import { posix } from "node:path";
import { escapeRegExp } from "../../support/text";
import type { Ecosystem, LockFile, Manifest } from "../ecosystem";
import { groupsIn, spanAt } from "../fields";
import type { ManifestFiles } from "../files";
import { filesNamed, findVersion, firstVersion } from "./place";

/** Bundler lists a gem of the repository under `PATH`, and again under `CHECKSUMS`, there without a checksum. */
const gemfileLock: LockFile = {
  name: "Gemfile.lock",
  refresh: "bundle install",
  versions: ({ text }, _folder, { name = "" }) =>
    groupsIn(spanAt(0, text), /^((?:PATH|CHECKSUMS)\n(?: .*\n?)*)/dgm).flatMap((section) =>
      groupsIn(section, new RegExp(String.raw`^ {2,4}${escapeRegExp(name)} \((\d[\w.]*)\)$`, "dgm")),
    ),
};

export const gem: Ecosystem = { read, lockFiles: [gemfileLock] };

const CONSTANT = /^[ \t]*(?:\w+::)*VERSION *= *["']([^"'\n]+)["']/m;

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const [file] = filesNamed(files, folder, /.\.gemspec$/);
  const text = file === undefined ? undefined : (await files.read(file))?.text;
  if (file === undefined || text === undefined) return undefined;
  const name = /\.name *= *["']([\w.-]+)["']/.exec(text)?.[1] ?? posix.parse(file).name;
  const required = [...text.matchAll(/["'](?:\.*\/)*(?:lib\/)?([\w/-]*version)(?:\.rb)?["']/g)].map(
    ([, path]) => path!,
  );
  const usual = [name, name.replaceAll("-", "/"), name.replaceAll("-", "_")].flatMap((path) => [
    `${path}/version`,
    path,
  ]);
  const found = await findVersion(files, [
    firstVersion(file, /^[ \t]*\w+\.version *= *["']([^"'\n]+)["']/m),
    ...[...required, ...usual].map((path) => firstVersion(posix.join(folder, "lib", `${path}.rb`), CONSTANT)),
  ]);
  // RubyGems would turn a dash into `.pre.`, and write that into the lock file.
  const versionField = found && {
    ...found.field,
    spell: (version: string) => version.replace(/\+.*/, "").replaceAll("-", "."),
  };
  return { ecosystem: gem, file, folder, name, version: found?.version, versionField, isPrivate: false };
}
