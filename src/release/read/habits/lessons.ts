import type { Compared, History, RawCommit } from "../../../git/history";
import { firstLine } from "../../../support/text";
import type { VersionTag } from "../../../version/series";
import { compareVersions, type Version } from "../../../version/version";
import { speaksOfRelease } from "./words";

/** A release to learn from. */
export interface Lesson {
  readonly tag: VersionTag;
  /** The releases before it, from the highest. */
  readonly older: readonly VersionTag[];
  /** The tagged commit and its first parents, from the newest: one of them has usually set the version. */
  readonly commits: readonly NearCommit[];
  /** The files that differ from the release before. */
  readonly changed: readonly string[];
}

export interface NearCommit {
  readonly id: string;
  readonly parent: string | undefined;
  readonly time: number;
  /** For a merge, that of the commit that it merged. */
  readonly summary: string;
  /** It may bring much other work, so the commits that it merged speak for themselves. */
  readonly isMerge: boolean;
  /** It says that it releases, or that it sets the version. */
  readonly saysRelease: boolean;
  readonly paths: readonly string[];
}

/** The package whose habits are asked for. */
export interface Learner {
  /** Whether a file can have one of its version lines. */
  readonly isOwn: (file: string) => boolean;
  /** Set if a line of another file counts too, where a release's commit changed it and it has this name. */
  readonly mentionedAs?: string;
  /** Its releases, up to the last. */
  readonly tags: readonly VersionTag[];
  /** What the package and its repository are called. */
  readonly names: readonly string[];
  /** The first commits after the last release, from the oldest. */
  readonly following: readonly RawCommit[];
}

export interface Lessons {
  /** From the last release backwards. */
  readonly lessons: readonly Lesson[];
  readonly following: readonly NearCommit[];
  /** The files that have changed since the last release. */
  readonly changedSince: readonly string[];
}

/** How far before its tag a version may have been set: by any commit, and by one that says so. */
const [SHORTLY_BEFORE, COMMITS_BEFORE_TAG] = [10, 30];
/** How many of a merged branch's last commits are looked at. */
const MERGED_COMMITS = 6;
/** A habit older than this many releases may have been given up unseen. */
const RECENT_RELEASES = 30;

type Chosen = Pick<Lesson, "tag" | "older">;

/** Git is asked for all packages at once, and for nothing but a few commits and their trees. */
export async function readLessons(history: History, head: string, learners: readonly Learner[]): Promise<Lessons[]> {
  const chosen = learners.map(({ tags }) => chooseReleases(tags));
  const targets = new Set(chosen.flat().map(({ tag }) => tag.target));
  const steps = Array.from({ length: COMMITS_BEFORE_TAG }, (_, step) => step);
  const revisions = [...targets].flatMap((id) =>
    steps.flatMap((step) => [
      `${id}~${step}`,
      ...steps.slice(0, step < SHORTLY_BEFORE ? MERGED_COMMITS : 1).map((back) => `${id}~${step}^2~${back}`),
    ]),
  );
  const merged = learners.flatMap(({ following }) => following.flatMap(({ parents }) => parents.slice(1, 2)));
  const known = new Map((await history.lookUp([...revisions, ...merged])).map((commit) => [commit.id, commit]));
  const diffs = differences(history);
  const near = async (commit: RawCommit, { names }: Learner): Promise<NearCommit> => {
    const { id, parents, committer, message } = commit;
    const own = firstLine(message);
    const brought = known.get(parents[1] ?? "");
    const summary = brought ? firstLine(brought.message) : own;
    const isMerge = parents.length > 1;
    const saysRelease = !isMerge && speaksOfRelease(own, names);
    return {
      id,
      parent: parents[0],
      time: committer.time,
      summary,
      isMerge,
      saysRelease,
      paths: await diffs(parents[0], id),
    };
  };
  const lessonOf = async ({ tag, older }: Chosen, learner: Learner): Promise<Lesson> => {
    const mayHaveSet = ({ message }: RawCommit, index: number): boolean =>
      index < SHORTLY_BEFORE ||
      (message.includes(tag.version.core) && speaksOfRelease(firstLine(message), learner.names));
    const line = commitsBefore(tag, older, known);
    const ends = new Set([...line.flatMap(({ parents }) => parents.slice(0, 1)), ...older.map(({ target }) => target)]);
    const mergedBy = ({ parents }: RawCommit): RawCommit[] => {
      const branch: RawCommit[] = [];
      for (
        let next = known.get(parents[1] ?? "");
        next && !ends.has(next.id) && branch.length < MERGED_COMMITS;
        next = known.get(next.parents[0] ?? "")
      )
        branch.push(next);
      return branch.filter(({ message }) => speaksOfRelease(firstLine(message), learner.names));
    };
    const commits = Promise.all(
      line
        .filter(mayHaveSet)
        .flatMap((commit) => [...mergedBy(commit), commit])
        .map((commit) => near(commit, learner)),
    );
    const [changed, nearCommits] = await Promise.all([diffs(older[0]?.target, tag.target), commits]);
    return { tag, older, commits: nearCommits, changed };
  };
  return Promise.all(
    learners.map(async (learner, index): Promise<Lessons> => {
      const releases = chosen[index]!.filter(({ tag }) => known.has(tag.target));
      const last = releases[0]?.tag;
      if (!last || last !== chosen[index]![0]!.tag) return { lessons: [], following: [], changedSince: [] };
      const [lessons, following, changedSince] = await Promise.all([
        Promise.all(releases.map((release) => lessonOf(release, learner))),
        Promise.all(learner.following.map((commit) => near(commit, learner))),
        diffs(last.target, head),
      ]);
      return { lessons, following, changedSince };
    }),
  );
}

/**
 * The last two releases, and the last of each kind that these may not show: a line that says `1.4` changes only with a
 * minor release, and some lines change only with a stable one.
 */
export function chooseReleases(tags: readonly VersionTag[]): Chosen[] {
  const sorted = tags.toSorted((a, b) => compareVersions(b.version, a.version));
  const all = sorted.filter(({ version }, index) => index === 0 || differs(version, sorted[index - 1]!.version));
  const recent = all.slice(0, RECENT_RELEASES + 1);
  const stable = recent.filter(({ version }) => version.prerelease === "");
  const lastChange = (series: readonly VersionTag[], width: number): VersionTag | undefined => {
    const numbers = (tag: VersionTag): string => tag.version.numbers.slice(0, width).join();
    return series.find((tag, index) => index + 1 < series.length && numbers(tag) !== numbers(series[index + 1]!));
  };
  const wanted = new Set([
    ...recent.slice(0, 2),
    stable[0],
    recent.find(({ version }) => version.prerelease !== ""),
    lastChange(recent, Infinity),
    lastChange(recent, 2),
    lastChange(stable, 2),
  ]);
  return recent.flatMap((tag, index) => (wanted.has(tag) ? { tag, older: all.slice(index + 1) } : []));
}

function differs(a: Version, b: Version): boolean {
  return compareVersions(a, b) !== 0 || a.build !== b.build;
}

function commitsBefore(tag: VersionTag, older: readonly VersionTag[], known: Map<string, RawCommit>): RawCommit[] {
  const ends = new Set(older.slice(0, RECENT_RELEASES).map(({ target }) => target));
  const commits = [known.get(tag.target)!];
  for (let next; commits.length < COMMITS_BEFORE_TAG; commits.push(next)) {
    next = known.get(commits.at(-1)!.parents[0] ?? "");
    if (!next || ends.has(next.id)) break;
  }
  return commits;
}

/** The differences that are asked for at the same time come from one process. With nothing before, there are none. */
function differences(history: History): (from: string | undefined, to: string) => Promise<string[]> {
  const pairs = new Map<string, Compared>();
  let answers: Promise<Map<string, string[]>> | undefined;
  const ask = async (): Promise<Map<string, string[]>> => {
    await new Promise(setImmediate);
    const paths = await history.changedPaths([...pairs.values()]);
    return new Map([...pairs.keys()].map((key, index) => [key, paths[index]!]));
  };
  return async (from, to) => {
    if (from === undefined || from === to) return [];
    pairs.set(`${from} ${to}`, { id: to, parents: [from] });
    return (await (answers ??= ask())).get(`${from} ${to}`)!;
  };
}
