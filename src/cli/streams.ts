import { fstatSync, writeSync } from "node:fs";
import { errorCode } from "../support/errors";
import { fileError, pause } from "../support/read-file";

export const STDOUT = 1;
export const STDERR = 2;
type Descriptor = typeof STDOUT | typeof STDERR;

/** Node builds these streams on first use, which costs milliseconds, so files and pipes go around them. */
function terminalOf(descriptor: Descriptor): NodeJS.WriteStream | undefined {
  // Under wine, `fstat` fails on the standard streams.
  if (process.platform !== "win32" && !fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

export function isTerminal(descriptor: Descriptor): boolean {
  return terminalOf(descriptor) !== undefined;
}

export function supportsColor(descriptor: Descriptor): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
}

/** A reader that has gone away (`| head`) has all that it wanted, so that is no error. */
export function write(descriptor: Descriptor, text: string): void {
  const terminal = terminalOf(descriptor);
  if (terminal) return void terminal.write(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") pause(1);
      else if (code === "EPIPE" || code === "EOF" || code === "ECONNRESET" || descriptor === STDERR) return;
      else throw fileError(error, "write", "standard output");
    }
  }
}
