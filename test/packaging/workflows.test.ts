import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { root } from "../../scripts/lib/project";
import { releaseTag } from "../../scripts/lib/release";
import { attempt } from "../../scripts/lib/run";
import { TARGETS } from "../../scripts/lib/targets";
import { ENV, folder } from "../helpers/repository";
import { RECIPES, standIns } from "./hosted";
import { ACTION, Job } from "./runner";

const readWorkflow = (name: string) => parse(readFileSync(join(root, ".github/workflows", name), "utf8"));
const { build } = readWorkflow("release.yml").jobs;

test("every workflow and recipe states its permissions, and pastes no value into a script", () => {
  const workflows = [
    ...readdirSync(join(root, ".github/workflows")).map(readWorkflow),
    ...RECIPES.filter(({ name }) => name.startsWith(".github/")).map(({ yaml }) => parse(yaml)),
  ];
  for (const { name, permissions } of workflows) assert.ok(permissions, name);
  const jobs = [ACTION.runs, ...workflows.flatMap(({ jobs }) => Object.values(jobs))];
  for (const { run = "" } of jobs.flatMap(({ steps }) => steps)) assert.not.match(run, "${{");
});

test("the release builds each target", () => {
  assert.equal(
    build.strategy.matrix.include.map(({ target }) => target),
    TARGETS.map(({ name }) => name),
  );
});

/** Runs the build job with an npm that fails at the calls for which the shell condition holds. */
async function buildWhere(failure: string) {
  const { bin, PATH } = standIns({ npm: `cd "$(dirname "$0")"; echo "$*" >>calls; ! { ${failure}; }` });
  const ok = await new Job(folder(), { matrix: { target: "linux-x64" }, env: { PATH } }).run(build);
  return { ok, lastCalls: bin.read("calls").trimEnd().split("\n").slice(-2) };
}

test("a target ships without an addon that fails to build, needs a newer glibc or fails when tried", async () => {
  const [pack, smoke] = ["run package -- --target linux-x64", "run smoke -- --target linux-x64"];
  assert.equal(await buildWhere("false"), { ok: true, lastCalls: [pack, smoke] });
  for (const script of ["build:libgit2", "check:glibc", "smoke"]) {
    const result = await buildWhere(`[ "$2" = ${script} ] && ! grep -q without-addon calls`);
    assert.equal(result, { ok: true, lastCalls: [`${pack} --without-addon`, smoke] });
  }
});

test("an executable that fails even without the addon stops the release", async () => {
  assert.is((await buildWhere('[ "$2" = smoke ]')).ok, false);
});

test("a workflow whose npm is too old for trusted publishing is told so before anything is published", () => {
  const publishWith = (version: string) => {
    const { PATH } = standIns({ npm: `echo ${version}` });
    const env = { ...ENV, PATH, ACTIONS_ID_TOKEN_REQUEST_URL: "http://127.0.0.1/" };
    const script = [process.execPath, "-r", "tsx/cjs", "scripts/publish.ts", releaseTag, "--from", folder()] as const;
    return attempt(script, { cwd: root, env }).stderr;
  };
  assert.match(publishWith("11.5.0"), "needs npm 11.5.1 or later, but this is npm 11.5.0");
  assert.match(publishWith("11.10.0"), "these are missing");
});

test.run();
