/** Keyboards for Chinese and Japanese type full-width marks, and editors put in spaces that do not break, or do not show. */
const ODD = /[\r\u00a0\u2007\u200b\u202f\u2060\u3000\ufeff！（）：]/;
const SPACE = String.raw`[ \u00a0\u2007\u202f\u3000]`;
const UNSEEN = String.raw`[\u200b\u2060\ufeff]*`;
const TYPE = String.raw`[A-Za-z][\w-]{0,40}(?:[(（][^()（）\n]{0,100}[)）])?[!！]?`;
const TOKEN = `BREAKING(?:${SPACE}|-)CHANGE|Release-As|Changelog`;
/** What opens a summary, a commit in a squash, or a footer that decides something. The rest is the author's own text. */
const MARK = new RegExp(
  String.raw`(^|\n[*-] |\n(?=${UNSEEN}(?:${TOKEN})))${UNSEEN}(${TOKEN}|${TYPE})[\u00a0\u202f]?(?:：${SPACE}*|:${SPACE}+|:(?=\n))`,
  "g",
);

/** A message with plain line ends, and with ASCII in the marks that give it a meaning: `feat：lists` is a feature. */
export function withoutLookAlikes(text: string): string {
  if (!ODD.test(text)) return text;
  const lines = text.replace(/(?<!\r)\r+\n/g, "\n");
  // Among other line ends, a single CR is only a stray character.
  const endsLinesWithCr = !lines.trimEnd().includes("\n") || lines.includes("\r\r");
  return (endsLinesWithCr ? lines.replaceAll("\r", "\n") : lines)
    .replace(MARK, (whole, start: string, mark: string) => (ODD.test(whole) ? `${start}${inAscii(mark)}: ` : whole))
    .replace(/^[\u200b\u2060\ufeff]+/, "");
}

function inAscii(mark: string): string {
  return mark.replace(new RegExp(ODD, "g"), (character) => character.normalize("NFKC"));
}
