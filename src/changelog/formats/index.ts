import { ASCIIDOC } from "./asciidoc";
import { MARKDOWN } from "./markdown";
import type { Format, Markup } from "./model";
import { PLAIN } from "./plain";
import { RDOC } from "./rdoc";
import { RST } from "./rst";

export type { Landmark, Markup } from "./model";

/** Where a project has several changelogs, the earlier language is the likelier. */
export const FORMATS: readonly Format[] = [MARKDOWN, RST, ASCIIDOC, RDOC, PLAIN];

export function formatNamed(file: string): Format | undefined {
  const extension = /(?<=[^./\\])\.(\w+)$/.exec(file)?.[1]!.toLowerCase() ?? "";
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

/** By the file's name, unless its headings speak another language. */
export function markupOf(file: string, text: string, lineEnd = text.includes("\r\n") ? "\r\n" : "\n"): Markup {
  return { ...formatOf(file, text).markupOf(text), lineEnd };
}

function formatOf(file: string, text: string): Format {
  const named = formatNamed(file) ?? MARKDOWN;
  if (named === MARKDOWN || /^#{1,6} .*(?:\d\.\d|unreleased)|^<!-- git-journal:/im.test(text)) return MARKDOWN;
  if (named !== PLAIN) return named;
  if (/^={1,6} .*\d\.\d/m.test(text)) return RDOC;
  if (/^\.\. \S|\s``\w|>`_/m.test(text)) return RST;
  // A name with no telling ending gets Markdown until the file shows something else.
  return /\d\.\d/.test(text) ? PLAIN : MARKDOWN;
}
