import { getHeapStatistics, setFlagsFromString } from "node:v8";

const LARGE_RUN_BYTES = 96 << 20;
const CHECK_INTERVAL_MS = 20;

/** The flags hold for the whole process. */
let isTuned = false;

/**
 * V8's defaults suit a server. Most runs end before a large nursery, inlined code or the second compiling of a pattern
 * has paid off. docs/performance.md has what each flag saves.
 */
export function tuneEngine({ needsCrypto = true } = {}): void {
  // These flags are known to Node 20 and 22. Another V8 could complain of them on standard error.
  if (isTuned || !/^1[12]\./.test(process.versions.v8)) return;
  isTuned = true;
  // Node's own modules lose their code cache once a flag has changed, so those that the run will need come first.
  /* eslint-disable @typescript-eslint/no-require-imports -- the bundler drops an import that names nothing */
  require("node:child_process");
  require("node:os");
  if (needsCrypto) require("node:crypto");
  /* eslint-enable @typescript-eslint/no-require-imports */
  // `--no-regexp-tier-up` would crash on a pattern that has run already.
  setFlagsFromString("--regexp-tier-up-ticks=0 --no-turbo-inlining --semi-space-growth-factor=1");
  const watch = setInterval(() => {
    const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
    if (heap + buffers < LARGE_RUN_BYTES) return;
    setFlagsFromString("--semi-space-growth-factor=4");
    clearInterval(watch);
  }, CHECK_INTERVAL_MS).unref();
}
