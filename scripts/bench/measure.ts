import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { type Command, run } from "../lib/run";

export interface Contender {
  readonly name: string;
  readonly command: Command;
  readonly cwd: string;
  /** Puts the repository back before each run. It is not timed. */
  readonly prepare?: () => void;
}

export interface Measurement {
  readonly name: string;
  readonly milliseconds: number;
  /** Of the largest single process. Absent without GNU time. */
  readonly mebibytes: number | undefined;
}

const GNU_TIME = "/usr/bin/time";
/** A slow contender gets no further run once it has taken this long. */
const PATIENCE_MS = 20_000;

/** The contenders take turns, so that a busy moment slows them all. The first round warms the disk cache. */
export function measure(contenders: readonly Contender[], runs: number, scratch: string): Measurement[] {
  const memory = contenders.map((contender) => peakMemory(contender, scratch));
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < runs; round++) {
    contenders.forEach((contender, index) => {
      const own = times[index]!;
      if (own.reduce((sum, time) => sum + time, 0) < PATIENCE_MS) own.push(time(contender, scratch));
    });
  }
  return contenders.map(({ name }, index) => ({ name, milliseconds: median(times[index]!), mebibytes: memory[index] }));
}

function time({ command, cwd, prepare }: Contender, scratch: string): number {
  prepare?.();
  const output = openSync(devNull, "w");
  // No setting of the user's may reach a contender: NODE_EXTRA_CA_CERTS alone can triple Node's start.
  const env = { PATH: process.env.PATH, HOME: scratch, GIT_CONFIG_NOSYSTEM: "1" };
  const start = performance.now();
  run(command, { cwd, env, stdio: ["ignore", output, "pipe"] });
  const elapsed = performance.now() - start;
  closeSync(output);
  return elapsed;
}

function peakMemory(contender: Contender, scratch: string): number | undefined {
  const report = join(scratch, "memory");
  const canMeasure = process.platform === "linux" && existsSync(GNU_TIME);
  if (canMeasure) dropFromCache(contender.command[0]);
  time(
    canMeasure ? { ...contender, command: [GNU_TIME, "-f", "%M", "-o", report, ...contender.command] } : contender,
    scratch,
  );
  return canMeasure ? Number(readFileSync(report, "utf8")) / 1024 : undefined;
}

/** Linux caches a file that was just written in huge pages, and counts all of each as the memory of whoever runs it. */
function dropFromCache(program: string): void {
  if (!existsSync(program)) return;
  run(["sync", program]);
  run(["dd", `if=${program}`, "iflag=nocache", "count=0"]);
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** A Markdown table whose ratios are to the first row. */
export function table(title: string, rows: readonly Measurement[]): string {
  const base = rows[0]!;
  const lines = rows.map(({ name, milliseconds, mebibytes }) => {
    const memory =
      mebibytes === undefined
        ? "n/a | n/a"
        : `${mebibytes.toFixed(0)} MiB | ${(mebibytes / base.mebibytes!).toFixed(2)}`;
    return `| ${name} | ${milliseconds.toFixed(0)} ms | ${(milliseconds / base.milliseconds).toFixed(2)} | ${memory} |`;
  });
  return [
    `### ${title}`,
    "",
    "| | median | ratio | peak memory | ratio |",
    "| --- | --: | --: | --: | --: |",
    ...lines,
    "",
  ].join("\n");
}
