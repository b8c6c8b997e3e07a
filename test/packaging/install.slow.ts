// Installs that need no published package. Needs `npm run package`; those that build the project take HEAD.
import { readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root, tarballOf } from "../../scripts/lib/project";
import { npm, run } from "../../scripts/lib/run";
import { ENV, folder, history, type Repository } from "../helpers/repository";
import { BUILD_ENV, type Client, pathWith } from "./clients";
import { Job } from "./runner";

const PROGRAM = `
import { openProject, parseMessage, readChangelog, renderChangelog, UserError, type Release } from "git-journal";

async function main(): Promise<void> {
  const project = await openProject();
  const changelog = await readChangelog(project, { releases: "all" });
  const releases: readonly Release[] = changelog.releases;
  // @ts-expect-error The types are real, not any.
  const scope: number | undefined = parseMessage("fix(door): oil it")?.scope;
  const refusal = await openProject({ cwd: "nowhere" }).catch((error: unknown) => error instanceof UserError);
  console.log(scope, refusal, releases.at(-1)?.version, await renderChangelog(project, changelog));
}
void main();
`;

const consumer = () => history().commit("feat: add a door", { "package.json": "{}" }).tag("v1.0.0");

function checkInstall(repo: Repository) {
  const options = { cwd: repo.path, env: ENV };
  assert.match(run([join(repo.path, "node_modules/.bin/git-journal")], options), "dd a door");
  repo.write({ "import.mts": PROGRAM, "require.cts": PROGRAM });
  // No type roots: the library's types must compile in a project that lacks @types/node.
  const flags = ["--strict", "--module", "nodenext", "--typeRoots", folder()];
  run([process.execPath, require.resolve("typescript/bin/tsc"), ...flags, "import.mts", "require.cts"], options);
  for (const file of ["import.mjs", "require.cjs"]) {
    assert.match(run([process.execPath, file], options), /^door true v1\.0\.0 .*dd a door/s);
  }
}

test("the base tarball alone gives the command and the typed library", () => {
  const repo = consumer();
  run(npm("install", "--offline", "--no-update-notifier", tarballOf("git-journal")), { cwd: repo.path, env: ENV });
  checkInstall(repo);
});

const gitUrl = `git+${pathToFileURL(root)}`;

function freshClone() {
  const clone = folder();
  run(["git", "clone", "--quiet", root, clone]);
  return clone;
}

function checkGlobalInstall(client: Client, command: string, cwd: string) {
  const prefix = folder();
  run(["sh", "-c", command], { cwd, env: { ...BUILD_ENV, PATH: pathWith(client), npm_config_prefix: prefix } });
  rmSync(cwd, { recursive: true });
  const env = { ...ENV, PATH: join(prefix, "bin") + delimiter + ENV.PATH };
  assert.match(run(["git", "journal"], { cwd: consumer().path, env }), "dd a door");
}

test("an install from a git URL gives the command and the typed library", () => {
  const repo = consumer();
  run(npm("install", gitUrl), { cwd: repo.path, env: { ...BUILD_ENV, PATH: pathWith("npm 10") } });
  checkInstall(repo);
});

for (const client of ["npm 10", "npm 12"] as const) {
  test(`the README's install command works with ${client}, and outlives the clone`, () => {
    const [command] = /^[^#\n]*npm install --global[^#\n]*/m.exec(readFileSync(join(root, "README.md"), "utf8"))!;
    checkGlobalInstall(client, command, freshClone());
  });
}

test("npm 10 installs globally from a git URL", () => {
  checkGlobalInstall("npm 10", `npm install --global '${gitUrl}'`, folder());
});

test("npm 12 installs from a git URL in the way of pre-commit 4.6.2", () => {
  checkGlobalInstall("npm 12", `npm install --allow-git=root --install-links -g '${gitUrl}'`, folder());
});

test("the action builds itself from a bare copy of the project", async () => {
  const event = { pull_request: { title: "more stuff" } };
  const env = { ...BUILD_ENV, PATH: pathWith("npm 12"), NODE_ENV: "production" };
  const job = new Job(history().path, { event, env, actionPath: freshClone() });
  assert.is((await job.useAction({ command: "check-title" })).ok, false);
  assert.match(job.log, /^::error .*more stuff/m);
});

test.run();
