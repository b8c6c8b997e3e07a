import { commitIds } from "../../git/file-versions";
import type { History, RawCommit, Tag } from "../../git/history";
import { writerOf } from "../../git/traces";
import type { Change } from "../../history/model";
import { lazily } from "../../support/lazily";
import { firstLine } from "../../support/text";
import { type Document, type Section, tagsBySection } from "../document";
import { entriesOf, type Entry, parseBody } from "../document/body";
import { bodyOf } from "../document/open";
import { indexChanges } from "../match/changes";
import { pairAlike, pairByFingerprint, without } from "../match/pairing";
import { type Addition, readAdditions, readRecentAdditions } from "../past/additions";
import type { Tracked } from "../past/tracked";
import { newestSections, withItemsUnreleased } from "./tangle";

/** What has happened since the file's newest release. */
export interface News {
  readonly changes: readonly Change[];
  /** What their commits added to the file. */
  readonly additions: readonly Addition[];
  /** Whether a merge has changed the file. */
  readonly isMerged: boolean;
}

/**
 * Git merges a branch's hand-written item without a conflict when the lines around it have become a release meanwhile.
 * This gives the text with such items back in the unreleased section.
 */
export async function withoutMisplaced(
  history: History,
  document: Document,
  tracked: Tracked,
  news: News,
): Promise<string | undefined> {
  if (news.changes.length === 0 && !news.isMerged) return undefined;
  const tags = tagsBySection(document);
  const sections = newestSections(document).filter((section) => tags.has(section));
  const newest = tags.get(sections.at(-1));
  if (!newest) return undefined;
  const additionsOf = async (ids: readonly string[]): Promise<Addition[]> =>
    readAdditions(tracked, await history.lookUp(ids), document);
  const additions = [...news.additions, ...(news.isMerged ? await additionsOf(await idsBeside(tracked, newest)) : [])];
  const untagged = additions.length > 0 ? without(newestSections(document), sections) : [];
  const adders = addersOf(
    additions,
    untagged.flatMap((section) => entriesOf(bodyOf(document, section))),
  );
  const { byNumber } = indexChanges(news.changes);
  const isNumbered = ({ isItem, text }: Entry): boolean => isItem && byNumber(text).length > 0;
  // These include the commits that change nothing else, and so have no entry.
  const allAdders = lazily(async () => addersOf(await readRecentAdditions(history, tracked, document), []));

  const misplaced = new Map<Section, Set<string>>();
  for (const section of sections) {
    if (adders.size === 0 && byNumber(section.body).length === 0) continue;
    const entries = entriesOf(bodyOf(document, section));
    const suspects = entries.filter((entry) => adders.has(entry.hash) || isNumbered(entry));
    const released = suspects.length > 0 && (await asReleased(tracked, document, section, tags.get(section)!));
    if (!released) continue;
    for (const entry of addedSince(released.entries, entries, suspects)) {
      const named = isNumbered(entry) ? byNumber(entry.text) : [];
      const adder = adders.get(entry.hash) ?? (await allAdders()).get(entry.hash);
      if (await isNote(tracked, adder, named, released.commitId)) continue;
      misplaced.set(section, (misplaced.get(section) ?? new Set<string>()).add(entry.hash));
    }
  }
  return misplaced.size === 0 ? undefined : withItemsUnreleased(document, misplaced);
}

/** Whether an item was meant for the release that it is in, as a known fault is that names the fix to come. */
async function isNote(
  tracked: Tracked,
  adder: RawCommit | undefined,
  named: readonly Change[],
  releaseId: string,
): Promise<boolean> {
  if (named.length === 0) return !(await mayHaveMissed(tracked, adder!, releaseId));
  if (!adder || named.some(({ commit, merged = [] }) => [commit, ...merged].some(({ id }) => id === adder.id)))
    return false;
  const hasRelease = (await commitIds(tracked.place, ["-1", releaseId, `^${adder.id}`])).length === 0;
  return hasRelease && named.every(({ commit }) => adder.committer.time < commit.committer.time);
}

/** The commits that changed the file on branches which did not have the tag yet. */
async function idsBeside({ place, path, tips }: Tracked, { target }: Tag): Promise<string[]> {
  const range = [...tips, `^${target}`];
  const [changing, descendants] = await Promise.all([
    commitIds(place, ["--no-merges", ...range], path),
    commitIds(place, ["--ancestry-path", ...range]),
  ]);
  return without(changing, descendants);
}

/** By fingerprint, the commit that added each item which is in none of the open sections. */
function addersOf(additions: readonly Addition[], open: readonly Entry[]): Map<string, RawCommit> {
  const plain = additions.filter(({ addsRelease }) => !addsRelease);
  const adders = new Map(plain.flatMap(({ commit, items }) => items.map(({ hash }) => [hash, commit] as const)));
  for (const { hash } of open) adders.delete(hash);
  return adders;
}

/** The section in the commit of its tag, or else in the one that wrote it. Some entries below it may come along. */
async function asReleased(
  { place, path, tips, textAt }: Tracked,
  { markup }: Document,
  section: Section,
  tag: Tag,
): Promise<{ commitId: string; entries: Entry[] } | undefined> {
  const title = section.title.text;
  const sectionIn = async (commitId: string): Promise<{ commitId: string; entries: Entry[] } | undefined> => {
    const text = await textAt(commitId);
    const start = text.indexOf(title);
    if (start < 0) return undefined;
    return {
      commitId,
      entries: entriesOf(parseBody(text.slice(start, start + (section.head.length + section.body.length) * 2), markup)),
    };
  };
  const tagged = await sectionIn(tag.target);
  if (tagged) return tagged;
  const writer = (await Promise.all(tips.map((tip) => writerOf(place, tip, path, title)))).find(Boolean);
  return writer === undefined ? undefined : sectionIn(writer);
}

/** The suspects that were not there before, in any wording. */
function addedSince(before: readonly Entry[], now: readonly Entry[], suspects: readonly Entry[]): Entry[] {
  const kept = pairByFingerprint(now, before);
  const unknown = without(suspects, kept.keys());
  return without(unknown, pairAlike(unknown, without(before, kept.values())).keys());
}

/** A commit that has been rebased or squashed onto the release no longer shows whether its author saw it. */
async function mayHaveMissed({ place }: Tracked, commit: RawCommit, releaseId: string): Promise<boolean> {
  if (commit.author.time !== commit.committer.time || /\([#!]\d+\)$/.test(firstLine(commit.message))) return true;
  return (await commitIds(place, ["-1", releaseId, `^${commit.id}`])).length > 0;
}
