import "node:child_process";
import { getHeapStatistics, setFlagsFromString } from "node:v8";

const MEBIBYTE = 1 << 20;
const CHECK_INTERVAL_MS = 50;

/** Each of V8's defaults, with the size of the heap from which it pays. */
const STAGES = [
  { off: "--semi-space-growth-factor=1", on: "--semi-space-growth-factor=4", from: 24 * MEBIBYTE },
  { off: "--no-turbofan", on: "--turbofan", from: 96 * MEBIBYTE },
];

/**
 * V8's defaults suit a server. Most histories are done with before a large nursery or the optimising compiler pays
 * off, and the compiler takes a core from git. Node's own modules lose their code cache once a flag has changed, which
 * is why `child_process` is loaded first.
 */
export function tuneEngine(): void {
  // These flags are known to Node 20 and 22. Another V8 could complain of them on standard error.
  if (!/^1[12]\./.test(process.versions.v8)) return;
  const waiting = [...STAGES];
  for (const { off } of waiting) setFlagsFromString(off);
  setInterval(() => {
    const { used_heap_size: used } = getHeapStatistics();
    while (waiting[0] && used >= waiting[0].from) setFlagsFromString(waiting.shift()!.on);
  }, CHECK_INTERVAL_MS).unref();
}
