import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fetchForgeFacts } from "../../src/forge";
import { folder } from "../helpers/repository";
import { commitsOf, DAY, longHistory, numbersOf, pullsOf, rawCommits, START, startForge, TOKEN } from "./forge";
import { DIALECTS } from "./replies";
import { failureOf, quietHost, send, serve, stopServers } from "./server";

test.after.each(stopServers);

const repository = longHistory(200, { 1: "Bob", 198: "Bob", 199: "Cyd" });
const start = (options = {}, from = repository) => startForge("github", from, { pageSize: 10, ...options });

test("an old range costs one page of commits", async () => {
  const server = await start();
  assert.equal(numbersOf(await server.ask("main~189..main~187")), [13, 12]);
  assert.is(server.commitRequests(), 1);
});

test("a branch that is pushed in part is found without reading the default branch", async () => {
  const forked = longHistory(200);
  forked.git("checkout", "-qb", "old", "main~190");
  forked.commits("fix: a", "fix: b", "fix: c", "fix: d", "fix: e", "fix: f");
  const server = await start({ pushed: ["main", "old~2"] }, forked);
  const expected = commitsOf(forked, "main..old~2").map(({ id }) => id);
  assert.equal([...(await server.ask("main..old")).commits.keys()], expected);
  assert.ok(server.commitRequests() <= 7, `${server.commitRequests()} requests`);
});

test("an unpushed commit with an ancient date causes no walk", async () => {
  const server = await start({ pushed: ["main~1"], plain: true }, longHistory(200, {}, { 200: 1 }));
  assert.is((await server.ask("main~1..main")).commits.size, 0);
  assert.is(server.requests.length, 1);
});

test("a commit that is dated in the future is still found", async () => {
  const server = await start({ plain: true }, longHistory(40, {}, { 3: START + 999 * DAY }));
  assert.is((await server.ask("main~38..main")).commits.size, 38);
});

test("a pull request that was long open is found where the server ignores the sort order", async () => {
  const squashed = longHistory(60).on("2020-03-02").commit("fix: at last (#10)");
  const [newest, ...older] = commitsOf(squashed, "main");
  const late = { number: 10, title: "Late", labels: [], author: "a", commit: newest.id, updated: newest.time };
  const server = await start({ plain: true, pulls: [...pullsOf(older), late] }, squashed);
  assert.equal(numbersOf(await server.ask("main~1..main")), [10]);
});

test("a newcomer is proved by their own list, not by the whole history", async () => {
  const server = await start();
  assert.equal([...(await server.ask("main~3..main", { newcomers: true })).firstCommits.keys()], ["cyd"]);
  assert.ok(server.commitRequests() <= 5, `${server.commitRequests()} requests`);
});

test("authors with no account count as one person, for whom no long search is made", async () => {
  const unknown = { GIT_AUTHOR_EMAIL: "eve@nowhere.example" };
  const [short, long] = [longHistory(3).commit("fix: a", {}, unknown), longHistory(200).commit("fix: a", {}, unknown)];
  const { firstCommits } = await (await start({}, short)).ask("main~1..main", { newcomers: true });
  assert.equal([...firstCommits], [["", short.id()]]);
  const server = await start({}, long);
  assert.is((await server.ask("main~1..main", { newcomers: true })).firstCommits.size, 0);
  assert.ok(server.commitRequests() <= 5, `${server.commitRequests()} requests`);
});

test("no more than four requests are under way", async () => {
  const commits = commitsOf(repository, "main").map(DIALECTS.github.commit);
  let [open, most] = [0, 0];
  const intercept = (url, response) => {
    if (!url.pathname.endsWith("/commits")) return false;
    const page = Number(url.searchParams.get("page"));
    most = Math.max(most, ++open);
    return setTimeout(() => (open--, send(response, 200, commits.slice(page * 10 - 10, page * 10))), 15);
  };
  const server = await start({ intercept });
  assert.is((await server.ask()).commits.size, 200);
  assert.ok(most > 1 && most <= 4, `${most} at once`);
  assert.is(server.commitRequests(), 20);
});

test("a link to another origin is followed without the token, and a loop of links is an error", async () => {
  const other = await start();
  const page = [DIALECTS.github.commit(commitsOf(repository, "main")[0])];
  const linking = (to: string) => (url, response) =>
    url.pathname.endsWith("/commits") &&
    (send(response, 200, page, { link: `<${to}${url.pathname}?per_page=100>; rel="next"` }), true);
  assert.is((await (await start({ intercept: linking(other.origin) })).ask("main~5..main")).commits.size, 5);
  assert.equal(
    other.requests.map(({ headers }) => headers.authorization),
    [undefined],
  );
  assert.match(await failureOf((await start({ intercept: linking("") })).ask()), "pages never end");
});

test("a second run makes one request, and sees edits and new pull requests", async () => {
  const [server, gitDir] = [await start(), folder()];
  const first = await server.ask("main", { gitDir, newcomers: true });
  server.requests.length = 0;
  assert.equal([...(await server.ask("main", { gitDir, newcomers: true })).commits], [...first.commits]);
  assert.is(server.requests.length, 1);

  const edited = Object.assign(server.pulls.at(-1)!, { labels: ["edited"], updated: START + 300 * DAY });
  server.pulls.push({ ...edited, number: 300, commit: repository.id("main~100") });
  const third = await server.ask("main", { gitDir, newcomers: true });
  assert.equal(third.commits.get(edited.commit).pullRequest.labels, ["edited"]);
  assert.is(third.commits.get(repository.id("main~100")).pullRequest.number, 300);
  assert.equal([...third.firstCommits], [...first.firstCommits]);
});

test("a cache of recent commits does not stand in for older ones", async () => {
  const [server, gitDir] = [await start(), folder()];
  await server.ask("main~3..main", { gitDir });
  assert.equal(numbersOf(await server.ask("main", { gitDir })), numbersOf(await server.ask()));
});

test("the cache holds no token, is kept by API, and may be damaged or unwritable", async () => {
  const [server, gitDir] = [await start(), folder()];
  const expected = [...(await server.ask("main~3..main", { gitDir })).commits];
  const file = join(gitDir, "git-journal", readdirSync(join(gitDir, "git-journal"))[0]);
  const saved = readFileSync(file, "utf8");
  assert.not.match(saved, TOKEN);
  for (const damaged of ["", saved.slice(0, 99), saved.replace('"cyd"', '"eve"')]) {
    writeFileSync(file, damaged);
    assert.equal([...(await server.ask("main~3..main", { gitDir })).commits], expected);
  }
  assert.equal([...(await server.ask("main~3..main", { gitDir: file })).commits], expected);
  const other = await start();
  await other.ask("main~3..main", { gitDir });
  assert.is(other.commitRequests(), 1);
});

test("the variable's API URL comes before the configured one", async () => {
  const [configured, variable] = [await start(), await start()];
  await configured.ask("main~1..main", { env: { GITHUB_API_URL: `${variable.origin}/` } });
  assert.equal([configured.requests.length, variable.requests.length], [0, 2]);
});

test("only a named repository or a template that implies GitHub causes a request", async () => {
  const [server, originHost] = [await start(), await serve((_, response) => response.end())];
  const commits = await rawCommits(repository, "main~1..main");
  const origin = { url: `${originHost.origin}/acme/shop`, forge: "github", owner: "acme", repo: "shop" } as const;
  const ask = (remote, impliesGitHub: boolean, offline = false, host = quietHost()) => {
    const settings = { offline, remotes: { github: { token: TOKEN, ...remote } } };
    return fetchForgeFacts({ settings, origin, commits, impliesGitHub, newcomers: false, gitDir: folder(), host });
  };
  const host = quietHost();
  assert.equal(await ask({ apiUrl: server.origin }, false), []);
  assert.equal(await ask({ apiUrl: server.origin, owner: "acme", repo: "shop" }, true, true), []);
  assert.equal(await ask({}, true, false, host), []);
  assert.match(host.said.join(), "no forge is configured");
  assert.is(server.requests.length + originHost.requests.length, 0);
  assert.is((await ask({ apiUrl: server.origin }, true))[0].commits.size, 1);
});

test.run();
