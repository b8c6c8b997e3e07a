import type { Change } from "../../history/model";
import { referencesOf } from "../../history/references";
import { groupBy } from "../../support/collections";
import { remembering } from "../../support/lazily";
import { firstLine } from "../../support/text";
import { entriesOf, type Entry, type Group, mapEntries } from "../document/body";
import { indexChanges } from "./changes";
import { shownWords, wordsOf } from "./pairing";

/** The changes whose description ends at this word, and the words that may follow. */
interface WordTree {
  readonly changes: Change[];
  readonly next: Map<string, WordTree>;
}

/** What a layout may put before the description, such as a type, a ticket or an id. */
const LEADING_WORDS = 12;
const LONGEST_DESCRIPTION = 40;

/** A template gives only text, so ids, numbers and words must tell which changes its items say. */
export function withGuessedChanges(body: Group, changes: readonly Change[]): Group {
  const index = indexChanges(changes);
  const found = new Map<Entry, readonly Change[]>();
  const described: { entry: Entry; same: readonly Change[] }[] = [];
  const inBoth = intersector();
  let tree: WordTree | undefined;
  for (const entry of entriesOf(body).filter(({ isItem }) => isItem)) {
    const line = firstLine(entry.text);
    const byId = index.byId(line);
    // Only a revert is likely to name another commit of its release.
    if (byId.length === 1 && !/revert/i.test(line)) {
      found.set(entry, byId);
      continue;
    }
    const named = byId.length > 0 ? byId : index.byNumber(line);
    const same = longestDescription((tree ??= wordTreeOf(changes)), shownWords(line));
    const both = inBoth(named, same);
    if (both.length > 0 || same.length === 0) found.set(entry, both.length > 0 ? both : named);
    else described.push({ entry, same });
  }
  // Changes that say the same have a line each, or share one.
  const taken = new Set([...new Set(found.values())].flat());
  for (const [same, lines] of groupBy(described, (line) => line.same)) {
    const free = same.filter((change) => !taken.has(change));
    const isOneEach = lines.length > 1 && free.length > 1;
    lines.forEach(({ entry }, at) => {
      found.set(entry, isOneEach ? [free[at % free.length]!] : free.length > 0 ? free : same.slice(0, 1));
    });
  }
  return mapEntries(body, (entry) => [found.has(entry) ? { ...entry, changes: found.get(entry) } : entry]);
}

/** Gives the changes of the first list that the second has too, in a time that goes by the shorter one. */
function intersector(): (first: readonly Change[], second: readonly Change[]) => Change[] {
  const placesIn = remembering((list: readonly Change[]) => new Map(list.map((change, place) => [change, place])));
  return (first, second) => {
    if (first.length <= second.length) return first.filter((change) => placesIn(second).has(change));
    const places = placesIn(first);
    return second.filter((change) => places.has(change)).sort((a, b) => places.get(a)! - places.get(b)!);
  };
}

function wordTreeOf(changes: readonly Change[]): WordTree {
  const root: WordTree = { changes: [], next: new Map() };
  for (const change of changes) {
    const words = wordsOf(firstLine(referencesOf(change).description)).slice(0, LONGEST_DESCRIPTION);
    const scope = wordsOf(change.message.scope ?? "");
    for (const wording of scope.length > 0 ? [words, [...scope, ...words]] : [words]) {
      let node = root;
      for (const word of wording) {
        if (!node.next.has(word)) node.next.set(word, { changes: [], next: new Map() });
        node = node.next.get(word)!;
      }
      node.changes.push(change);
    }
  }
  return root;
}

function longestDescription(root: WordTree, words: readonly string[]): readonly Change[] {
  let best = { length: 0, changes: [] as readonly Change[] };
  for (let start = 0; start < Math.min(words.length, LEADING_WORDS); start++) {
    let node = root.next.get(words[start]!);
    for (let length = 1; node; node = node.next.get(words[start + length++]!)) {
      if (node.changes.length > 0 && length > best.length) best = { length, changes: node.changes };
    }
  }
  return best.changes;
}
