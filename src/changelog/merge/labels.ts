import { type Entry, type Group, parseBody } from "./body";
import type { Marker } from "./marker";

/** Some files have a line such as `**Bugfixes**` or `Bug fixes:` where others have a sub-heading. */

const LABEL = /^(?:(\*\*|__)[^\n]{1,60}\1:?|[^\s<>#|][^\n.]{0,60}:)\s*$/;
/** Below every heading. */
const LABEL_LEVEL = 7;

/** The body of a section, with a group for each label above a list, and for each that the marker knows as one. */
export function parseSection(text: string, lineEnd: string, remembered?: ReadonlySet<string>): Group {
  const body = parseBody(text, lineEnd);
  const isLabel = ({ isItem, text: line, hash }: Entry, next: Entry | undefined): boolean =>
    !isItem && LABEL.test(line) && (!!next?.isItem || !!remembered?.has(`#${hash}`));
  const entries: Entry[] = [];
  const labelled: (Group & { readonly entries: Entry[] })[] = [];
  body.entries.forEach((entry, index) => {
    const group = labelled.at(-1);
    if (isLabel(entry, body.entries[index + 1])) {
      labelled.push({
        gap: entry.gap,
        heading: entry.text,
        level: LABEL_LEVEL,
        key: entry.hash,
        entries: [],
        groups: [],
      });
    } else if (!group) entries.push(entry);
    else group.entries.push({ ...entry, group: group.key, follows: group.entries.at(-1)?.hash });
  });
  return labelled.length === 0 ? body : { ...body, entries, groups: [...labelled, ...body.groups] };
}

/** The first markers listed a label as an entry. */
export function withLabels(marker: Marker, { groups }: Group): Marker {
  const labels = new Set(groups.flatMap(({ level, key }) => (level === LABEL_LEVEL ? key : [])));
  if (labels.size === 0) return marker;
  const bodies = marker.bodies.map((tokens) =>
    tokens.map((token) => (labels.has(token.hash) ? { ...token, hash: `#${token.hash}` } : token)),
  );
  return { ...marker, bodies };
}
