import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { version } from "../../package.json";
import { put } from "../../scripts/lib/files";
import { root, tarballOf } from "../../scripts/lib/project";
import { releaseTag } from "../../scripts/lib/release";
import { run } from "../../scripts/lib/run";
import { packageName, TARGETS } from "../../scripts/lib/targets";
import { serve, stopServers } from "../forge/server";
import { ENV, folder, history } from "../helpers/repository";
import { GitHub } from "../ship/forges/github";

// It is only asked to change the notes.
const GH = "#!/bin/sh\ncat >notes";

const CHANGELOG = `# Changelog\n\n## ${version}\n\n- a new thing, in the words of a person\n\n## 0.1.0\n\n- an old thing\n`;

function packTo(tarball: string, files: string[]) {
  const content = folder();
  for (const file of files) put(join(content, file), file);
  run(["tar", "-czf", tarball, "-C", content, ...files]);
}

test.after.each(stopServers);

async function project(withoutAddon?: string) {
  const repo = history().commit("feat: old thing").tag("v0.1.0");
  repo.commit("feat: new thing", { "CHANGELOG.md": CHANGELOG }).tag(releaseTag);
  packTo(tarballOf("git-journal", repo.path), ["package/package.json"]);
  for (const name of TARGETS.map(packageName)) {
    const addon = name === withoutAddon ? [] : ["package/bin/nodegit.node"];
    packTo(tarballOf(name, repo.path), ["package/bin/git-journal", ...addon]);
  }
  put(join(repo.path, "gh"), GH);
  const forge = await GitHub.start();
  repo.git("remote", "add", "origin", forge.remote);
  const args = ["-r", require.resolve("tsx/cjs"), join(root, "scripts/github-release.ts"), "--from=."];
  const options = { cwd: repo.path, env: { ...ENV, ...forge.env, PATH: repo.path + delimiter + ENV.PATH } };
  const release = (tag = releaseTag) =>
    new Promise<{ status: unknown; stderr: string }>((done) =>
      execFile(process.execPath, [...args, tag], options, (error, _, stderr) =>
        done({ status: error?.code ?? 0, stderr }),
      ),
    );
  return { repo, forge, release };
}

test("a re-run finishes a release whose upload failed, and then leaves it alone", async () => {
  const { repo, forge, release } = await project();
  forge.uploadOrigin = (await serve((_, response) => response.end())).origin;
  assert.equal([(await release()).status, forge.published[0].isDraft], [1, true]);
  forge.uploadOrigin = undefined;
  assert.equal([(await release()).status, (await release()).status], [0, 0]);
  const [{ isDraft, notes, assets }, ...others] = forge.published;
  assert.equal([isDraft, others, existsSync(join(repo.path, "notes"))], [false, [], false]);

  assert.match(notes, "in the words of a person");
  assert.not.match(notes, /ld thing|WARNING/);
  assert.is(assets.filter(({ name }) => /\.tgz$|^SHA256SUMS$/.test(name)).length, 8);
  const digest = createHash("sha256")
    .update(readFileSync(tarballOf("git-journal", repo.path)))
    .digest("hex");
  assert.match(repo.read("SHA256SUMS"), `${digest}  ${tarballOf("git-journal", "")}\n`);
});

test("the notes open with a warning that names a package without its addon", async () => {
  const { repo, release } = await project("git-journal-windows-arm64");
  assert.is((await release()).status, 0);
  assert.match(repo.read("notes"), /^> \[!WARNING\]\n> .*: `git-journal-windows-arm64`\.\n\n[^]*a new thing/);
});

test("a wrong tag or a missing package stops it before it starts", async () => {
  const { repo, forge, release } = await project();
  assert.match((await release("v0.1.0")).stderr, `expected the tag ${releaseTag}`);
  rmSync(tarballOf("git-journal-darwin-x64", repo.path));
  assert.match((await release()).stderr, /missing:\n.*darwin-x64/);
  assert.equal(forge.calls, []);
});

test.run();
