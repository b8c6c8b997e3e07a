import type * as V8 from "node:v8";
import { Fault } from "./fault";

export const MAX_SOURCE_LENGTH = 4_000_000;
export const MAX_NESTING = 100;
export const MAX_OPERATORS = 1000;
export const MAX_MACRO_DEPTH = 500;
export const MAX_ARRAY_LENGTH = 10_000_000;
const MAX_STRING_LENGTH = 64_000_000;
const MAX_OUTPUT_LENGTH = 256_000_000;
/** A step is about one tag, one operand or one array element. */
const MAX_STEPS = 250_000_000;
const STEPS_BETWEEN_CHECKS = 10_000_000;
const MAX_SHARE_OF_HEAP = 0.8;

// Rendering is synchronous, so one meter serves every filter without being handed to each.
const meter = { untilCheck: STEPS_BETWEEN_CHECKS, spent: 0 };

export function exceed(what: string, limit: number, at?: number): never {
  stop(`${what} the limit of ${limit.toLocaleString("en-US")}`, at);
}

function stop(message: string, at?: number): never {
  const fault = new Fault(message, at, "look for a loop or a macro that does not end, or a value that keeps growing");
  fault.fatal = true;
  throw fault;
}

/** Runs one render with a full allowance of steps. */
export function metered<T>(render: () => T): T {
  const { untilCheck, spent } = meter;
  meter.untilCheck = STEPS_BETWEEN_CHECKS;
  meter.spent = 0;
  try {
    return render();
  } finally {
    meter.untilCheck = untilCheck;
    meter.spent = spent;
  }
}

export function spend(steps: number): void {
  if ((meter.untilCheck -= steps) < 0) checkAllowance();
}

function checkAllowance(): void {
  meter.spent += STEPS_BETWEEN_CHECKS - meter.untilCheck;
  meter.untilCheck = STEPS_BETWEEN_CHECKS;
  if (meter.spent > MAX_STEPS) exceed("the template takes more steps than", MAX_STEPS);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few renders get this far
  const heap = (require("node:v8") as typeof V8).getHeapStatistics();
  if (heap.used_heap_size > heap.heap_size_limit * MAX_SHARE_OF_HEAP) stop("the template uses up the memory");
}

export function checkStringLength(length: number): void {
  if (length > MAX_STRING_LENGTH) exceed("a string has more characters than", MAX_STRING_LENGTH);
}

export function checkArrayLength(length: number): void {
  if (length > MAX_ARRAY_LENGTH) exceed("an array has more elements than", MAX_ARRAY_LENGTH);
}

export function checkOutputLength(length: number): void {
  if (length > MAX_OUTPUT_LENGTH) exceed("the output has more characters than", MAX_OUTPUT_LENGTH);
}
