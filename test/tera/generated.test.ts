import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder } from "../helpers/repository";
import { template } from "./generate";
import { DATA, outcome } from "./render";

const SEED = Number(process.env.TERA_SEED ?? 1);
const RUNS = Number(process.env.TERA_RUNS ?? 200);
const CONTEXT = { extra: DATA };

/** Renders with git-cliff's own executable, which starts much faster than its launcher. */
function gitCliff() {
  const [system, suffix] = process.platform === "win32" ? ["windows", ".exe"] : [process.platform, ""];
  const executable = require.resolve(`git-cliff-${system}-${process.arch}/bin/git-cliff${suffix}`);
  const cwd = folder();
  const forges = ["github", "gitlab", "gitea", "bitbucket", "azure_devops"].map((name) => [name, { contributors: [] }]);
  const release = { version: "v1", commits: [], submodule_commits: {}, ...Object.fromEntries(forges), ...CONTEXT };
  writeFileSync(join(cwd, "context.json"), JSON.stringify([release]));
  writeFileSync(join(cwd, "cliff.toml"), '[changelog]\nheader = ""\nfooter = ""\ntrim = false');
  return (source) => {
    const args = ["--offline", "--from-context", "context.json", `--body=${source}`];
    const { status, stdout, stderr } = spawnSync(executable, args, { cwd, encoding: "utf8" });
    // The empty header and footer each add a line break.
    return { output: status === 0 ? stdout.slice(1, -1) : undefined, hasPanicked: stderr.includes("panicked") };
  };
}

test("generated templates give git-cliff's bytes, or fail where it fails", () => {
  const ask = gitCliff();
  let rendered = 0;
  for (const source of fc.sample(template, { seed: SEED, numRuns: RUNS })) {
    const { output, hasPanicked } = ask(source);
    if (hasPanicked) continue;
    const ours = outcome(source, CONTEXT);
    assert.is(typeof ours === "string" ? ours : undefined, output, JSON.stringify(source));
    if (output !== undefined) rendered++;
  }
  assert.ok(rendered > RUNS / 2, `only ${rendered} templates rendered`);
});

test("a damaged template renders or gives an error with a place", () => {
  const piece = fc.constantFrom(..."{}%#-|~()[]'\"`.,=: \n9é\ud83d", "", "{{", "%}", "not ", " is ", "{% endfor %}");
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { minLength: 1, maxLength: 3 });
  const property = fc.property(template, edits, (valid, changes) => {
    let source = valid;
    for (const [position, removed, added] of changes) {
      const at = position % (source.length + 1);
      source = source.slice(0, at) + added + source.slice(at + removed);
    }
    const result = outcome(source, CONTEXT);
    return typeof result === "string" || result.at?.column !== undefined;
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS * 10 });
});

test.run();
