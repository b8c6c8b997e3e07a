import { encodePath } from "../../forge/origin";
import type { Release } from "../../history/model";
import { fingerprint } from "./marker";
import type { Heading, Outline } from "./outline";
import { type Edit, scan, type Stretch } from "./scan";
import { finderOf, nameKey, numberKey, wordsOf } from "./titles";

/** The lists outside the sections that have a line for each release: link definitions and a table of contents. */

export interface ListChanges {
  /** The releases that have got a section, the unreleased changes among them. */
  readonly added: readonly Release[];
  readonly lostUnreleased: boolean;
  /** The version that the unreleased changes follow. */
  readonly latest: string | undefined;
  readonly fit: (text: string) => string;
}

interface Listing extends Stretch {
  readonly label: string;
  readonly line: string;
}

const UNRELEASED = "unreleased";
const RELEASES_TO_LEARN_FROM = 100;
const COMPARISON = /^(\[.+?\]:\s*<?\S*\/compare\/)(\S+?)(\.{2,3})([^\s>?#]+)(.*)$/;

function keyOf(label: string | undefined): string {
  if (label === undefined || label.toLowerCase() === UNRELEASED) return UNRELEASED;
  return nameKey(/^[\w.-]+$/.test(label) ? label : (wordsOf(label)[0] ?? ""));
}

/** A package's title may leave out the prefix of its tag. */
function titleKeys({ releases, rules }: Outline): (version: string | undefined) => string {
  let find: ReturnType<typeof finderOf<Heading>> | undefined;
  return (version) => keyOf(version && ((find ??= finderOf(releases, rules))(version)?.name ?? version));
}

function byKey(listings: readonly Listing[]): Map<string, Listing> {
  return new Map(listings.toReversed().map((listing) => [keyOf(listing.label), listing]));
}

function definitionsOf({ landmarks }: Pick<Outline, "landmarks">): Listing[] {
  return landmarks
    .filter(({ kind }) => kind === "definition")
    .map(({ start, end, text }) => ({ start, end, line: text, label: text.slice(1, text.indexOf("]:")) }));
}

/** The file's own form of comparison wins over the layout's: it may name another host or branch than `origin`. */
export function definitionEdits(outline: Outline, footer: string, changes: ListChanges, wasBare: boolean): Edit[] {
  const [own, rendered] = [byKey(definitionsOf(outline)), byKey(definitionsOf({ landmarks: scan(footer) }))];
  if (own.size === 0 && !wasBare) return [];
  const open = own.get(UNRELEASED);
  const newest = outline.releases.slice(-RELEASES_TO_LEARN_FROM).reverse();
  const models = [...newest.map(({ name }) => keyOf(name)), UNRELEASED].flatMap((key) => own.get(key) ?? []);
  const model = models.map(({ line }) => COMPARISON.exec(line)).find(Boolean);
  const titles = new Map(outline.headings.map(({ name, landmark }) => [keyOf(name), landmark.text]));
  const titleKeyOf = titleKeys(outline);
  const lineFor = ({ version, previous }: Release): string | undefined => {
    const key = titleKeyOf(version);
    const label = /^\[((?:[^\]\\]|\\.)+)\](?![([])/.exec(titles.get(key) ?? "")?.[1];
    const from = version === undefined ? changes.latest : previous?.version;
    if (label === undefined || own.has(key)) return undefined;
    if (!model || from === undefined) return models.length > 0 || wasBare ? rendered.get(key)?.line : undefined;
    const address = model[1]!.replace(/^\[.+?\]:\s*<?/, "");
    return `[${label}]: ${address}${encodePath(from)}${model[3]}${encodePath(version ?? "HEAD")}`;
  };
  const lines = new Map(
    changes.added.map((release) => {
      const line = lineFor(release);
      return [
        titleKeyOf(release.version),
        line && release.version === undefined ? comparedWith(line, changes.latest) : line,
      ];
    }),
  );
  const edits = listEdits(outline, own, lines, changes, outline.text.length);
  // A template may put the definition in the section, and then keeps it current itself.
  const isGenerated = open && outline.markers.some(({ text }) => text.includes(fingerprint(open.line)));
  if (!open || isGenerated || changes.lostUnreleased) return edits;
  // With no heading to serve, a link is kept current only if it was so before.
  const from = numberKey(COMPARISON.exec(open.line)?.[2] ?? "");
  const wasCurrent = changes.added.some(({ previous }) => previous && numberKey(encodePath(previous.version)) === from);
  if (!outline.unreleased && !wasCurrent) return edits;
  const base = COMPARISON.test(open.line) ? undefined : rendered.get(UNRELEASED)?.line;
  const isOursToReplace = base !== undefined && /\/commits(?:\/HEAD)?$|%0D|baseVersion=/.test(open.line);
  const current = comparedWith(isOursToReplace ? base : open.line, changes.latest);
  if (current === open.line) return edits;
  const text = outline.text.slice(open.start, open.end).replace(open.line, () => current);
  return [...edits, { start: open.start, end: open.end, text }];
}

function comparedWith(line: string, latest: string | undefined): string {
  const [, opening, from, dots, to, rest] = COMPARISON.exec(line) ?? [];
  if (from === undefined || latest === undefined || numberKey(from) === numberKey(encodePath(latest))) return line;
  // A comparison with a branch or a commit is a person's choice.
  const isVersion = (name: string): boolean => /\d\.\d+(?!\d|\.[xX]\b)|^v\d+$/.test(name);
  if (isVersion(latest) && !isVersion(from)) return line;
  return `${opening}${encodePath(latest)}${dots}${to}${rest}`;
}

function contentsOf(text: string): Listing[] {
  return [...text.matchAll(/^([-*] \[((?:[^\]\\\n]|\\.){1,300})\]\(#.*)\r?\n/gm)].map((match) => ({
    start: match.index,
    end: match.index + match[0].length,
    line: match[1]!,
    label: match[2]!,
  }));
}

/** Only where both the layout and the file have a table of contents. */
export function contentsEdits(outline: Outline, header: string, changes: ListChanges): Edit[] {
  const rendered = byKey(contentsOf(header));
  if (rendered.size === 0 && !changes.lostUnreleased) return [];
  const own = byKey(contentsOf(outline.text.slice(0, outline.headings[0]?.landmark.start)));
  const keys = changes.added.map(({ version }) => keyOf(version)).filter((key) => !own.has(key));
  return listEdits(outline, own, new Map(keys.map((key) => [key, rendered.get(key)?.line])), changes, undefined);
}

/** Each new line goes above that of the next section that has one. `fallback` is where a new list starts. */
function listEdits(
  { headings, text }: Outline,
  own: ReadonlyMap<string, Listing>,
  lines: ReadonlyMap<string, string | undefined>,
  { lostUnreleased, fit }: ListChanges,
  fallback: number | undefined,
): Edit[] {
  const open = own.get(UNRELEASED);
  const edits: Edit[] = open && lostUnreleased ? [{ start: open.start, end: open.end, text: "" }] : [];
  const insert = (position: number, added: string): void =>
    void edits.push({ start: position, end: position, text: fit(text[position - 1] === "\n" ? added : `\n${added}`) });
  const unplaced = new Map(lines);
  let waiting = "";
  let last = open;
  for (const { name } of headings) {
    if (unplaced.size === 0 && waiting === "") break;
    const key = keyOf(name);
    const [listing, line] = [own.get(key), unplaced.get(key)];
    unplaced.delete(key);
    if (line !== undefined) waiting += `${line}\n`;
    if (!listing) continue;
    if (waiting !== "") insert(listing.start, waiting);
    [waiting, last] = ["", listing];
  }
  if (waiting !== "" && last) insert(last.end, waiting);
  else if (waiting !== "" && fallback !== undefined)
    insert(fallback, /\n\r?\n$/.test(text.slice(-3)) ? waiting : `\n${waiting}`);
  return edits;
}
