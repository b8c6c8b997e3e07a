import { fingerprint, isMarker } from "./marker";
import { endOfLine, scan } from "./scan";

/** A list item with all that is indented under it, a code block, a comment, or a line of other text. */
export interface Entry {
  /** The blank lines above it. */
  readonly gap: string;
  readonly text: string;
  readonly print: string;
  /** The print of the entry above it, to which its gap refers. */
  readonly follows: string | undefined;
  /** The key of its group. */
  readonly group: string;
  readonly isItem: boolean;
}

/** A sub-heading with what stands under it. The body of a section is a group with no heading. */
export interface Group {
  readonly gap: string;
  readonly heading: string;
  /** The fingerprint of its heading and of those that it stands under. */
  readonly key: string;
  readonly entries: readonly Entry[];
  readonly groups: readonly Group[];
}

interface OpenGroup extends Group {
  readonly level: number;
  readonly path: string;
  readonly entries: Entry[];
  readonly groups: Group[];
}

interface Block {
  readonly gap: string;
  text: string;
  readonly heading: { readonly level: number; readonly text: string } | undefined;
}

export const EMPTY_BODY: Group = { gap: "", heading: "", key: "", entries: [], groups: [] };

/** Markers are left out. */
export function parseBody(text: string, lineEnd: string): Group {
  const open: OpenGroup[] = [{ ...EMPTY_BODY, level: 0, path: "", entries: [], groups: [] }];
  for (const { gap, text: own, heading } of blocksOf(text.endsWith("\n") ? text : text + lineEnd)) {
    while (heading && open.at(-1)!.level >= heading.level) open.pop();
    const parent = open.at(-1)!;
    if (heading) {
      const path = parent.level === 0 ? heading.text : `${parent.path}/${heading.text}`;
      const group = { gap, heading: own, key: fingerprint(path), level: heading.level, path, entries: [], groups: [] };
      parent.groups.push(group);
      open.push(group);
    } else {
      const isItem = /^\s*(?:[-*+]|\d{1,9}[.)])[ \t]/.test(own);
      const follows = parent.entries.at(-1)?.print;
      parent.entries.push({ gap, text: own, print: fingerprint(own), follows, group: parent.key, isItem });
    }
  }
  return open[0]!;
}

function blocksOf(text: string): Block[] {
  const landmarks = new Map(scan(text).map((landmark) => [landmark.start, landmark]));
  const blocks: Block[] = [];
  let gap = "";
  let margin = 0;
  for (let start = 0, end; start < text.length; start = end) {
    const landmark = landmarks.get(start);
    end = landmark?.end ?? endOfLine(text, start);
    const lines = text.slice(start, end);
    const indent = lines.search(/\S/);
    const last = blocks.at(-1);
    if (indent < 0) gap += lines;
    else if (landmark?.kind === "comment" && isMarker(landmark.text)) {
      // What a person wrote right after it on the same line is theirs.
      const rest = lines.slice(lines.indexOf("-->") + "-->".length);
      if (rest.trim() !== "") blocks.push({ gap, text: rest.trimStart(), heading: undefined });
      gap = "";
    } else {
      const continues = !landmark && (indent > margin + 1 || lines.startsWith("\t"));
      if (last && !last.heading && continues) last.text += gap + lines;
      else {
        blocks.push({ gap, text: lines, heading: landmark?.kind === "heading" ? landmark : undefined });
        margin = indent;
      }
      gap = "";
    }
  }
  return blocks;
}

export function entriesOf(group: Group): Entry[] {
  return [...group.entries, ...group.groups.flatMap(entriesOf)];
}

/** As the marker lists them. */
export function printsOf({ heading, key, entries, groups }: Group): string[] {
  return [...(heading ? [`#${key}`] : []), ...entries.map(({ print }) => print), ...groups.flatMap(printsOf)];
}

export function isEmpty({ entries, groups }: Group): boolean {
  return entries.length === 0 && groups.length === 0;
}

/** A sub-heading goes with its last entry. One that never had any stays if `keepsBare` says so. */
export function filterBody(group: Group, keeps: (entry: Entry) => boolean, keepsBare: (bare: Group) => boolean): Group {
  const groups = group.groups.flatMap((inner) => {
    const filtered = filterBody(inner, keeps, keepsBare);
    return !isEmpty(filtered) || (isEmpty(inner) && keepsBare(inner)) ? filtered : [];
  });
  return { ...group, entries: group.entries.filter(keeps), groups };
}

/** Entries that were neighbours keep their gap. New neighbours get the one that Markdown needs. */
export function bodyText({ gap, heading, entries, groups }: Group, lineEnd: string): string {
  const opening = entries.find(({ follows }) => follows === undefined)?.gap ?? lineEnd;
  const lines = entries.map((entry, index) => {
    const above = entries[index - 1];
    if (!above) return (entry.follows === undefined ? entry.gap : opening) + entry.text;
    if (above.print === entry.follows) return entry.gap + entry.text;
    return (above.isItem && entry.isItem && !/\n\r?\n/.test(above.text) ? "" : lineEnd) + entry.text;
  });
  const inner = groups.map((group, index) => {
    // Right under a line of text, an underlined heading would take that line in.
    const needsGap = group.gap === "" && !group.heading.startsWith("#") && (index > 0 || entries.length > 0);
    return (needsGap ? lineEnd : "") + bodyText(group, lineEnd);
  });
  return gap + heading + lines.join("") + inner.join("");
}
