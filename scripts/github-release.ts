// npm run release:github -- v1.2.3 [--from folder]. Needs a build, and the `gh` command logged in.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { put } from "./lib/files";
import { dist, packages } from "./lib/project";
import { checkTag, isPrerelease, releaseTag, releaseTarballs } from "./lib/release";
import { attempt, run, script } from "./lib/run";

/** In the format that `sha256sum --check` reads. */
function checksumLine(file: string): string {
  return `${createHash("sha256").update(readFileSync(file)).digest("hex")}  ${basename(file)}\n`;
}

/** The commits since the last stable release: `v*-*` leaves out its candidates. */
function releaseNotes(): string {
  const previous = attempt([
    "git",
    "describe",
    "--tags",
    "--abbrev=0",
    "--match=v*",
    "--exclude=v*-*",
    `${releaseTag}^`,
  ]);
  const range = previous.ok ? `${previous.stdout.trim()}..${releaseTag}` : releaseTag;
  return run([process.execPath, join(dist, "git-journal.cjs"), "--all", "--preset", "github", range]);
}

void script(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { from: { type: "string", default: packages } },
  });
  checkTag(positionals[0]);
  const files = releaseTarballs(resolve(values.from)).map(({ file }) => file);

  const existing = attempt(["gh", "release", "view", releaseTag, "--json=isDraft", "--jq=.isDraft"]);
  if (existing.stdout.trim() === "false") return console.log(`${releaseTag} is already released`);

  const checksums = resolve(values.from, "SHA256SUMS");
  put(checksums, files.map(checksumLine).join(""));
  // It stays a draft until it is whole, so a re-run knows whether work is left.
  if (!existing.ok) {
    const flags = [
      "--draft",
      "--verify-tag",
      `--prerelease=${isPrerelease}`,
      `--title=${releaseTag}`,
      "--notes-file=-",
    ];
    run(["gh", "release", "create", releaseTag, ...flags], { input: releaseNotes() });
  }
  run(["gh", "release", "upload", releaseTag, "--clobber", ...files, checksums]);
  run(["gh", "release", "edit", releaseTag, "--draft=false"]);
  console.log(`released ${releaseTag}`);
});
