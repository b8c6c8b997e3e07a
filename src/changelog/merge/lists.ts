import { encodePath } from "../../forge/origin";
import type { Tag } from "../../git/history";
import type { Release } from "../../history/model";
import type { Rendered } from "../../render/renderer";
import { compareTagNames, parseVersion } from "../../version/version";
import type { Document } from "../document";
import { fingerprint } from "../document/marker";
import { nameKey, numberKey, wordsOf } from "../document/titles";
import type { Landmark } from "../formats";
import { applyEdits, type Edit, type Stretch } from "../formats/text";
import type { SectionsOutcome } from "./sections";

/** The lists outside the sections that have a line for each release: link definitions and a table of contents. */

interface ListChanges extends Pick<SectionsOutcome, "added" | "lost"> {
  readonly releases: readonly Release[];
  readonly releaseTags: readonly Tag[];
  readonly rendered: Rendered;
  /** Whether the file had no release before. */
  readonly wasBare: boolean;
  readonly fit: (text: string) => string;
}

interface Listing extends Stretch {
  readonly label: string;
  readonly line: string;
}

const UNRELEASED = "unreleased";
const RELEASES_TO_LEARN_FROM = 100;
const COMPARISON = /^(\[.+?\]:\s*<?\S*\/compare\/)(\S+?)(\.{2,3})([^\s>?#]+)(.*)$/;

/** The text of a file whose sections are current, with these lists current too. Only Markdown has them. */
export function withCurrentLists(document: Document, changes: ListChanges): string {
  if (document.markup.writer) return document.text;
  return applyEdits(document.text, [...definitionEdits(document, changes), ...contentsEdits(document, changes)]);
}

/** The version that the unreleased changes follow: that of a section which waits for its tag, or else the newest tag. */
function latestVersion(
  { releases, find }: Document,
  { releases: [newest], releaseTags }: ListChanges,
): string | undefined {
  const tagged = newest?.previous?.version;
  const top = releases.at(-1)?.name;
  if (newest?.version !== undefined && (top === undefined || compareTagNames(newest.version, top) >= 0))
    return newest.version;
  if (top === undefined || tagged === undefined) return tagged ?? top;
  const name = /^\d/.test(top) ? (parseVersion(tagged)?.prefix ?? "") + top : top;
  const isReleased = (): boolean => !!find(name) && releaseTags.some((tag) => find(tag.name) === find(name));
  return compareTagNames(name, tagged) > 0 && !isReleased() ? name : tagged;
}

function keyOf(label: string | undefined): string {
  if (label === undefined || label.toLowerCase() === UNRELEASED) return UNRELEASED;
  return nameKey(/^[\w.-]+$/.test(label) ? label : (wordsOf(label)[0] ?? ""));
}

function byKey(listings: readonly Listing[]): Map<string, Listing> {
  return new Map(listings.toReversed().map((listing) => [keyOf(listing.label), listing]));
}

function definitionsOf(landmarks: readonly Landmark[]): Listing[] {
  return landmarks
    .filter(({ kind }) => kind === "definition")
    .map(({ start, end, text }) => ({ start, end, line: text, label: text.slice(1, text.indexOf("]:")) }));
}

/** The file's own form of comparison wins over the layout's: it may name another host or branch than `origin`. */
function definitionEdits(document: Document, changes: ListChanges): Edit[] {
  const { wasBare } = changes;
  const own = byKey(definitionsOf(document.landmarks));
  if (own.size === 0 && !wasBare) return [];
  const rendered = byKey(definitionsOf(document.markup.scan(changes.rendered.footer)));
  const latest = latestVersion(document, changes);
  const open = own.get(UNRELEASED);
  const newest = document.releases.slice(-RELEASES_TO_LEARN_FROM).reverse();
  const models = [...newest.map(({ name }) => keyOf(name)), UNRELEASED].flatMap((key) => own.get(key) ?? []);
  const model = models.map(({ line }) => COMPARISON.exec(line)).find(Boolean);
  const sectionOf = (version: string | undefined): Document["unreleased"] =>
    version === undefined ? document.unreleased : document.find(version);
  // A package's title may leave out the prefix of its tag.
  const titleKeyOf = (version: string | undefined): string => keyOf(sectionOf(version)?.name ?? version);
  const lineFor = ({ version, previous }: Release): string | undefined => {
    const key = titleKeyOf(version);
    const label = /^\[((?:[^\]\\]|\\.)+)\](?![([])/.exec(sectionOf(version)?.title.text ?? "")?.[1];
    const from = version === undefined ? latest : previous?.version;
    if (label === undefined || own.has(key)) return undefined;
    if (!model || from === undefined) return models.length > 0 || wasBare ? rendered.get(key)?.line : undefined;
    const address = model[1]!.replace(/^\[.+?\]:\s*<?/, "");
    return `[${label}]: ${address}${encodePath(from)}${model[3]}${encodePath(version ?? "HEAD")}`;
  };
  const lines = new Map(
    changes.added.map((release) => {
      const line = lineFor(release);
      return [titleKeyOf(release.version), line && release.version === undefined ? comparedWith(line, latest) : line];
    }),
  );
  const edits = listEdits(document, own, lines, changes, document.text.length);
  // A template may put the definition in the section, and then keeps it current itself.
  const isGenerated = open && document.markers.some(({ text }) => text.includes(fingerprint(open.line)));
  if (!open || isGenerated || changes.lost.includes(undefined)) return edits;
  // With no heading to serve, a link is kept current only if it was so before.
  const from = numberKey(COMPARISON.exec(open.line)?.[2] ?? "");
  const wasCurrent = changes.added.some(({ previous }) => previous && numberKey(encodePath(previous.version)) === from);
  if (!document.unreleased && !wasCurrent) return edits;
  const base = COMPARISON.test(open.line) ? undefined : rendered.get(UNRELEASED)?.line;
  const isOursToReplace = base !== undefined && /\/commits(?:\/HEAD)?$|%0D|baseVersion=/.test(open.line);
  const current = comparedWith(isOursToReplace ? base : open.line, latest);
  if (current === open.line) return edits;
  const text = document.text.slice(open.start, open.end).replace(open.line, () => current);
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
function contentsEdits(document: Document, changes: ListChanges): Edit[] {
  const rendered = byKey(contentsOf(changes.rendered.header));
  if (rendered.size === 0 && changes.lost.length === 0) return [];
  const own = byKey(contentsOf(document.text.slice(0, document.sections[0]?.title.start)));
  const keys = changes.added.map(({ version }) => keyOf(version)).filter((key) => !own.has(key));
  return listEdits(document, own, new Map(keys.map((key) => [key, rendered.get(key)?.line])), changes, undefined);
}

/** Each new line goes above that of the next section that has one. `fallback` is where a new list starts. */
function listEdits(
  { sections, text }: Document,
  own: ReadonlyMap<string, Listing>,
  lines: ReadonlyMap<string, string | undefined>,
  { lost, fit }: ListChanges,
  fallback: number | undefined,
): Edit[] {
  const gone = lost.flatMap((name) => own.get(keyOf(name)) ?? []);
  const edits: Edit[] = gone.map(({ start, end }) => ({ start, end, text: "" }));
  const insert = (position: number, added: string): void =>
    void edits.push({ start: position, end: position, text: fit(text[position - 1] === "\n" ? added : `\n${added}`) });
  const unplaced = new Map(lines);
  let waiting = "";
  let last = gone.at(-1) ?? own.get(UNRELEASED);
  for (const { name } of sections) {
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
