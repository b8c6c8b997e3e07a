// npm run release:github -- v1.2.3 [--from folder]. Needs a build, and a token in GH_TOKEN.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { name as baseName } from "../package.json";
import { ADDON_FILE } from "./lib/addon";
import { put } from "./lib/files";
import { dist, packages } from "./lib/project";
import { checkTag, releaseTag, releaseTarballs, type Tarball } from "./lib/release";
import { run, script } from "./lib/run";

/** In the format that `sha256sum --check` reads. */
function checksumLine(file: string): string {
  return `${createHash("sha256").update(readFileSync(file)).digest("hex")}  ${basename(file)}\n`;
}

function lacksAddon({ name, file }: Tarball): boolean {
  return name !== baseName && !run(["tar", "-tzf", file]).includes(`/bin/${ADDON_FILE}`);
}

function journal(command: string, ...args: string[]): string {
  return run([process.execPath, join(dist, "git-journal.cjs"), "--command", command, releaseTag, ...args]);
}

/** Opens the notes with a warning of each package whose addon could not be built. */
function warnInNotes(tarballs: readonly Tarball[]): void {
  const needGit = tarballs.filter(lacksAddon).map(({ name }) => `\`${name}\``);
  if (needGit.length === 0) return;
  const warning = `> [!WARNING]\n> Built without the libgit2 reader, and so in need of \`git\`: ${needGit.join(", ")}.`;
  run(["gh", "release", "edit", releaseTag, "--notes-file=-"], { input: `${warning}\n\n${journal("show")}` });
}

void script(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { from: { type: "string", default: packages } },
  });
  checkTag(positionals[0]);
  const tarballs = releaseTarballs(resolve(values.from));
  const files = tarballs.map(({ file }) => file);

  const checksums = resolve(values.from, "SHA256SUMS");
  put(checksums, files.map(checksumLine).join(""));
  journal("publish", "--draft", ...[...files, checksums].map((file) => `--asset=${file}`));
  warnInNotes(tarballs);
  journal("publish");
  console.log(`released ${releaseTag}`);
});
