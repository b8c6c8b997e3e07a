import { type Entry, type Group, isItem } from "./body";
import { fingerprint } from "./marker";

/** What formatters change, and a fingerprint is not blind to. */

const AUTOLINK = /<((?:https?|ftp):\/\/[^\s<>]+|\w[\w.+-]{0,63}@[\w-]+\.[\w.-]+)>/g;
const SELF_LINK = /\[(https?:\/\/[^\s[\]]+)\]\(\1\)/g;
const BARE_ADDRESS = /(?<![<([\w])https?:\/\/[^\s<>()]*[^\s<>().,;:!?]/g;
/** Bounds the search for an entry that has been cut or joined. */
const MOST_LINES = 100;

/**
 * A body whose entries have the fingerprints that they had before a formatter ran, where those are `known`. A change of
 * indent can join one entry to the next, or cut it in two, and that is undone too.
 */
export function unformatted(group: Group, known: ReadonlySet<string>, lost: ReadonlySet<string>): Group {
  if (lost.size === 0) return group;
  const entries: Entry[] = [];
  let run: Entry[] = [];
  for (const entry of [...group.entries, undefined]) {
    if (entry && !known.has(entry.hash)) run.push(entry);
    else {
      for (const own of [...recut(run, lost), ...(entry ? [entry] : [])]) entries.push(own);
      run = [];
    }
  }
  return { ...group, entries, groups: group.groups.map((inner) => unformatted(inner, known, lost)) };
}

function lostFingerprint(text: string, lost: ReadonlySet<string>): string | undefined {
  const bare = text.replace(AUTOLINK, "$1").replace(SELF_LINK, "$1");
  const spellings = new Set([text, bare, bare.replace(BARE_ADDRESS, "<$&>")]);
  return [...spellings].map(fingerprint).find((hash) => lost.has(hash));
}

/** Each entry of the run as it is, unless it and the next few are wholly made of lost ones. */
function recut(run: readonly Entry[], lost: ReadonlySet<string>): Entry[] {
  const entries: Entry[] = [];
  for (let index = 0; index < run.length;) {
    const found = lostFrom(run.slice(index, index + MOST_LINES), lost);
    entries.push(...(found?.entries ?? [run[index]!]));
    index += found?.count ?? 1;
  }
  return entries;
}

function lostFrom(run: readonly Entry[], lost: ReadonlySet<string>): { entries: Entry[]; count: number } | undefined {
  const first = run[0]!;
  const whole = lostFingerprint(first.text, lost);
  if (whole) return { entries: [{ ...first, hash: whole }], count: 1 };
  const entries: Entry[] = [];
  let [gap, text, lineCount] = ["", "", 0];
  for (const [index, entry] of run.entries()) {
    // The next item of a list was never a part of this one.
    if (index > 0 && first.isItem && entry.isItem) return undefined;
    for (const line of (entry.gap + entry.text).split(/(?<=\n)/)) {
      if (++lineCount > MOST_LINES) return undefined;
      if (text === "" && line.trim() === "") gap += line;
      else text += line;
      const hash = line.trim() === "" ? undefined : lostFingerprint(text, lost);
      if (hash === undefined) continue;
      entries.push({ ...first, gap, text, hash, isItem: isItem(text), follows: entries.at(-1)?.hash ?? first.follows });
      [gap, text] = ["", ""];
    }
    if (text === "") return { entries, count: index + 1 };
  }
  return undefined;
}
