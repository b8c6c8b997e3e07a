import type { Change } from "../../history/model";
import type { Markup } from "../formats";
import { endOfLine, withLineEnd } from "../formats/text";
import { fingerprint, isMarker } from "./marker";

/** A list item with all that is indented under it, a code block, a comment, or a line of other text. */
export interface Entry {
  /** The blank lines above it. */
  readonly gap: string;
  readonly text: string;
  readonly hash: string;
  /** The fingerprint of the entry above it, to which its gap refers. */
  readonly follows: string | undefined;
  /** The key of its group. */
  readonly group: string;
  readonly isItem: boolean;
  /** Of a generated item, the changes that it says, where that has been worked out. */
  readonly changes?: readonly Change[];
}

/** A sub-heading with what stands under it. The body of a section is a group with no heading. */
export interface Group {
  readonly gap: string;
  readonly heading: string;
  readonly level: number;
  /** The fingerprint of its heading and of those that it stands under. */
  readonly key: string;
  readonly entries: readonly Entry[];
  readonly groups: readonly Group[];
}

interface OpenGroup extends Group {
  readonly path: string;
  readonly entries: Entry[];
  readonly groups: Group[];
}

interface Block {
  readonly gap: string;
  text: string;
  readonly heading: { readonly level: number; readonly text: string } | undefined;
}

const ITEM = /^\s*(?:[-*+•]|\d{1,9}[.)])[ \t]/;

/** Some files have a line such as `**Bugfixes**` or `Bug fixes:` where others have a sub-heading. */
const LABEL = /^(?:(\*\*|__)[^\n]{1,60}\1:?|[^\s<>#|][^\n.]{0,60}:)\s*$/;
/** Below every heading. */
export const LABEL_LEVEL = 7;

/** What people keep under the heading from one release to the next: a form to fill in, or a word that nothing is new. */
const STANDING_LINE =
  /^(?:[-*+] +)?[_*(]*(?:\\?\[[^\]\n]*\]|(?:none|nothing(?: changed| new| here)?|no (?:unreleased |new )?changes)(?: yet| so far| since [\w .]{1,30})?|(?:add )?your (?:contribution|change)s? here|[-*+]|\[[^\]\n]*\]\(\S*\.\.\.?(?:HEAD|main|master)\)|n\/a|tb[ad]|todo|\.\.\.|unreleased changes\..{0,80})[_*).!]*$/i;

export const EMPTY_BODY: Group = { gap: "", heading: "", level: 0, key: "", entries: [], groups: [] };

export function isItem(text: string): boolean {
  return ITEM.test(text);
}

export function isStandingLine({ text }: Entry): boolean {
  return STANDING_LINE.test(text.trim());
}

/** Markers are left out. A label above a list makes a group, and so does one that is among the `remembered`. */
export function parseBody(text: string, markup: Markup, remembered?: ReadonlySet<string>): Group {
  const body = byHeadings(text, markup);
  const isLabel = ({ isItem, text: line, hash }: Entry, next: Entry | undefined): boolean =>
    !isItem && LABEL.test(line) && (!!next?.isItem || !!remembered?.has(`#${hash}`));
  const entries: Entry[] = [];
  const labelled: (Group & { readonly entries: Entry[] })[] = [];
  body.entries.forEach((entry, index) => {
    const group = labelled.at(-1);
    const { gap, text: heading, hash: key } = entry;
    if (isLabel(entry, body.entries[index + 1]))
      labelled.push({ gap, heading, level: LABEL_LEVEL, key, entries: [], groups: [] });
    else if (!group) entries.push(entry);
    else group.entries.push({ ...entry, group: group.key, follows: group.entries.at(-1)?.hash });
  });
  return labelled.length === 0 ? body : { ...body, entries, groups: [...labelled, ...body.groups] };
}

function byHeadings(text: string, markup: Markup): Group {
  const open: OpenGroup[] = [{ ...EMPTY_BODY, path: "", entries: [], groups: [] }];
  for (const { gap, text: own, heading } of blocksOf(withLineEnd(text, markup.lineEnd), markup)) {
    while (heading && open.at(-1)!.level >= heading.level) open.pop();
    const parent = open.at(-1)!;
    if (heading) {
      const path = parent.level === 0 ? heading.text : `${parent.path}/${heading.text}`;
      const group = { gap, heading: own, key: fingerprint(path), level: heading.level, path, entries: [], groups: [] };
      parent.groups.push(group);
      open.push(group);
    } else {
      const follows = parent.entries.at(-1)?.hash;
      parent.entries.push({ gap, text: own, hash: fingerprint(own), follows, group: parent.key, isItem: isItem(own) });
    }
  }
  return open[0]!;
}

function blocksOf(text: string, markup: Markup): Block[] {
  const landmarks = new Map(markup.scan(text).map((landmark) => [landmark.start, landmark]));
  const blocks: Block[] = [];
  let gap = "";
  let opening = "";
  for (let start = 0, end; start < text.length; start = end) {
    const landmark = landmarks.get(start);
    end = landmark?.end ?? endOfLine(text, start);
    const lines = text.slice(start, end);
    const last = blocks.at(-1);
    if (lines.trim() === "") gap += lines;
    else if (landmark?.kind === "comment" && isMarker(landmark.text)) {
      // What a person wrote right after it on the same line is theirs.
      const rest = lines.split("-->").slice(1).join("-->");
      if (rest.trim() !== "") blocks.push({ gap, text: rest.trimStart(), heading: undefined });
      gap = "";
    } else {
      if (last && !last.heading && !landmark && continues(opening, lines)) last.text += gap + lines;
      else {
        blocks.push({ gap, text: lines, heading: landmark?.kind === "heading" ? landmark : undefined });
        opening = lines;
      }
      gap = "";
    }
  }
  return blocks;
}

/** Whether a line belongs to the entry that `opening` starts. An indented list under a line of text is a list. */
function continues(opening: string, line: string): boolean {
  const indentOf = (text: string): number => /^[ \t]{0,16}/.exec(text)![0].replaceAll("\t", "    ").length;
  const start = (text: string): string => text.slice(0, 32);
  return indentOf(line) > indentOf(opening) + 1 && (ITEM.test(start(opening)) || !ITEM.test(start(line)));
}

export function entriesOf(group: Group): Entry[] {
  return [...group.entries, ...group.groups.flatMap(entriesOf)];
}

/** The group itself, and all below it. */
export function groupsOf(group: Group): Group[] {
  return [group, ...group.groups.flatMap(groupsOf)];
}

export function mapEntries(group: Group, change: (entry: Entry) => readonly Entry[]): Group {
  const groups = group.groups.map((inner) => mapEntries(inner, change));
  return { ...group, entries: group.entries.flatMap(change), groups };
}

/** The entries of `second` follow those of `first` under the same sub-heading. */
export function joinBodies(first: Group, second: Group): Group {
  const groups = new Map<string, Group>();
  for (const group of [...first.groups, ...second.groups]) {
    const earlier = groups.get(group.key);
    groups.set(group.key, earlier ? joinBodies(earlier, group) : group);
  }
  const entries = [...first.entries, ...second.entries];
  // A higher heading would take in the lower ones that follow it.
  return { ...first, entries, groups: [...groups.values()].sort((a, b) => b.level - a.level) };
}

export function isEmpty({ entries, groups }: Group): boolean {
  return entries.length === 0 && groups.length === 0;
}

/** A sub-heading goes with its last entry. One that never had any stays if `keepsBare` says so. */
export function filterBody(group: Group, keeps: (entry: Entry) => boolean, keepsBare: boolean): Group {
  const groups = group.groups.flatMap((inner) => {
    const filtered = filterBody(inner, keeps, keepsBare);
    return !isEmpty(filtered) || (isEmpty(inner) && keepsBare) ? filtered : [];
  });
  return { ...group, entries: group.entries.filter(keeps), groups };
}

/** Entries that were neighbours keep their gap. New neighbours get the one that any markup needs. */
export function bodyText({ gap, heading, entries, groups }: Group, lineEnd: string): string {
  const opening = entries.find(({ follows }) => follows === undefined)?.gap ?? lineEnd;
  const gapBetween = (first: Entry | undefined, second: Entry): string => {
    if (first?.hash === second.follows) return second.gap;
    if (!first) return opening;
    return first.isItem && second.isItem && !/\n\r?\n/.test(first.text) ? "" : lineEnd;
  };
  let above: Entry | undefined;
  const lines = entries.map((own) => {
    // A template may indent its list. Under a person's item, it must not turn into a part of that.
    const indent = above && continues(above.text, own.text) ? /^[ \t]*/.exec(own.text)![0] : "";
    const entry = indent ? { ...own, text: own.text.slice(indent.length).replaceAll(`\n${indent}`, "\n") } : own;
    const text = gapBetween(above, entry) + entry.text;
    above = entry;
    return text;
  });
  const inner = groups.map((group, index) => {
    // Right under a line of text, an underlined heading would take that line in.
    const needsGap = group.gap === "" && !group.heading.startsWith("#") && (index > 0 || entries.length > 0);
    return (needsGap ? lineEnd : "") + bodyText(group, lineEnd);
  });
  return gap + heading + lines.join("") + inner.join("");
}
