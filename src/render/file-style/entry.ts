import type { Change } from "../../history/model";
import { parseReference, REFERENCE, type Reference, referencesOf, referenceText } from "../../history/references";
import { grammarOf } from "../../message/grammars";
import { withoutQuotations } from "../../message/fences";
import { firstLine, withoutControls } from "../../support/text";
import { escapeHtml, escapeLineStart, escapeMarkdown, escapePlain, outsideCodeSpans } from "../escape";
import { linked, type Links } from "../links";
import type { EntryStyle, FileStyle } from "./model";
import { fill, lacksValue, type Values } from "./pattern";

/** What the entries of one file have in common. */
export interface Page {
  readonly style: FileStyle;
  readonly links: Links | undefined;
  /** The forge's address, under which people have their pages. */
  readonly site: string | undefined;
}

/** Emphasis takes two signs, and a link a bracket with something after it. A lone sign is text as it is. */
const POSSIBLE_MARKUP = /\*[^]*\*|~[^]*~|(?<![A-Za-z0-9])_[^]*_(?![A-Za-z0-9])|\][([:]|^\[[ xX]\]|^\* |\\|&#?\w+;/;
const LONGEST_CHECKED = 1000;
const REFERENCES = new RegExp(REFERENCE, "g");
const MOST_MENTIONS = 10;
const MENTION =
  /https?:\/\/\S+|(?<![\w&/#\\`])(?:([\w.-]{1,100}\/[\w.-]{1,100})?#([1-9]\d{0,8})\b|@([a-z\d][a-z\d-]{0,38})(?![\w/-]|\.\w))/gi;

/** One line of commit text, escaped no more than it takes to stay text. */
export function entryText(text: string, page: Page): string {
  const visible = withoutControls(text);
  if (page.style.writer) return page.style.writer.text(visible);
  const isRisky = visible.length > LONGEST_CHECKED || POSSIBLE_MARKUP.test(withoutCode(visible));
  const escaped = isRisky ? outsideCodeSpans(visible, escapePlain) : escapeHtml(visible);
  const { linksMentions } = page.style.entry;
  return escapeLineStart(linksMentions ? outsideCodeSpans(escaped, (plain) => withMentions(plain, page)) : escaped);
}

function withoutCode(text: string): string {
  const parts: string[] = [];
  outsideCodeSpans(text, (plain) => {
    parts.push(plain);
    return plain;
  });
  return parts.join(" ");
}

function withMentions(text: string, page: Page): string {
  return text.replace(MENTION, (whole, repository?: string, number?: string, user?: string) => {
    if (user) return linked(whole, page.site && `${page.site}/${user}`);
    return number ? referenceLink({ mark: "#", number: Number(number), repository }, "issue", page) : whole;
  });
}

/** A change's line, without its bullet. `label` is its group's, in a list that has no headings. */
export function entryLine(change: Change, page: Page, label?: string): string {
  const { commit, message } = change;
  const { entry, breaking } = page.style;
  const { description, pullRequest, closes } = referencesOf(change);
  const pattern = commit.id === "" ? "{text}" : pullRequest ? entry.withPullRequest : entry.withoutPullRequest;
  const sentence = /\{text\}\.|\.$/.test(pattern) ? description.replace(/(?<!\.)\.$/, "") : description;
  const scope = scopeText(change, page);
  const opening = label === undefined ? scope : label.includes("{scope}") ? fill(label, { scope }) : label + scope;
  const plain = entryText(withCapitals(sentence, change, entry), page);
  // A bracket would end the link that the whole entry is.
  const words = pattern.startsWith("[{text}]") ? plain.replace(/(?<!\\)[[\]]/g, "\\$&") : plain;
  const line = fill(
    pattern,
    {
      text: opening + (message.breaking ? breaking.mark : "") + words,
      pull: pullRequest && referenceLink(pullRequest, "pull", page),
      pullUrl:
        pullRequest &&
        (pullRequest.mark === "!"
          ? page.links?.mergeRequest(pullRequest.number)
          : page.links?.pullRequest(pullRequest.number)),
      commit: commitLink(commit.id, page),
    },
    page.style.writer,
  );
  const clause = (opening: string | undefined, issues: readonly Reference[]): string => {
    const links = issues.map((issue) => referenceLink(issue, "issue", page));
    if (opening === undefined || links.length === 0) return "";
    return opening + links.join(entry.closes?.separator ?? ", ") + (opening.includes("(") ? ")" : "");
  };
  const issues =
    clause(entry.closes?.opening, closes) + (entry.mentions ? clause(entry.mentions, mentionsOf(change)) : "");
  return line.endsWith(".") ? `${line.slice(0, -1)}${issues}.` : line + issues;
}

/** The issues that only the body names, and does not close. */
function mentionsOf(change: Change): Reference[] {
  const { pullRequest, closes } = referencesOf(change);
  const [own, all] = [firstLine(change.text), withoutQuotations(change.text)].map(
    (text) => text.match(REFERENCES) ?? [],
  );
  const told = new Set([...own!, ...[pullRequest ?? [], closes].flat().map(referenceText)]);
  return [...new Set<string>(all)]
    .filter((text) => !told.has(text))
    .slice(0, MOST_MENTIONS)
    .map(parseReference);
}

export function scopeText({ message: { scope } }: Change, { style }: Page): string {
  const { scope: pattern, impliedScopes = [] } = style.entry;
  if (!scope || scope === "*" || scope.split(",").some((part) => impliedScopes.includes(part.trim()))) return "";
  const visible = withoutControls(scope);
  return fill(pattern, {
    scope: pattern.includes("`") ? visible.replaceAll("`", "") : (style.writer?.text ?? escapeMarkdown)(visible),
  });
}

/** Only a leading verb is known to be no name, so nothing else is put in lower case. */
function withCapitals(text: string, { message }: Change, { capitals }: EntryStyle): string {
  if (capitals === "upper") return text.replace(/^\p{Ll}(?![a-z]*:\/\/)/u, (letter) => letter.toUpperCase());
  const opensWithVerb = /^[A-Z][a-z]+ /.test(text) && grammarOf(message).opensWithVerb?.(message);
  return capitals === "lower" && opensWithVerb ? text[0]!.toLowerCase() + text.slice(1) : text;
}

export function referenceLink(reference: Reference, role: "pull" | "issue", page: Page): string {
  const { mark, number, repository } = reference;
  const pattern = page.style.entry[role];
  const fitsPattern = repository === undefined && (mark === "!") === /!\{number\}/.test(pattern);
  if (fitsPattern) return fill(pattern, referenceValues(reference, page), page.style.writer);
  const target = mark === "!" ? page.links?.mergeRequest(number, repository) : page.links?.issue(number, repository);
  if (!pattern.includes("[") || target === undefined) return referenceText(reference);
  return (page.style.writer?.link ?? linked)(referenceText(reference), target);
}

/** The line that makes a link of a pull request written as `[#12]`. */
export function pullRequestDefinition(change: Change, page: Page): string | undefined {
  const { definition } = page.style.entry;
  const pullRequest = definition === undefined ? undefined : referencesOf(change).pullRequest;
  if (pullRequest?.mark !== "#" || pullRequest.repository !== undefined) return undefined;
  const values = referenceValues(pullRequest, page);
  return lacksValue(definition!, values) ? undefined : fill(definition!, values);
}

function referenceValues({ number }: Reference, { links }: Page): Values {
  return { number: String(number), pullUrl: links?.pullRequest(number), issueUrl: links?.issue(number) };
}

function commitLink(id: string, { style: { entry, writer }, links }: Page): string {
  return fill(entry.commit, { id, short: id.slice(0, entry.shortLength), commitUrl: links?.commit(id) }, writer);
}
