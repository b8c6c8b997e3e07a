import { fstatSync, statSync, writeSync } from "node:fs";
import { errorCode } from "../support/errors";
import type { Environment } from "../support/host";
import { fileError, pause } from "../support/read-file";
import type { Streams } from "./surroundings";

const STDOUT = 1;
const STDERR = 2;

const terminals = new Map<number, NodeJS.WriteStream | undefined>();

/** Node builds these streams on first use, which costs milliseconds, so files and pipes go around them. */
function terminalOf(descriptor: number): NodeJS.WriteStream | undefined {
  if (descriptor !== STDOUT && descriptor !== STDERR) return undefined;
  if (!terminals.has(descriptor)) {
    const stream = mayBeTerminal(descriptor) ? process[descriptor === STDOUT ? "stdout" : "stderr"] : undefined;
    terminals.set(descriptor, stream?.isTTY ? stream : undefined);
  }
  return terminals.get(descriptor);
}

function mayBeTerminal(descriptor: number): boolean {
  // Under wine, `fstat` fails on the standard streams.
  if (process.platform === "win32") return true;
  const stats = fstatSync(descriptor);
  return stats.isCharacterDevice() && stats.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
}

export function isTerminal(descriptor: number): boolean {
  return terminalOf(descriptor) !== undefined;
}

export function supportsColor(descriptor: number, env: Environment): boolean {
  return !env.NO_COLOR && env.TERM !== "dumb" && isTerminal(descriptor);
}

/** A reader that has gone away (`| head`) has all that it wanted, so that is no error. */
export function write(streams: Streams, to: "output" | "errors", text: string): void {
  const descriptor = streams[to];
  const terminal = terminalOf(descriptor);
  if (terminal) return void terminal.write(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") pause(1);
      else if (code === "EPIPE" || code === "EOF" || code === "ECONNRESET" || to === "errors") return;
      else throw fileError(error, "write", "standard output");
    }
  }
}
