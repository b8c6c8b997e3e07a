import type { History, RawCommit } from "../git/history";

/** Fewer commits are not worth a process of their own. */
const SMALLEST_BATCH = 900;

const byHistory = new WeakMap<History, ChangedPaths>();

/** The files that commits change. Each is diffed once, for however many packages and readings. */
class ChangedPaths {
  private readonly known = new Map<string, readonly string[]>();
  private expected: RawCommit[] = [];
  private running: Promise<void> | undefined;

  constructor(private readonly history: History) {}

  /** Has git diff commits that will probably be asked for, while the caller goes on. */
  readAhead(commits: readonly RawCommit[]): void {
    for (const commit of commits) this.expected.push(commit);
    if (this.running || this.expected.length < SMALLEST_BATCH) return;
    // If a commit that fails here is asked for, it fails again.
    this.running = this.diff(this.expected.splice(0))
      .catch(() => {})
      .finally(() => (this.running = undefined));
  }

  /** By commit id, the paths of at least these commits. */
  async read(commits: readonly RawCommit[]): Promise<ReadonlyMap<string, readonly string[]>> {
    this.expected = [];
    await this.running;
    await this.diff(commits);
    return this.known;
  }

  private async diff(commits: readonly RawCommit[]): Promise<void> {
    const unknown = commits.filter(({ id }) => !this.known.has(id));
    const changed = unknown.length > 0 ? await this.history.changedPaths(unknown) : [];
    unknown.forEach(({ id }, index) => this.known.set(id, changed[index]!));
  }
}

export function changedPathsOf(history: History): ChangedPaths {
  if (!byHistory.has(history)) byHistory.set(history, new ChangedPaths(history));
  return byHistory.get(history)!;
}
