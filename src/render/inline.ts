import type { Link } from "../history/model";
import { parseReference, REFERENCE, type Reference, referenceText } from "../history/references";
import { NONE } from "../message/model";
import { escapeRegExp, withoutControls } from "../support/text";
import { escapeLineStart, escapePlain, mayLinkBacktick, outsideCodeSpans } from "./escape";
import { linked, type Links } from "./links";

/** Most summaries are made only of these and simple code spans, and need no second look. */
const HARMLESS = /^[A-Za-z][A-Za-z0-9 ,.:;'"/()=+@?-]*(?:`[ -_a-~]+`(?!`)[A-Za-z0-9 ,.:;'"/()=+@?-]*){0,9}$/;
/** A bare URL is matched only so that nothing in it becomes a link. */
const URL = String.raw`https?://\S+`;
const URL_OR_REFERENCE = new RegExp(`(${URL})|${REFERENCE}`, "g");

/** One line of commit text as it was typed, with its references and what `link_parsers` found as links. */
export function inline(text: string, links: Links | undefined, parsed: readonly Link[] = NONE): string {
  if (parsed.length === 0 && HARMLESS.test(text) && !mayLinkBacktick(text)) return text;
  const linkedText = (plain: string): string => withLinks(escapePlain(plain), links, parsed);
  return escapeLineStart(outsideCodeSpans(withoutControls(text), linkedText));
}

/** `text` is escaped already. */
export function withLinks(text: string, links: Links | undefined, parsed: readonly Link[]): string {
  if (!links && parsed.length === 0) return text;
  if (parsed.length === 0 && !/[#!]\d/.test(text)) return text;
  const byText = new Map(parsed.filter((link) => link.text !== "").map((link) => [escapePlain(link.text), link]));
  const texts = [...byText.keys()].map(escapeRegExp).join("|");
  // A "!" before a link would make it an image.
  const pattern = texts
    ? new RegExp(`(${URL})|(?<![\\w!\\\\])(?:${texts})(?!\\w)|${REFERENCE}`, "g")
    : URL_OR_REFERENCE;
  return text.replace(pattern, (found, url: string | undefined) => {
    if (url !== undefined) return found;
    const link = byText.get(found);
    return link ? parsedLink(link) : referenceLink(parseReference(found), links);
  });
}

export function referenceLink(reference: Reference, links: Links | undefined): string {
  const { mark, number, repository, url } = reference;
  if (url !== undefined)
    return linked(url === links?.issue(number) ? `#${number}` : escapePlain(referenceText(reference)), url);
  const target = mark === "!" ? links?.mergeRequest(number, repository) : links?.issue(number, repository);
  return linked(escapePlain(referenceText(reference)), target);
}

/** Both parts can hold text from a commit. */
export function parsedLink({ text, href }: Link): string {
  const encode = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).padStart(2, "0").toUpperCase()}`;
  const label = escapePlain(withoutControls(text).replace(/\s+/g, " "));
  return linked(label, withoutControls(href).replace(/[ \t\n()<>\\"`]/g, encode));
}
