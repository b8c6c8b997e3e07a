import type { Change, Release } from "../../history/model";
import { UserError } from "../../support/errors";
import { type Group } from "./body";
import { parseSection } from "./labels";
import { isMarker } from "./marker";
import { applyEdits, type Edit, endOfContent, type Landmark, scan, startOfContent } from "./scan";
import { leadInKey, nameKey, numberKey, readTitle, type TitleRules, wordsOf } from "./titles";

/** A release as the layout renders it. */
export interface RenderedSection {
  readonly release: Release;
  readonly text: string;
}

/** A rendered section, taken apart and made safe to stand in a file that will be read again. */
export interface Draft {
  readonly release: Release;
  /** The title with any lines above it. A template may give the unreleased changes none. */
  readonly head: string;
  readonly title: Landmark | undefined;
  readonly body: Group;
  /** The blank lines that the layout puts around it. */
  readonly spacing: readonly [before: string, after: string];
  /** The body that the layout gives for some of the release's changes. */
  readonly bodyFor?: (changes: readonly Change[]) => Group;
}

/** The line of a rendered section that names its release, with the words before the name. */
function findTitle({ release: { version }, text }: RenderedSection): { title: Landmark; before: string[] } | undefined {
  const [name, number] = version === undefined ? [] : [nameKey(version), numberKey(version)];
  const namesIt = (word: string): boolean =>
    version === undefined ? /^unreleased$/i.test(word) : nameKey(word) === name || numberKey(word) === number;
  const firstItem = text.search(/^[-*+] /m);
  const lines = scan(firstItem < 0 ? text : text.slice(0, firstItem));
  for (const title of [...lines.filter(({ level }) => level > 0), ...lines.filter(({ kind }) => kind === "line")]) {
    const words = wordsOf(title.text.slice(0, 1000));
    const position = words.findIndex(namesIt);
    if (position >= 0) return { title, before: words.slice(0, position) };
  }
  return undefined;
}

/** The rules, with what it takes to know this layout's titles again. */
export function learnTitles(sections: readonly RenderedSection[], rules: TitleRules): TitleRules {
  const leadIns = new Set(rules.leadIns);
  for (const section of [...sections.slice(0, 2), ...sections.slice(2).slice(-1)]) {
    const found = findTitle(section);
    if (found && !readTitle(found.title, rules)?.isCertain) leadIns.add(leadInKey(found.title.kind, found.before));
  }
  return leadIns.size === rules.leadIns.size ? rules : { ...rules, leadIns };
}

/** `levels` are those of the file's own releases, the newest first. */
export function draftOf(
  section: RenderedSection,
  rules: TitleRules,
  levels: ReadonlySet<number>,
  lineEnd: string,
): Draft {
  const { release, text } = section;
  const title = findTitle(section)?.title;
  if (!title && release.version !== undefined) {
    throw new UserError(`the template does not name the release ${release.version} above its entries`, {
      hint: 'update finds releases by their titles: add a line such as "## {{ version }}" to the template',
    });
  }
  const [ownLevel, fileLevel] = [title?.level ?? 0, [...levels][0]];
  const shift = ownLevel === 0 || fileLevel === undefined || levels.has(ownLevel) ? 0 : fileLevel - ownLevel;
  const [start, end] = [startOfContent(text, 0), endOfContent(text, text.length)];
  const head = text.slice(start, title?.end ?? start);
  const body = text.slice(start + head.length, end);
  const disarm = (unsafe: string): string =>
    applyEdits(
      unsafe,
      scan(unsafe).flatMap((landmark) => disarmed(unsafe, landmark, rules, ownLevel, release)),
    );
  // A line that is no heading any more becomes one again if an underline follows it.
  const safe = disarm(disarm(body));
  return {
    release,
    head: shifted(head === "" || head.endsWith("\n") ? head : head + lineEnd, shift, lineEnd),
    title,
    body: parseSection(shifted(safe, shift, lineEnd), lineEnd),
    spacing: [text.slice(0, start), text.slice(end)],
  };
}

/** A template may give the unreleased changes no title. In a file they get one, like that of the newest release. */
export function withTitle(draft: Draft, model: Landmark | undefined, lineEnd: string): Draft {
  const level = model?.level || 2;
  const hasOwnHeading = draft.body.entries.length === 0 && (draft.body.groups[0]?.level ?? Infinity) <= level;
  if (draft.title || hasOwnHeading) return draft;
  const head = unreleasedHead(model, lineEnd);
  const spaced = <Part extends { gap: string }>(parts: readonly Part[]): Part[] =>
    parts.map((part, index) => (index === 0 ? { ...part, gap: lineEnd } : part));
  const { entries, groups } = draft.body;
  const body = { ...draft.body, entries: spaced(entries), groups: entries.length > 0 ? groups : spaced(groups) };
  return { ...draft, head, title: scan(head)[0], body };
}

export function unreleasedHead(model: Landmark | undefined, lineEnd: string): string {
  const title = !model || model.text.startsWith("[") ? "[Unreleased]" : "Unreleased";
  return `${"#".repeat(model?.level || 2)} ${title}${lineEnd}`;
}

/** A template may pass commit text through as it is. None of it may pass for a title or a marker, or hide one. */
function disarmed(
  body: string,
  landmark: Landmark,
  rules: TitleRules,
  ownLevel: number,
  { version, commits }: Release,
): Edit[] {
  const { kind, text, start, end, level } = landmark;
  if (kind === "definition") {
    const label = /^\[(unreleased|[^\]]*\d\.\d[^\]]*)\]/i.exec(text)?.[1]?.toLowerCase();
    if (label === undefined) return [];
    // A template may define its own title's link.
    const isForeign =
      numberKey(label) !== numberKey(version ?? "unreleased") || commits.some(({ message }) => message.includes(text));
    return isForeign ? [{ start, end, text: body.slice(start, end).replace("[", "\\[") }] : [];
  }
  const title = readTitle(landmark, rules);
  const isTitle = title && (title.isCertain || level <= ownLevel);
  if (!isTitle && kind !== "unclosed" && kind !== "conflict" && !isMarker(text)) return [];
  const lines = body.slice(start, end);
  if (kind === "line") return [{ start, end, text: lines.replace(/\.|(?=\r?\n|$)/, "\\.") }];
  // Every line, since an underline makes a heading too, and a comment may hide anything.
  const escaped = lines.replace(/^( ?)(?=[#<>`~]|[-=]+\s*$)/gm, "$1\\");
  return [{ start, end, text: kind === "heading" ? escaped.replace(/^(?!\\)([^.\n]*)\./, "$1\\.") : escaped }];
}

function shifted(text: string, shift: number, lineEnd: string): string {
  if (shift === 0) return text;
  const edits = scan(text).flatMap(({ kind, start, end, level, text: words }) => {
    const signs = "#".repeat(Math.min(6, Math.max(1, level + shift)));
    return kind === "heading" && text[start] !== "<" ? { start, end, text: `${signs} ${words}${lineEnd}` } : [];
  });
  return applyEdits(text, edits);
}
