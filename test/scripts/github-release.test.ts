import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { put } from "../../scripts/lib/files";
import { root, tarballOf } from "../../scripts/lib/project";
import { releaseTag } from "../../scripts/lib/release";
import { packageName, TARGETS } from "../../scripts/lib/targets";
import { ENV, history } from "../helpers/repository";

// Stands in for GitHub: it keeps one release's state in files, and fails an upload while `outage` exists.
const GH = `#!/bin/sh
echo "$2" >>calls
case $2 in
  view) cat draft ;;
  create) echo true >draft; cat >notes ;;
  upload) [ ! -e outage ] && printf '%s\\n' "$@" >uploads ;;
  edit) echo false >draft ;;
esac`;

function project() {
  const repo = history().commit("feat: old thing").tag("v0.1.0").commit("feat: new thing").tag(`${releaseTag}-rc.1`);
  repo.commit("fix: late mend").tag(releaseTag);
  for (const name of ["git-journal", ...TARGETS.map(packageName)]) put(tarballOf(name, repo.path), name);
  put(join(repo.path, "gh"), GH);
  const release = (tag = releaseTag) =>
    spawnSync(
      process.execPath,
      ["-r", require.resolve("tsx/cjs"), join(root, "scripts/github-release.ts"), tag, "--from=."],
      {
        cwd: repo.path,
        env: { ...ENV, PATH: repo.path + delimiter + ENV.PATH },
        encoding: "utf8",
      },
    );
  return { repo, release };
}

test("a re-run finishes a release whose upload failed, and then leaves it alone", () => {
  const { repo, release } = project();
  repo.write({ outage: "" });
  assert.equal([release().status, repo.read("draft")], [1, "true\n"]);
  rmSync(join(repo.path, "outage"));
  assert.equal([release().status, release().status, repo.read("draft")], [0, 0, "false\n"]);
  assert.is(repo.read("calls").replaceAll("\n", " "), "view create upload view upload edit view ");

  assert.match(repo.read("notes"), /ew thing.*ate mend/s);
  assert.not.match(repo.read("notes"), "ld thing");
  assert.is(repo.read("uploads").match(/\.tgz$|SHA256SUMS$/gm)?.length, 8);
  const digest = createHash("sha256").update("git-journal").digest("hex");
  assert.match(repo.read("SHA256SUMS"), `${digest}  ${tarballOf("git-journal", "")}\n`);
});

test("a wrong tag or a missing package stops it before it starts", () => {
  const { repo, release } = project();
  assert.match(release("v0.1.0").stderr, `expected the tag ${releaseTag}`);
  rmSync(tarballOf("git-journal-darwin-x64", repo.path));
  assert.match(release().stderr, /missing:\n.*darwin-x64/);
  assert.not.ok(existsSync(join(repo.path, "calls")));
});

test.run();
