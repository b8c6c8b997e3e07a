import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { generatedHistory, type Wording } from "./bench/history";
import * as jobs from "./bench/jobs";
import { changelogJob } from "./bench/large-file";
import { LARGE_MESSAGES, messageJob } from "./bench/large-message";
import { followJob } from "./bench/many-files";
import { type Contender, measure, table } from "./bench/measure";
import { monorepoJob } from "./bench/monorepo";
import { shapeJob, SHAPES } from "./bench/shapes";
import { packages, root } from "./lib/project";
import { npm, run, script } from "./lib/run";
import { executableName, hostTarget, packageName } from "./lib/targets";

const OPTIONS = {
  repo: { type: "string" },
  commits: { type: "string", default: "30000" },
  seed: { type: "string", default: "1" },
  runs: { type: "string", default: "11" },
  cliff: { type: "string", default: "2.12.0,2.14.2" },
  only: { type: "string" },
  "include-path": { type: "string" },
  executable: { type: "string" },
} as const;

function buildExecutable(): string {
  run(npm("run", "package"), { cwd: root });
  return join(packages, packageName(hostTarget()), "bin", executableName(hostTarget()));
}

void script(() => {
  const { values } = parseArgs({ options: OPTIONS });
  const bench = {
    program: resolve(values.executable ?? buildExecutable()),
    scratch: mkdtempSync(join(tmpdir(), "git-journal-bench-")),
  };
  const [commits, seed] = [Number(values.commits), Number(values.seed)];
  const generated = (scale: number, wording: Wording = "conventional"): jobs.Subject =>
    jobs.subjectOf(generatedHistory(Math.round(commits * scale), seed, wording), bench);
  const report = (job: string, title: string, contenders: () => Contender[]): void => {
    const chosen = (values.only?.split(",").includes(job) ?? true) ? contenders() : [];
    if (chosen.length > 0) console.log(table(title, measure(chosen, Number(values.runs), bench.scratch)));
  };
  try {
    const subject = values.repo === undefined ? generated(1) : jobs.subjectOf(resolve(values.repo), bench);
    const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB`;
    console.log(`${subject.label}; ${machine}, ${hostTarget().name}, ${run(["git", "--version"]).trim()}\n`);
    report("cliff", "git-cliff's default configuration", () => jobs.cliffJob(bench, subject, values.cliff.split(",")));
    report("presets", "Presets", () => jobs.presetJob(bench, subject));
    report("workspaces", "Every package", () => jobs.workspaceJob(bench, subject));
    const glob = values["include-path"];
    if (glob !== undefined) report("paths", `--include-path '${glob}'`, () => jobs.pathJob(bench, subject, glob));
    if (values.repo !== undefined) return;
    report("plain", "Plain messages", () => jobs.plainJob(bench, generated(1, "plain")));
    report("monorepo", "release auto --dry-run in a monorepo", () => monorepoJob(bench, commits, seed));
    report("scale", "Ten times the history", () => jobs.sizeJob(bench, [subject, generated(10)], "-a"));
    for (const shape of SHAPES) report("shapes", `Ten times the ${shape.name}`, () => shapeJob(bench, shape));
    report("default", "The default run", () => jobs.sizeJob(bench, [generated(0.1), generated(10)]));
    report("update", "update", () => changelogJob(bench, [generated(0.1), generated(10)], "update"));
    report("release", "release", () => changelogJob(bench, [generated(0.1), generated(10)], "release", "auto"));
    report("follow", "release auto --dry-run among 50,000 files", () => followJob(bench));
    for (const [name, parts] of Object.entries(LARGE_MESSAGES))
      report("messages", `A 10 MB message with ${name}`, () => messageJob(bench, parts));
    report("verify", "verify", () => jobs.verifyJob(bench));
  } finally {
    rmSync(bench.scratch, { recursive: true, force: true });
  }
});
