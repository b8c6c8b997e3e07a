import type { Release } from "../../history/model";
import type { RenderedSection } from "../../render/renderer";
import { UserError } from "../../support/errors";
import type { Document } from "../document";
import { bodyText, type Group, parseBody } from "../document/body";
import type { Frame } from "../document/cut";
import { fingerprint, isMarker } from "../document/marker";
import { leadInKey, nameKey, numberKey, readTitle, type TitleRules, wordsOf } from "../document/titles";
import type { Landmark, Markup } from "../formats";
import { applyEdits, type Edit, endOfContent, startOfContent, withLineEnd } from "../formats/text";
import { type Fresh, withChanges } from "../match";

/** A rendered section, taken apart and made safe to stand in a file that will be read again. */
export interface Draft extends Fresh, Omit<RenderedSection, "text"> {
  /** The title with any lines above it. A template may give the unreleased changes none. */
  readonly head: string;
  readonly title: Landmark | undefined;
  /** The blank lines that the layout puts around it. */
  readonly spacing: readonly [before: string, after: string];
}

interface Layout {
  readonly fit: (text: string) => string;
  readonly render?: (release: Release) => RenderedSection | undefined;
  /** Present where the text is in the file's own style, and so has the right levels. */
  readonly sectionGap?: string;
}

/** Takes rendered sections apart, at the level of the file's own. */
export function drafterFor(
  document: Document,
  { fit, render, sectionGap }: Layout,
): (section: RenderedSection) => Draft {
  const { releases, unreleased } = document;
  const newestFirst = sectionGap === undefined ? [...(unreleased ? [unreleased] : []), ...releases.toReversed()] : [];
  const levels = new Set(newestFirst.map(({ title }) => title.level).filter(Boolean));
  const draft = (section: RenderedSection): Draft => draftOf({ ...section, text: fit(section.text) }, document, levels);
  return (section) => {
    const bodyFor = (changes: Release["changes"]): Group => {
      const release = { ...section.release, changes, commits: [...new Set(changes.map(({ commit }) => commit))] };
      return draft(render!(release) ?? { release, text: "" }).body;
    };
    return { ...draft(section), bodyFor: render && bodyFor };
  };
}

/** With items that know their changes. */
export function attributed(draft: Draft): Draft {
  return { ...draft, body: withChanges(draft.body, draft.release.changes, draft.entries) };
}

/** What these drafts show of the lines around the entries. Nothing, if no such line could be mistaken for another part. */
export function frameOf(drafts: readonly Draft[], footer: string, { markup, sections }: Document): Frame | undefined {
  const { scan, anchor, lineEnd } = markup;
  const samples = drafts.slice(0, 3);
  const deepest = sections.reduce((level, { title }) => Math.max(level, title.level), 0);
  const looksApart = ({ kind, level, text }: Landmark): boolean =>
    kind === "heading" ? level <= deepest : kind !== "line" || footer.includes(text) || !!anchor?.test(text);
  const fingerprintsIn = (landmarks: readonly Landmark[]): Set<string> =>
    new Set(landmarks.map(({ text }) => fingerprint(text)));
  const frame = {
    above: fingerprintsIn(samples.flatMap(({ head }) => scan(head).slice(0, -1))),
    below: fingerprintsIn(samples.flatMap(({ body }) => scan(bodyText(body, lineEnd)).filter(looksApart))),
    footer: fingerprintsIn(
      scan(footer)
        .slice(-100)
        .filter(({ kind }) => kind !== "definition"),
    ),
  };
  return Object.values(frame).some(({ size }) => size > 0) ? frame : undefined;
}

/** The line of a rendered section that names its release, with the words before the name. */
function findTitle(
  { release: { version }, text }: RenderedSection,
  { scan }: Markup,
): { title: Landmark; before: string[] } | undefined {
  const [name, number] = version === undefined ? [] : [nameKey(version), numberKey(version)];
  const namesIt = (word: string): boolean =>
    version === undefined ? /^unreleased$/i.test(word) : nameKey(word) === name || numberKey(word) === number;
  // In an outline, the title itself opens with a star.
  const firstItem = text.search(/(?<=\S\s*\n)[-*+] /);
  const lines = scan(firstItem < 0 ? text : text.slice(0, firstItem));
  for (const title of [...lines.filter(({ level }) => level > 0), ...lines.filter(({ kind }) => kind === "line")]) {
    const words = wordsOf(title.text.slice(0, 1000));
    const position = words.findIndex(namesIt);
    if (position >= 0) return { title, before: words.slice(0, position) };
  }
  return undefined;
}

/** The rules, with what it takes to know this layout's titles again. */
export function learnTitles(sections: readonly RenderedSection[], { rules, markup }: Document): TitleRules {
  const leadIns = new Set(rules.leadIns);
  for (const section of [...sections.slice(0, 2), ...sections.slice(2).slice(-1)]) {
    const found = findTitle(section, markup);
    if (found && !readTitle(found.title, rules)?.isCertain) leadIns.add(leadInKey(found.title.kind, found.before));
  }
  return leadIns.size === rules.leadIns.size ? rules : { ...rules, leadIns };
}

/** `levels` are those of the file's own releases, the newest first. */
function draftOf(section: RenderedSection, { rules, markup }: Document, levels: ReadonlySet<number>): Draft {
  const { release, text, entries } = section;
  const title = findTitle(section, markup)?.title;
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
      markup.scan(unsafe).flatMap((landmark) => disarmed(unsafe, landmark, rules, ownLevel, release)),
    );
  // A line that is no heading any more becomes one again if an underline follows it.
  const safe = markup.writer && entries ? body : disarm(disarm(body));
  return {
    release,
    entries,
    head: shifted(withLineEnd(head, markup.lineEnd), shift, markup),
    title,
    body: parseBody(shifted(safe, shift, markup), markup),
    spacing: [text.slice(0, start), text.slice(end)],
  };
}

/** A template may give the unreleased changes no title. In a file they get one, like that of the newest release. */
export function withTitle(draft: Draft, model: Landmark | undefined, markup: Markup): Draft {
  const level = model?.level || 2;
  const hasOwnHeading = draft.body.entries.length === 0 && (draft.body.groups[0]?.level ?? Infinity) <= level;
  if (draft.title || hasOwnHeading) return draft;
  const head = unreleasedHead(model, markup);
  const spaced = <Part extends { gap: string }>(parts: readonly Part[]): Part[] =>
    parts.map((part, index) => (index === 0 ? { ...part, gap: markup.lineEnd } : part));
  const { entries, groups } = draft.body;
  const body = { ...draft.body, entries: spaced(entries), groups: entries.length > 0 ? groups : spaced(groups) };
  return { ...draft, head, title: markup.scan(head)[0], body };
}

export function unreleasedHead(model: Landmark | undefined, { heading, lineEnd }: Markup): string {
  const title = !model || model.text.startsWith("[") ? "[Unreleased]" : "Unreleased";
  return `${heading(title, model?.level || 2)}\n`.replaceAll("\n", lineEnd);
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

function shifted(text: string, shift: number, { scan, heading, lineEnd }: Markup): string {
  if (shift === 0) return text;
  const edits = scan(text).flatMap(({ kind, start, end, level, text: words }) => {
    const moved = `${heading(words, Math.max(1, level + shift))}\n`.replaceAll("\n", lineEnd);
    return kind === "heading" && text[start] !== "<" ? { start, end, text: moved } : [];
  });
  return applyEdits(text, edits);
}
