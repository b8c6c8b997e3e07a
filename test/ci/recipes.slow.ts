// Runs the scripts of the recipes in docs/ci.md.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { BUNDLE, ENV, type Repository } from "../helpers/repository";
import { hostedProject, RECIPES, standIns } from "../packaging/hosted";
import { Job } from "../packaging/runner";

/** Records each call, and knows whether a pull request is open. */
const GH = `cd "$(dirname "$0")"
case "$1 $2" in
  "pr list") cat open 2>/dev/null; exit 0 ;;
  "pr create") echo 12 >open ;;
esac
echo "$*" >call`;

function github(name: string) {
  const { bin, PATH } = standIns({ gh: GH });
  const [steps] = Object.values(parse(RECIPES.find((recipe) => recipe.name.endsWith(`/${name}`))!.yaml).jobs);
  const run = (clone: Repository, { event = undefined as object | undefined, env = {} } = {}) => {
    bin.write({ call: "" });
    const job = new Job(clone.path, { event, env: { PATH, GITHUB_SHA: clone.id(), ...env } });
    return { ok: job.run(steps), log: job.log, gh: bin.read("call") };
  };
  return { run, closePullRequest: () => rmSync(join(bin.path, "open")) };
}

/** `before_script` only installs the command, and the checkout is detached, as GitLab leaves it. */
function gitlab(name: string, clone: Repository, variables = {}) {
  const { script } = RECIPES.map(({ yaml }) => parse(yaml)[name]).find((job) => job?.script);
  const { PATH } = standIns({ "git-journal": `exec '${process.execPath}' '${BUNDLE}' "$@"` });
  const forgeUrl = clone.git("remote", "get-url", "origin");
  clone.git("config", `url.${forgeUrl}.insteadOf`, "https://release:secret@127.0.0.1/team/shop.git");
  clone.git("checkout", "-q", "--detach");
  const env = {
    ...{ PATH, HOME: ENV.HOME, GIT_CONFIG_NOSYSTEM: "1", CI_COMMIT_BRANCH: "main", CI_COMMIT_SHA: clone.id() },
    ...{ RELEASE_TOKEN: "secret", CI_SERVER_FQDN: "127.0.0.1", CI_PROJECT_PATH: "team/shop" },
    ...{ GITLAB_USER_NAME: "Author", GITLAB_USER_EMAIL: "author@example.com", ...variables },
  };
  const options = { cwd: clone.path, env, encoding: "utf8" } as const;
  const { status, stderr } = spawnSync("bash", ["-eo", "pipefail", "-c", script.join("\n")], options);
  return { ok: status === 0, log: stderr };
}

function passes<Result extends { ok: boolean; log: string }>(result: Result) {
  assert.ok(result.ok, result.log);
  return result;
}

/** The forge's merge buttons. */
const MERGES = {
  merge(author: Repository, title: string) {
    author.git("merge", "--no-ff", "-m", `Merge pull request #12 from team/next-release\n\n${title}`, "FETCH_HEAD");
  },
  squash(author: Repository, title: string) {
    author.git("merge", "--squash", "FETCH_HEAD");
    author.commit(`${title} (#12)`);
  },
  rebase: (author: Repository) => author.git("cherry-pick", "FETCH_HEAD"),
};

function mergeRelease(author: Repository, how: keyof typeof MERGES) {
  author.git("fetch", "-q", "origin", "next-release");
  MERGES[how](author, author.git("log", "-1", "--format=%s", "FETCH_HEAD"));
}

test("GitHub and GitLab: the checks refuse a bad commit or a bad title", () => {
  for (const [message, title, expected] of [
    ["fix: oil it", "fix: oil it", true],
    ["stuff", "fix: oil it", false],
    ["fix: oil it", "stuff", false],
  ] as const) {
    const { author, checkout } = hostedProject();
    author.branch("topic", message);
    const clone = checkout("--branch=topic");
    const event = { pull_request: { title, base: { ref: "main" }, head: { sha: clone.id() } } };
    const variables = { CI_MERGE_REQUEST_DIFF_BASE_SHA: author.id(), CI_MERGE_REQUEST_TITLE: `Draft: ${title}` };
    for (const { ok, log } of [github("messages.yml").run(clone, { event }), gitlab("messages", clone, variables)]) {
      assert.is(ok, expected, log);
    }
  }
});

test("GitHub: a push releases only what is due, and the notes stay text", () => {
  const { author, forge, checkout } = hostedProject();
  const { run } = github("release.yml");
  author.commit("ci: cache");
  assert.is(passes(run(checkout())).gh, "");
  author.commit("fix: quote `echo $0`");
  assert.match(passes(run(checkout())).gh, /^release create v1\.0\.1 .*uote `echo \$0`/s);
  assert.is(forge.id("v1.0.1"), forge.id("main"));
});

for (const how of ["merge", "squash", "rebase"] as const) {
  test(`GitHub: a release pull request follows main, and is tagged after a ${how} on a later day`, () => {
    const { author, forge, checkout } = hostedProject();
    const { run, closePullRequest } = github("release-pull-request.yml");
    author.commit("fix: oil it");
    assert.match(passes(run(checkout())).gh, /^pr create .*--title chore\(release\): v1\.0\.1 .*il it/s);
    author.commit("feat: add a bell");
    assert.match(passes(run(checkout())).gh, /^pr edit 12 --title chore\(release\): v1\.1\.0 .*dd a bell/s);
    assert.equal([forge.git("tag"), forge.id("main")], ["v1.0.0", author.id()]);

    mergeRelease(author, how);
    closePullRequest();
    const env = { SOURCE_DATE_EPOCH: String(Date.parse("2024-07-01") / 1000) };
    assert.match(passes(run(checkout(), { env })).gh, /^release create v1\.1\.0 .*dd a bell/s);
    assert.equal([forge.id("v1.1.0"), forge.id("main")], [author.id(), author.id()]);
    assert.match(forge.git("show", "v1.1.0:package.json"), '"1.1.0"');
    assert.is(passes(run(checkout())).gh, "");
  });
}

test("GitHub: a pushed tag gets its section of the changelog as notes", () => {
  const { author, checkout } = hostedProject();
  author.commit("fix: oil it").journal("release", "auto", "--notes", "");
  const clone = checkout("--branch=v1.0.1");
  const { gh } = passes(github("notes.yml").run(clone, { env: { GITHUB_REF_NAME: "v1.0.1" } }));
  assert.match(gh, /^release create v1\.0\.1 /);
  assert.match(clone.read("notes.md"), "il it");
  assert.not.match(clone.read("notes.md"), "dd a door");
});

test("GitLab: a push releases, and the release's own pipeline does nothing", () => {
  const { author, forge, checkout } = hostedProject();
  author.commit("fix: oil it");
  passes(gitlab("release", checkout()));
  author.git("pull", "-q", "--ff-only", "origin", "main");
  passes(gitlab("release", checkout()));
  assert.equal([forge.git("tag"), forge.id("v1.0.1")], ["v1.0.0\nv1.0.1", forge.id("main")]);
});

test("GitLab: a release merge request is tagged once it is merged", () => {
  const { author, forge, checkout } = hostedProject();
  forge.git("config", "receive.advertisePushOptions", "true");
  const { bin } = standIns({ "post-receive": 'env | grep ^GIT_PUSH_OPTION_ >"$(dirname "$0")/options"' });
  forge.git("config", "core.hooksPath", bin.path);
  author.commit("fix: oil it");
  passes(gitlab("release-request", checkout()));
  assert.match(bin.read("options"), "merge_request.title=chore(release): v1.0.1");
  assert.is(forge.git("tag"), "v1.0.0");

  author.git("fetch", "-q", "origin", "next-release");
  const message = "Merge branch 'next-release' into 'main'\n\nchore(release): v1.0.1\n\nSee merge request team/shop!12";
  author.git("merge", "--no-ff", "-m", message, "FETCH_HEAD");
  passes(gitlab("release-request", checkout()));
  assert.equal([forge.id("v1.0.1"), forge.id("main")], [author.id(), author.id()]);
});

test.run();
