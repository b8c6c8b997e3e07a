// uvu runs one file after another, and most of ours wait for git. This gives each core a file at a time.
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { root } from "./lib/project";
import { script } from "./lib/run";

const NODE_FLAGS = ["--enable-source-maps", "--require=./scripts/lib/load-compiled.cjs"];

interface Result {
  readonly ok: boolean;
  readonly output: string;
}

/** The slow tests in packaging/ need the built packages, so `test:package` runs them. */
function isOfTier(file: string, isSlow = false): boolean {
  return isSlow ? file.endsWith(".slow.ts") && !file.startsWith("packaging") : file.endsWith(".test.ts");
}

/** Compiling everything once costs less than starting a compiler for each test file. */
async function compile(): Promise<string> {
  const outdir = mkdtempSync(join(tmpdir(), "git-journal-compiled-"));
  process.on("exit", () => rmSync(outdir, { recursive: true }));
  await build({
    entryPoints: ["src/**/*.ts", "test/**/*.ts", "scripts/lib/*.ts", "scripts/bench/*.ts", "scripts/weights/*.ts"],
    absWorkingDir: root,
    outdir,
    platform: "node",
    target: "node20",
    format: "cjs",
    supported: { "dynamic-import": false },
    sourcemap: "inline",
    sourcesContent: false,
  });
  return outdir;
}

function runFile(file: string, compiled: string): Promise<Result> {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: "1", NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(process.execPath, [...NODE_FLAGS, join("test", file)], {
    cwd: root,
    env: { ...env, COMPILED_TESTS: compiled },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  return new Promise((resolve) => child.on("close", (status) => resolve({ ok: status === 0, output })));
}

void script(async () => {
  const { values, positionals: filters } = parseArgs({
    options: { slow: { type: "boolean" } },
    allowPositionals: true,
  });
  const waiting = readdirSync(join(root, "test"), { recursive: true, encoding: "utf8" })
    .filter((file) => isOfTier(file, values.slow))
    .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
    .sort();
  const compiled = await compile();
  const sum = { passed: 0, failed: 0, skipped: 0 };
  const work = async (): Promise<void> => {
    for (let file; (file = waiting.shift());) {
      const { ok, output } = await runFile(file, compiled);
      const count = (label: string): number => Number(new RegExp(`^  ${label}: +(\\d+)`, "m").exec(output)?.[1] ?? 0);
      const [total, passed, skipped] = [count("Total"), count("Passed"), count("Skipped")];
      // A file that crashes, or ends before its summary, has failed although no test says so.
      const failed = Math.max(total - passed, Number(!ok || total + skipped === 0));
      sum.passed += passed;
      sum.failed += failed;
      sum.skipped += skipped;
      const note = `${passed} passed${skipped > 0 ? `, ${skipped} skipped` : ""}, ${(count("Duration") / 1000).toFixed(0)} s`;
      console.log(failed > 0 ? `FAIL ${file}\n${output}` : `ok   ${file} (${note})`);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  console.log(`\n${sum.passed} passed, ${sum.failed} failed, ${sum.skipped} skipped`);
  if (sum.failed > 0 || sum.passed === 0) process.exitCode = 1;
});
