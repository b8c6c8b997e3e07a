const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Once a release has started, Ctrl-C must not end the process before that is undone. */
export async function surviving<Result>(work: (onStart: () => AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  try {
    return await work(() => {
      for (const name of INTERRUPTS) process.on(name, abort);
      return controller.signal;
    });
  } finally {
    for (const name of INTERRUPTS) process.off(name, abort);
  }
}
