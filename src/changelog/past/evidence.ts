import { commitIds } from "../../git/file-versions";
import type { RawCommit } from "../../git/history";
import { writerOf } from "../../git/traces";
import type { Changelog, Needs, Release } from "../../history/model";
import { readHistory } from "../../history/read";
import type { Package } from "../../project/package";
import type { Project } from "../../project/project";
import { rendererOf } from "../../render/render";
import { compareTagNames } from "../../version/version";
import { reparse, type Section, tagsBySection } from "../document";
import { storedMarker } from "../document/open";
import { changeKey } from "../match/changes";
import { type Evidence, NO_EVIDENCE } from "../merge/written";
import type { Repaired } from "../repair";
import { withRewordingsClaimed } from "../repair/doubled";
import { withoutMisplaced } from "../repair/misplaced";
import { readAdditions, readRecentAdditions } from "./additions";
import { type StoredFile, type Tracked, trackedFile, unlessGitIsMissing } from "./tracked";

/** A changelog, with the releases that have been read for it. */
export interface Subject {
  readonly file: StoredFile & Repaired & { readonly pkg: Package };
  readonly changelog: Changelog;
}

export interface Findings extends Repaired {
  readonly evidence: Evidence;
}

/** How many sections, and how many new releases, are looked into. */
const NEWEST = 3;

/** For each changelog, what git knows about its newest lines. `needs` are the facts that its layout shows. */
export async function readEvidence(project: Project, subjects: readonly Subject[], needs?: Needs): Promise<Findings[]> {
  const files = subjects.map(({ file }) =>
    file.document.sections.length > 0 ? trackedFile(project, file) : undefined,
  );
  const candidates = subjects.map((subject, index) => (files[index] ? commitsOfNewReleases(subject) : []));
  // One call for all packages shows that most commits leave their changelog alone.
  const commits = [...new Set(candidates.flat())];
  const changed = await project.history.changedPaths(commits, { under: files.flatMap((file) => file?.path ?? []) });
  const pathsOf = new Map(commits.map((commit, index) => [commit, changed[index]!]));
  const findings: Findings[] = [];
  for (const [index, subject] of subjects.entries()) {
    const tracked = files[index];
    const touching = candidates[index]!.filter((commit) => pathsOf.get(commit)!.includes(tracked!.path));
    const found = tracked && (await unlessGitIsMissing(findingsOf(project, subject, tracked, touching, needs)));
    findings.push(found ?? { document: subject.file.document, repairs: subject.file.repairs, evidence: NO_EVIDENCE });
  }
  return findings;
}

/** Releases that fill a gap in the file are left out. */
function newReleases({ file, changelog }: Subject): Release[] {
  const top = file.document.releases.at(-1)?.name;
  const isNew = ({ tag }: Release): boolean => !tag || top === undefined || compareTagNames(tag.name, top) > 0;
  return changelog.releases.slice(0, NEWEST + 1).filter(isNew);
}

/** Those that have entries, and the merges. */
function commitsOfNewReleases(subject: Subject): RawCommit[] {
  const commits = newReleases(subject).flatMap(({ changes, commits: all }) => [
    ...changes.map(({ commit }) => commit),
    ...all.filter(({ parents }) => parents.length > 1),
  ]);
  return [...new Set(commits)].filter(({ id }) => id !== "");
}

async function findingsOf(
  project: Project,
  subject: Subject,
  tracked: Tracked,
  touching: readonly RawCommit[],
  needs: Needs | undefined,
): Promise<Findings> {
  const { file, changelog } = subject;
  const changes = newReleases(subject).flatMap((release) => release.changes);
  const withEntries = new Set(changes.map(({ commit }) => commit));
  const additions = await readAdditions(
    tracked,
    touching.filter((commit) => withEntries.has(commit)),
    file.document,
  );
  const isMerged = tracked.tips.length > 1 || touching.some(({ parents }) => parents.length > 1);
  const text = await withoutMisplaced(project.history, file.document, tracked, { changes, additions, isMerged });
  const ordered = text === undefined ? file.document : reparse(file.document, text);
  const claimed = await withRewordingsClaimed(project.history, ordered, tracked);
  const document = claimed === undefined ? ordered : reparse(ordered, claimed);
  const moved = `A merge had put unreleased items into a release in ${file.file}. They are unreleased again.`;

  const listed = await readListedReleases(project, { changelog, file: { ...file, document } }, tracked, needs);
  const tags = tagsBySection(document);
  const newest = document.releases.slice(-NEWEST);
  const untagged = newest.slice(newest.findLastIndex((section) => tags.has(section)) + 1);
  const open = document.unreleased && !document.markup.comment ? [document.unreleased] : [];
  const sections = [...open, ...untagged, ...listed.map(({ version }) => document.find(version!)!)];
  const isUnmarked = untagged.length + open.length > 0;
  const recent = isUnmarked ? await readRecentAdditions(project.history, tracked, document) : [];
  const everListed = new Set(recent.flatMap(({ gists }) => [...gists]));
  const added = new Map(additions.map(({ commit, items }) => [commit.id, items]));
  return {
    document,
    repairs: text === undefined ? file.repairs : [...file.repairs, moved],
    evidence: { added, listed, everListed, predates: await readWriters(tracked, sections) },
  };
}

/** The file's newest releases, if the marker remembers commits that are not among the new ones. */
async function readListedReleases(
  project: Project,
  { file: { document, pkg }, changelog }: Subject,
  { tips }: Tracked,
  needs: Needs | undefined,
): Promise<Release[]> {
  const { bodies, claims } = storedMarker(document);
  const tokens = [...bodies.flat(), ...claims];
  const lost = new Set(tokens.flatMap(({ keys }) => keys));
  // The first markers had no keys.
  const isKeyless = tokens.length > 0 && lost.size === 0;
  if (lost.size > 0)
    for (const { changes } of changelog.releases) for (const change of changes) lost.delete(changeKey(change));
  if (lost.size === 0 && !isKeyless) return [];
  const tags = tagsBySection(document);
  const wanted = new Set(document.releases.slice(-NEWEST).flatMap((section) => tags.get(section)?.name ?? []));
  if (wanted.size === 0) return [];
  const [read] = await readHistory(project, {
    packages: [pkg],
    selection: {
      revisions: tips,
      releases: "all",
      skipUnreleased: true,
      wanted: ({ name }) => wanted.has(name),
      needs,
    },
    layoutNeeds: rendererOf(project).then((renderer) => renderer.needs),
  });
  return read!.releases.filter(({ changes }) => isKeyless || changes.some((change) => lost.has(changeKey(change))));
}

/** A title that is not committed yet was written after every commit. */
async function readWriters(
  { place, path, tips }: Tracked,
  sections: readonly Section[],
): Promise<Evidence["predates"]> {
  const later = new Map<string, ReadonlySet<string>>();
  for (const { title } of sections) {
    const writers = await Promise.all(tips.map((tip) => writerOf(place, tip, path, title.text)));
    const writer = writers.find(Boolean);
    later.set(title.text, new Set(writer === undefined ? [] : await commitIds(place, [...tips, `^${writer}`])));
  }
  return (commitId, { title }) => later.get(title.text)?.has(commitId) === false;
}
