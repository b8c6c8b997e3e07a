import type { CommitRules } from "../../config/settings";
import { type Forge, FORGES } from "../../forge/adapters";
import type { ForgeCommit, ForgeFacts } from "../../forge/model";
import type { RawCommit } from "../../git/history";
import { commitView, contributorView, type Facts } from "../../history/commit-view";
import type { Change, Changelog, Link, Release, ReleaseMark } from "../../history/model";
import { tidied } from "../../history/processing";
import { listedOrder } from "../../history/release";
import { grammarOf } from "../../message/grammars";
import { plainMessage } from "../../message/grammars/plain";
import { NONE } from "../../message/model";
import { groupBy } from "../../support/collections";
import { compareText } from "../../support/text";
import type { ValueRecord } from "../../tera/value";

export interface ViewOptions {
  readonly rules: CommitRules;
  readonly now: number;
  readonly rendersEmpty: boolean;
  /** Whether anything can read a field of this name. The costly ones are left out otherwise. */
  wants(name: string): boolean;
}

/** A release that git-cliff would render. Its view is made on demand, so that only one need be in memory. */
export interface Shown {
  readonly release: Release;
  view(): ValueRecord;
}

const DAY = 86_400;
const NO_CONTRIBUTORS = { contributors: NONE };

/** The order of these keys is that of git-cliff's JSON. */
const BLANK_RELEASE: ValueRecord = {
  version: null,
  message: null,
  commits: NONE,
  commit_id: null,
  timestamp: null,
  previous: null,
  repository: null,
  commit_range: null,
  submodule_commits: {},
  statistics: null,
  extra: null,
  bump_type: null,
  ...Object.fromEntries(FORGES.map((forge) => [forge, NO_CONTRIBUTORS])),
};

export function shownReleases(changelog: Changelog, options: ViewOptions): Shown[] {
  const repositories = groupBy(changelog.releases, ({ repository }) => repository).values();
  return [...repositories].flatMap((releases) => shownOfRepository(releases, changelog, options));
}

function shownOfRepository(releases: readonly Release[], facts: Facts, options: ViewOptions): Shown[] {
  const tagged = new Map(releases.flatMap((release) => (release.tag ? [[release.tag.name, release]] : [])));
  const isAlone = releases.every((release) => !release.tag || release.commits.length === 0);
  /** The nearest earlier release that the filters leave a commit, or else the mark of the one before. */
  const before = (release: Release): Release | ReleaseMark | undefined => {
    if (release.skippedBefore) return release.skippedBefore;
    let mark = release.previous;
    for (let found; mark && (found = tagged.get(mark.version)); mark = found.previous) {
      if (found.commits.length > 0) return found;
    }
    return release.previous && { ...release.previous, isBelowRange: mark === undefined || mark.isBelowRange };
  };
  const shown = releases.filter((release) => {
    if (release.given || release.changes.length > 0) return true;
    if (!options.rendersEmpty || (release.commits.length === 0 && (release.tag || !isAlone))) return false;
    const earlier = before(release);
    return earlier ? !("changes" in earlier) && earlier.isBelowRange : isTagged(release);
  });
  // git-cliff links a release across a skipped one, and in doing so cuts the older one's own link.
  const unlinked = new Set<Release | undefined>();
  shown.forEach((release, index) => {
    if (release.skippedBefore && !unlinked.has(release)) unlinked.add(shown[index + 1]);
  });
  const previousOf = (release: Release, next: Release | undefined): ValueRecord | null => {
    if (unlinked.has(release)) return null;
    if (release.skippedBefore) return next ? releaseView(next, before(next)?.time, facts, options) : null;
    const earlier = before(release);
    if (!earlier) return isTagged(release) ? BLANK_RELEASE : null;
    return "changes" in earlier ? unprocessedView(earlier, facts, options) : markView(earlier);
  };
  return shown.map((release, index) => ({
    release,
    view: () => ({
      ...releaseView(release, before(release)?.time, facts, options),
      previous: options.wants("previous") ? previousOf(release, shown[index + 1]) : null,
      ...(release.given as ValueRecord | undefined),
    }),
  }));
}

/** `--tag` acts as a tag on the newest commit, while `--bump` only names the release afterwards. */
function isTagged({ version, isBumped, commits }: Release): boolean {
  return version !== undefined && !isBumped && commits.length > 0;
}

function markView({ version, commitId, time }: ReleaseMark): ValueRecord {
  return { ...BLANK_RELEASE, version, commit_id: commitId, timestamp: time };
}

function identityView({ version, annotation, tag, commitId, commits, time, repository }: Release): ValueRecord {
  return {
    ...BLANK_RELEASE,
    version: version ?? null,
    message: annotation?.message.trim() ?? null,
    commit_id: (tag ? commitId : commits[0]?.id) ?? null,
    timestamp: time ?? null,
    repository: (commits.length > 0 ? repository : undefined) ?? null,
  };
}

/** git-cliff copies `previous` before any rule has run, or any forge has been asked. */
function unprocessedView(release: Release, { statistics }: Facts, { wants }: ViewOptions): ValueRecord {
  const view = (commit: RawCommit): ValueRecord => {
    const text = tidied(commit.message);
    return commitView({ commit, text, message: plainMessage(text) }, { statistics });
  };
  return {
    ...identityView(release),
    commits: wants("previous.commits") ? release.commits.toReversed().map(view) : NONE,
  };
}

function releaseView(release: Release, since: number | undefined, facts: Facts, options: ViewOptions): ValueRecord {
  const viewsOf = (changes: readonly Change[]): ValueRecord[] => changes.map((change) => commitView(change, facts));
  const listed = listedOrder(release, options.rules);
  const [from, to] = options.rules.oldestFirst ? [listed[0], listed.at(-1)] : [listed.at(-1), listed[0]];
  const forges = facts.forgeFacts?.map((known): [Forge, ValueRecord] => [
    known.forge,
    { contributors: contributorViews(release, known) },
  ]);
  return {
    ...identityView(release),
    commits: viewsOf(release.changes),
    commit_range: from && to ? { from: from.id, to: to.id } : null,
    submodule_commits: Object.fromEntries([...(release.submodules ?? [])].map(([path, list]) => [path, viewsOf(list)])),
    statistics: options.wants("statistics") ? statisticsView(release, since, options.now) : null,
    bump_type: release.bump ?? null,
    ...Object.fromEntries(forges ?? []),
  };
}

/** Each person once, with the pull request of their newest commit, whether that has an entry or not. */
export function contributorViews({ commits }: Release, facts: ForgeFacts): ValueRecord[] {
  const known = commits.flatMap(({ id }) => facts.commits.get(id) ?? []);
  const ids = new Set(commits.map(({ id }) => id));
  const numbersOf = (list: readonly ForgeCommit[]): number[] => [
    ...new Set(list.flatMap(({ pullRequest }) => pullRequest?.number ?? [])),
  ];
  return [...groupBy(known, ({ username }) => username)].map(([username, own]) => ({
    ...contributorView(own[0]!),
    pr_author: null,
    pr_numbers: numbersOf(own).sort((a, b) => a - b),
    is_first_time: ids.has(facts.firstCommits.get(username ?? "") ?? ""),
  }));
}

function statisticsView({ changes, time }: Release, since: number | undefined, now: number): ValueRecord {
  const dayOf = (seconds: number): number => Math.floor(seconds / DAY);
  const days = changes.map(({ commit }) => dayOf(commit.committer.time)).sort((a, b) => a - b);
  const links = groupBy(
    changes.flatMap((change): readonly Link[] => change.links ?? NONE),
    ({ text, href }) => `${text}\0${href}`,
  );
  return {
    commit_count: changes.length,
    commits_timespan: days.length > 1 ? days.at(-1)! - days[0]! : undefined,
    conventional_commit_count: changes.filter(({ message }) => grammarOf(message).isConvention).length,
    links: [...links.values()]
      .map((same) => ({ ...same[0]!, count: same.length }))
      .sort((a, b) => b.count - a.count || compareText(a.text, b.text) || compareText(a.href, b.href)),
    days_passed_since_last_release: since === undefined ? undefined : dayOf(time ?? now) - dayOf(since),
  };
}
