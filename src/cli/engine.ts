import "node:child_process";
import { getHeapStatistics, setFlagsFromString } from "node:v8";

const LARGE_HEAP = 32 << 20;
const CHECK_INTERVAL_MS = 50;

/**
 * V8's defaults suit a server, which has time to warm up. docs/performance.md has what each of these flags saves.
 * Node's own modules lose their code cache once a flag has changed, which is why `child_process` is loaded first.
 */
export function tuneEngine(): void {
  // These flags are known to Node 20 and 22. Another V8 could complain of them on standard error.
  if (!/^1[12]\./.test(process.versions.v8)) return;
  setFlagsFromString("--no-regexp-tier-up --no-turbo-inlining --semi-space-growth-factor=1");
  const watch = setInterval(() => {
    if (getHeapStatistics().used_heap_size < LARGE_HEAP) return;
    setFlagsFromString("--semi-space-growth-factor=4");
    clearInterval(watch);
  }, CHECK_INTERVAL_MS).unref();
}
