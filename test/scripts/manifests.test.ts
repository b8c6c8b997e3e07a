import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { version } from "../../package.json";
import { put } from "../../scripts/lib/files";
import { npmLicences } from "../../scripts/lib/licences";
import { baseManifest, platformManifest } from "../../scripts/lib/manifests";
import { chooseTargets, hostTarget, TARGETS } from "../../scripts/lib/targets";
import { folder } from "../helpers/repository";

test("each platform package fits one system, and the base package pins them all", () => {
  const manifests = TARGETS.map((target) => platformManifest(target, {}));
  assert.equal(
    manifests.map(({ name, os, cpu, libc }) => [name, os, cpu, libc].join(" ").trim()),
    [
      "git-journal-linux-x64 linux x64 glibc",
      "git-journal-linux-arm64 linux arm64 glibc",
      "git-journal-darwin-x64 darwin x64",
      "git-journal-darwin-arm64 darwin arm64",
      "git-journal-windows-x64 win32 x64",
      "git-journal-windows-arm64 win32 arm64",
    ],
  );
  const base = baseManifest({});
  assert.equal(base.optionalDependencies, Object.fromEntries(manifests.map(({ name }) => [name, version])));
  for (const manifest of [base, ...manifests]) {
    assert.equal([manifest.version, manifest.scripts, manifest.repository], [version, undefined, undefined]);
  }
});

test("in a workflow, every package names the repository, as provenance demands", () => {
  const env = { GITHUB_SERVER_URL: "https://example.com", GITHUB_REPOSITORY: "a/b" };
  for (const { repository } of [baseManifest(env), platformManifest(TARGETS[0]!, env)]) {
    assert.equal(repository, { type: "git", url: "git+https://example.com/a/b.git" });
  }
});

test("--target takes names, lists and all", () => {
  assert.equal(chooseTargets(), [hostTarget()]);
  assert.equal(chooseTargets(["linux-x64", "all"]), TARGETS);
  assert.equal(chooseTargets(["windows-x64,linux-arm64"]), [TARGETS[4], TARGETS[1]]);
  assert.throws(() => chooseTargets(["win32-x64"]), /unknown target "win32-x64"/);
});

test("each bundled package gives its licence once, and one without a licence stops the build", () => {
  const licences = npmLicences(["src/main.ts", "node_modules/kleur/index.js", "node_modules/kleur/colors.js"]);
  assert.is(licences.length, 1);
  assert.match(`${licences[0]!.title} ${licences[0]!.text}`, /^kleur \d.*Permission is hereby granted/s);
  const unlicensed = join(folder(), "node_modules/@a/b");
  put(join(unlicensed, "package.json"), '{ "name": "@a/b", "version": "1.0.0" }');
  assert.throws(() => npmLicences([join(unlicensed, "index.js")]), /@a\/b 1.0.0 would be shipped/);
});

test.run();
