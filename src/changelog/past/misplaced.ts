import { commitIds } from "../../git/file-versions";
import type { History, RawCommit, Tag } from "../../git/history";
import { writerOf } from "../../git/traces";
import type { Change } from "../../history/model";
import { firstLine } from "../../support/text";
import type { Survey } from "../merge";
import { entriesOf, type Entry, parseBody } from "../merge/body";
import type { Section } from "../merge/branches/parts";
import { newestParts, withItemsUnreleased } from "../merge/branches/untangle";
import { indexChanges } from "../merge/change-index";
import { pairAlike, pairByFingerprint, without } from "../merge/pairing";
import { type Addition, readAdditions } from "./additions";
import { tagsBySection, type Tracked } from "./tracked";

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
  survey: Survey,
  tracked: Tracked,
  news: News,
): Promise<string | undefined> {
  if (news.changes.length === 0 && !news.isMerged) return undefined;
  const { outline } = survey;
  const [parts, tags] = [newestParts(outline, tracked.stored.lineEnd), tagsBySection(survey)];
  const sections = [...parts.sections].filter(([, { heading }]) => tags.has(heading));
  const newest = tags.get(sections.at(-1)?.[1].heading);
  if (!newest) return undefined;
  const beside = news.isMerged ? await history.lookUp(await idsBeside(tracked, newest)) : [];
  const additions = [...news.additions, ...(await readAdditions(tracked, beside, outline.rules))];
  const open = [...parts.sections.values()].filter(({ heading }) => !tags.has(heading));
  const adders = addersOf(additions, open);
  const { byNumber } = indexChanges(news.changes);
  const isNumbered = ({ isItem, text }: Entry): boolean => isItem && byNumber(text).length > 0;

  const misplaced = new Map<string, Set<string>>();
  for (const [key, section] of sections) {
    if (adders.size === 0 && byNumber(section.text).length === 0) continue;
    const entries = entriesOf(section.read().body);
    const suspects = entries.filter((entry) => adders.has(entry.hash) || isNumbered(entry));
    if (suspects.length === 0) continue;
    const released = await asReleased(tracked, section, tags.get(section.heading)!);
    if (!released) continue;
    for (const entry of addedSince(released.entries, entries, suspects)) {
      if (!isNumbered(entry) && !(await mayHaveMissed(tracked, adders.get(entry.hash)!, released.commitId))) continue;
      misplaced.set(key, (misplaced.get(key) ?? new Set<string>()).add(entry.hash));
    }
  }
  return misplaced.size === 0 ? undefined : withItemsUnreleased(outline, parts, misplaced, tracked.stored.lineEnd);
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
function addersOf(additions: readonly Addition[], open: readonly Section[]): Map<string, RawCommit> {
  const plain = additions.filter(({ addsRelease }) => !addsRelease);
  const adders = new Map(plain.flatMap(({ commit, items }) => items.map(({ hash }) => [hash, commit] as const)));
  if (adders.size > 0)
    for (const { hash } of open.flatMap((section) => entriesOf(section.read().body))) adders.delete(hash);
  return adders;
}

/** The section in the commit of its tag, or else in the one that wrote it. Some entries below it may come along. */
async function asReleased(
  { place, path, tips, textAt }: Tracked,
  section: Section,
  tag: Tag,
): Promise<{ commitId: string; entries: Entry[] } | undefined> {
  const title = section.heading.landmark.text;
  const sectionIn = async (commitId: string): Promise<{ commitId: string; entries: Entry[] } | undefined> => {
    const text = await textAt(commitId);
    const start = text.indexOf(title);
    if (start < 0) return undefined;
    return { commitId, entries: entriesOf(parseBody(text.slice(start, start + section.text.length * 2), "\n")) };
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
