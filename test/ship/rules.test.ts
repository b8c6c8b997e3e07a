import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseRemoteUrl } from "../../src/forge/origin";
import { findDestination } from "../../src/forge/writing/destination";
import { shortened } from "../../src/forge/writing/shorten";
import { floatingTagsOf } from "../../src/release/floating-tags";
import { renamer } from "../../src/release/request/edits";
import { asEdited } from "../../src/release/request/versions";
import { quietHost } from "../forge/server";

async function destination(url: string, env = {}, settings = {}, gitUrl = url) {
  const host = quietHost(env);
  const found = await findDestination({
    host,
    origin: parseRemoteUrl(url, settings.kind),
    gitOrigin: async () => parseRemoteUrl(gitUrl),
    settings: { offline: false, remotes: {}, ...settings },
  });
  const { forge, apiUrl, token } = found.remote ?? {};
  return found.remote ? [forge, apiUrl, token, ...host.said] : found.message;
}

test("the forge and its API follow from origin and from a job's variables", async () => {
  const runner = { GITHUB_API_URL: "https://git.example/api/v1", GITHUB_TOKEN: "t" };
  const job = { CI_API_V4_URL: "https://git.example/lab/api/v4", CI_JOB_TOKEN: "j" };
  for (const [url, env, expected] of [
    ["git@github.com:a/b.git", { GH_TOKEN: "t" }, ["github", undefined, "t"]],
    ["https://github.example/a/b", { GH_TOKEN: "t" }, ["github", "https://github.example/api/v3", undefined]],
    ["https://gitlab.example:8443/a/b/c", {}, ["gitlab", "https://gitlab.example:8443/api/v4", undefined]],
    ["https://codeberg.org/a/b", { GITHUB_TOKEN: "t" }, ["gitea", undefined, undefined]],
    ["https://git.example/a/b", runner, ["gitea", runner.GITHUB_API_URL, "t"]],
    ["https://git.example/a/b", job, ["gitlab", job.CI_API_V4_URL, "j"]],
    ["https://gitlab.com/a/b", job, ["gitlab", undefined, undefined]],
    ["https://git.example/a/b", {}, "it is not known what kind of forge https://git.example is"],
    ["https://bitbucket.org/a/b", {}, "git-journal makes no releases or pull requests on Bitbucket"],
    ["/srv/shop.git", {}, "the repository is on no forge"],
  ] as const) {
    assert.equal(await destination(url, env), expected);
  }
});

test("a server that only the repository names gets the environment's token with a warning", async () => {
  const settings = { kind: "gitea", remotes: { gitea: { token: "t" } } };
  const said = async (gitUrl: string) =>
    (await destination("https://x.example/a/b", { GITEA_TOKEN: "t" }, settings, gitUrl))[3];
  assert.is(await said("https://x.example/a/b"), undefined);
  assert.match(await said("https://codeberg.org/a/b"), "which only the repository's configuration names");
});

test("a long text is cut before an entry, outside code, and leaves no heading behind", () => {
  const text = "### Added\n\n- één\n  more\n- two\n  ```\n- no entry\n  ```\n\n### Fixed\n\n- three and some more\n";
  assert.is(shortened(text, Buffer.byteLength(text), "END"), text);
  const cuts = new Set(Array.from({ length: 70 }, (_, index) => shortened(text, index + 5, "END")));
  assert.equal(
    [...cuts],
    ["END", "### Added\n\n- één\n  more\n\nEND", "### Added\n\n- één\n  more\n- two\n  ```\n- no entry\n  ```\n\nEND"],
  );
  for (let limit = 5; limit < 90; limit++) assert.ok(Buffer.byteLength(shortened(text, limit, "END")) <= limit);
});

test("a floating tag follows the highest stable release of its line", () => {
  const existing = ["v2.3.0", "v2.4.0-beta.1", "v3.0.0", "api@2.9.0", "v2"];
  for (const [tag, expected] of [
    ["v2.3.1", ["v2", "v2.3"]],
    ["v2.2.9", ["v2.2"]],
    ["v2.5.0-rc.1", []],
    ["v2.5", ["v2"]],
    ["api@2.1.0", ["api@2.1"]],
    ["winter", []],
  ] as const) {
    assert.equal(floatingTagsOf(tag, ["major", "minor"], existing), expected);
  }
});

test("the version that people wrote is the one that differs from ours and is new", () => {
  const release = { package: "api", previous: "1.0.0", version: "1.0.1", tag: "api@1.0.1" };
  const outcome = (...found: string[]) =>
    asEdited(release, found).map(({ tag, isTorn }) => `${tag}${isTorn ? " torn" : ""}`);
  assert.equal(outcome("1.0.1", "api@1.0.1"), ["api@1.0.1"]);
  assert.equal(outcome("v2.0.0-beta.1", "2.0.0b1"), ["api@2.0.0-beta.1"]);
  assert.equal(outcome("1.0.1", "2.0.0"), ["api@2.0.0 torn"]);
  assert.equal(outcome("1.0.0", "1.0.1"), ["api@1.0.1"]);
  assert.equal(outcome("1.0.0", "0.9.0"), []);
});

test("a new version replaces only whole versions, in lines that the release added", () => {
  const rename = renamer(Buffer.from("needs 1.0.1\n"), [["1.0.1", "1.1.0"]]);
  const text = "## 1.0.1\nneeds 1.0.1\nv1.0.0...v1.0.1\n11.0.1 1.0.10 1.0.1-rc.1 2.1.0.1\n";
  assert.is(rename(Buffer.from(text)).toString(), text.replace("## 1.0.1", "## 1.1.0").replace("v1.0.1", "v1.1.0"));
});

test.run();
