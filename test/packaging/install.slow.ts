// Installs that need no published package. Needs `npm run package`; the install from git takes HEAD.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root, tarballOf } from "../../scripts/lib/project";
import { npm, run } from "../../scripts/lib/run";
import { ENV, folder, history, type Repository } from "../helpers/repository";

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
  const flags = [
    "--strict",
    "--module",
    "nodenext",
    "--typeRoots",
    join(root, "node_modules/@types"),
    "--types",
    "node",
  ];
  run([process.execPath, require.resolve("typescript/bin/tsc"), ...flags, "import.mts", "require.cts"], options);
  for (const file of ["import.mjs", "require.cjs"]) {
    assert.match(run([process.execPath, file], options), /^door true v1\.0\.0 .*dd a door/s);
  }
}

test("the base tarball alone gives the command and the typed library", () => {
  const repo = consumer();
  run(npm("install", "--offline", tarballOf("git-journal")), { cwd: repo.path, env: ENV });
  checkInstall(repo);
});

// These build the project, so they use the developer's own registry for its build tools.
const gitUrl = `git+${pathToFileURL(root)}`;

test("an install from a git URL gives the command and the typed library", () => {
  const repo = consumer();
  run(npm("install", "--no-audit", "--prefer-offline", gitUrl), { cwd: repo.path });
  checkInstall(repo);
});

test("a global install from a git URL gives the command", () => {
  const prefix = folder();
  run(npm("install", "--global", "--prefix", prefix, "--no-audit", "--prefer-offline", gitUrl), { cwd: prefix });
  assert.match(run([join(prefix, "bin/git-journal")], { cwd: consumer().path, env: ENV }), "dd a door");
});

test.run();
