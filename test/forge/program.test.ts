import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ENV, folder, history, runAsync } from "../helpers/repository";
import { commitsOf, pullsOf, startForge, TOKEN } from "./forge";
import { send, serve, stopServers } from "./server";

test.after.each(stopServers);

const by = (name: string, domain = "example.com") => ({ GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: `${name}@${domain}` });

function shop() {
  const repository = history();
  const add = (name: string, ...messages: string[]) =>
    messages.forEach((text) => repository.commit(text, {}, by(name)));
  add("Ann", "feat: cart", "fix: totals");
  add("Bob", "docs: readme");
  repository.tag("v1.0.0").branch("side", "feat: wish list", "fix: wish order");
  add("Cyd", "feat: search", "not conventional", "perf: index");
  repository.merge("side").tag("v1.1.0");
  add("Ann", "chore: tidy", "fix: tax");
  add("Dee", "feat: coupons");
  repository.tag("v1.2.0").commit("fix: typo", {}, by("Eve", "nowhere.example"));
  add("Bob", "feat: export");
  add("Fay", "fix: rounding");
  return repository;
}
const repository = shop();

const configuration = (forge: string, table = `[remote.${forge}]\nowner = "acme"\nrepo = "shop"`) => `${table}
[git]
commit_parsers = [
  { field = "remote.pr_title", pattern = "Pull 2$", group = "By title" },
  { field = "remote.pr_labels", pattern = "^l9$", group = "By label" },
  { message = "^docs", skip = true },
  { message = ".*", group = "Rest" },
]
[changelog]
body = """
# {{ version }}
{% for commit in commits %}{% set r = commit.remote %}
- {{ commit.group }}: {{ commit.message }} {{ r.username }} {{ r.pr_number }} {{ r.pr_title }} {{ r.pr_labels }} {{ r.pr_author }} {{ commit.${forge}.pr_number }}
{%- endfor %}
{% for c in ${forge}.contributors | filter(attribute="username") %}
* {{ c.username }} {{ c.pr_number }} {{ c.pr_title }} {{ c.pr_labels }} {{ c.pr_numbers }} {{ c.is_first_time }}
{%- endfor %}

"""
`;

const ours = (args: string[], env: object, cwd = repository.path) => runAsync(args, { cwd, env: { ...env } });

async function theirs(args: string[], env: object) {
  const [system, suffix] = process.platform === "win32" ? ["windows", ".exe"] : [process.platform, ""];
  const executable = require.resolve(`git-cliff-${system}-${process.arch}/bin/git-cliff${suffix}`);
  const options = { cwd: repository.path, env: { ...ENV, HOME: folder(), ...env } };
  return (await promisify(execFile)(executable, args, options)).stdout;
}

for (const forge of ["github", "gitlab", "gitea"] as const) {
  test(`git-cliff renders the same text from the same ${forge} server`, async () => {
    const server = await startForge(forge, repository, { pageSize: 4 });
    const env = { [`${forge.toUpperCase()}_API_URL`]: server.origin };
    repository.write({ "cliff.toml": configuration(forge) });
    for (const args of [[], ["--latest"], ["--unreleased"], ["v1.0.0..v1.1.0"]]) {
      const expected = await theirs(args, env);
      assert.match(expected, /Pull \d+ \[l\d+, ok\] opener[^]*true/);
      const { stdout, stderr } = await ours(args, env);
      assert.fixture(stdout, expected, `${args} ${stderr}`);
    }
  });
}

test("a template with GitHub's fields asks about origin, but a token does not put the preset online", async () => {
  const clone = shop().write({ "cliff.toml": configuration("github", "") });
  clone.git("remote", "add", "origin", "https://forge.example/acme/shop.git");
  const server = await startForge("github", clone);
  const env = { GITHUB_API_URL: server.origin, GITHUB_TOKEN: TOKEN };
  const preset = await ours(["--preset", "github"], env, clone.path);
  assert.match(preset.stdout, "coupons by Dee");
  assert.is(server.requests.length, 0);
  assert.match((await ours([], env, clone.path)).stdout, "coupons dee 12 Pull 12");
  const context = await ours(["--context"], env, clone.path);
  assert.match(context.stdout, '"pr_title":"Pull 12"');
  assert.not.match(context.stdout + context.stderr, TOKEN);
});

test("the preset credits accounts and newcomers, and --offline asks nothing", async () => {
  const clone = shop();
  const pulls = pullsOf(commitsOf(clone, "main")).map((pull) => ({ ...pull, title: "<i>\x1b[31m\n# x" }));
  const server = await startForge("github", clone, { pulls });
  const args = ["--preset", "github", "--github-repo", "acme/shop", "--all"];
  const env = { GITHUB_API_URL: server.origin };
  assert.not.match((await ours([...args, "--offline"], env, clone.path)).stdout, "New contributors");
  assert.is(server.requests.length, 0);
  const { stdout } = await ours(args, env, clone.path);
  assert.match(stdout, "- coupons by @dee in [#12](https://github.com/acme/shop/pull/12)\n");
  assert.match(stdout, "- typo by Eve in [#13]");
  assert.match(stdout, "- \\<i> # x by @cyd in");
  assert.equal(stdout.match(/\w+(?= made their first)/g)!.sort(), ["ann", "author", "bob", "cyd", "dee", "fay"]);
});

test("a failure leaves the changelog as it was", async () => {
  const clone = shop().write({ "CHANGELOG.md": "old\n" });
  const server = await serve((_, response) => send(response, 401, { message: TOKEN }));
  const args = ["--preset", "github", "--github-repo", "acme/shop", "--output", "CHANGELOG.md", "--verbose"];
  const result = await ours(args, { GITHUB_API_URL: server.origin, GITHUB_TOKEN: TOKEN }, clone.path);
  assert.equal([result.status, result.stdout, clone.read("CHANGELOG.md")], [1, "", "old\n"]);
  assert.match(result.stderr, /401 Unauthorized.*\n.*--offline/);
  assert.not.match(result.stderr, TOKEN);
});

test("an owner or a repo with dots for a name sends no request", async () => {
  const asked = [];
  const server = await serve((request, response) => (asked.push(request.url), send(response, 200, [])));
  for (const name of ["../user/x/shop", "acme/..", "acme/./shop"]) {
    const env = { GITHUB_API_URL: server.origin, GITHUB_TOKEN: TOKEN };
    const { status, stderr } = await ours(["--preset", "github", "--github-repo", name], env);
    assert.equal([status, asked], [1, []]);
    assert.match(stderr, `"${name}" is not the name of a repository`);
  }
});

test("--config-url is read, unless --offline forbids it", async () => {
  const server = await serve((_, response) => response.end('[changelog]\nbody = "from the web: {{ version }}"\n'));
  const args = ["--config-url", `${server.origin}/cliff.toml`, "--latest"];
  assert.match((await ours(args, {})).stdout, "from the web: v1.2.0");
  assert.is((await ours([...args, "--offline"], {})).status, 1);
  assert.is(server.requests.length, 1);
});

test.run();
