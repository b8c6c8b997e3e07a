/** An entry of a file, taken apart into its text and the references around that. */
export interface EntryShape {
  /** From its scope on. */
  readonly text: string;
  /** Where `{text}`, `{pull}` and `{commit}` stand. */
  readonly line: string;
  /** As they are written. */
  readonly pull: string | undefined;
  readonly commit: string | undefined;
  readonly closes: { readonly opening: string; readonly separator?: string; readonly issue: string } | undefined;
}

const ADDRESS = String.raw`\([^()\s]*\)`;
const NUMBER = [
  String.raw`\[(?:(?:PR|GH|[Ii]ssue)[ -]?)?\x60?[#!]?\d{1,6}\x60?\]${ADDRESS}`,
  String.raw`\[(?:[\w.-]+/[\w.-]+)?[#!]\d+\](?:${ADDRESS}|\[\])?`,
  String.raw`(?<!\]\()<?https?://[^\s()<>]+/(?:pulls?|issues|merge_requests)/\d+>?`,
  String.raw`:(?:gh-?)?(?:issue|pr|pull|bug|github|gh):\x60#?\d+\x60`,
  String.raw`(?<![\w&/\[])[#!]\d+\b`,
].join("|");
const COMMIT = String.raw`\[\x60?[0-9a-f]{7,40}\x60?\]${ADDRESS}|(?<![\w/-])\x60?(?=[a-f]*\d)[0-9a-f]{7,40}\b\x60?`;
const PERSON = String.raw`\[@[\w-]+(?:\[bot\])?\](?:${ADDRESS}|\[\])?|(?<![\w\x60])@[\w-]+(?:\[bot\])?(?![\w/])`;
const REFERENCE = new RegExp(`(${NUMBER})|(${COMMIT})|${PERSON}`, "g");

/** In a skeleton, `№` stands for a number, `¢` for a commit and `☺` for a person. */
const JOINERS = /^(?:[№¢☺\s()[\],;:.!&–—-]|see|by|in|via|from|and|thanks|to|PR|closes|fixes|resolves|references)$/i;
const CLOSING_WORD = "(?:closes|fixes|resolves|references)";
/** A bracket is a part of the clause only if the clause opened it. */
const OWN_BRACKET = String.raw`(?<=\(${CLOSING_WORD} [№, ]*)\)`;
const CLOSING = new RegExp(
  String.raw`([,.;]? \(?${CLOSING_WORD} )№(?:(,? )№)?(?:,? №)*(?:${OWN_BRACKET})?(?=[,.]|$)`,
  "gi",
);

export const LINKED_ENTRY = "[{text}]({pullUrl})";

export function shapeOf(entry: string): EntryShape {
  const words = /^\[([^[\]]* [^[\]]*)\]\([^()\s]*\/(?:pulls?|merge_requests)\/\d+\)$/.exec(entry)?.[1];
  if (words !== undefined) return { ...bareShape(words), line: LINKED_ENTRY };
  const found: string[] = [];
  const skeleton = entry.replace(/[№¢☺]/g, "?").replace(REFERENCE, (whole, number?: string, commit?: string) => {
    found.push(whole);
    return number ? "№" : commit ? "¢" : "☺";
  });
  if (found.length === 0) return bareShape(skeleton);
  const tokens = skeleton.match(/[A-Za-z]+|[^]/g) ?? [];
  const before = leadOf(tokens);
  const after = trailOf(tokens, skeleton.length - before.length);
  const trailStart = skeleton.length - after.length;
  const referenceAt = (position: number): string => found[skeleton.slice(0, position).match(/[№¢☺]/g)?.length ?? 0]!;
  const first = (sign: string, trail: string): string | undefined => {
    if (before.includes(sign)) return referenceAt(before.indexOf(sign));
    return trail.includes(sign) ? referenceAt(trailStart + trail.indexOf(sign)) : undefined;
  };
  const [clause] = after.matchAll(CLOSING);
  // With no other reference, "this fixes #2" may be the end of the sentence.
  const isApart = /[№¢]/.test(before + after.replace(CLOSING, "")) || /^[,.;]|\(/.test(clause?.[1] ?? "");
  const closing = isApart ? clause : undefined;
  const own = closing ? after.replace(CLOSING, (whole) => "\0".repeat(whole.length)) : after;
  return {
    text: skeleton.slice(before.length, trailStart),
    line: lineOf(before, own.replaceAll("\0", "")),
    pull: first("№", own),
    commit: first("¢", own),
    closes: closing && {
      opening: closing[1]!,
      separator: closing[2],
      issue: referenceAt(trailStart + closing.index + closing[1]!.length),
    },
  };
}

function bareShape(entry: string): EntryShape {
  const stop = entry.endsWith(".") ? "." : "";
  const text = entry.slice(0, entry.length - stop.length);
  return { text, line: `{text}${stop}`, pull: undefined, commit: undefined, closes: undefined };
}

/** References that open an entry, up to the last space or sign after them. */
function leadOf(tokens: readonly string[]): string {
  const length = tokens.findIndex((token) => !JOINERS.test(token) || /^(?!thanks|PR|by)[a-z]/i.test(token));
  const lead = /^[([]?(?:PR )?[№¢].*\s/.exec(tokens.slice(0, Math.max(0, length)).join(""))?.[0] ?? "";
  return isBalanced(lead) ? lead : "";
}

/** The references and the full stop that end an entry. A bracket that the text opened stays with the text. */
function trailOf(tokens: readonly string[], room: number): string {
  const start = tokens.findLastIndex((token) => !JOINERS.test(token)) + 1;
  const run = tokens.slice(start).join("").slice(-Math.min(room, 200));
  for (const { index } of run.matchAll(/\.?,?;? |\.$/g)) {
    const trail = run.slice(index);
    const opensWell = /^(?:\.$|[.,;]? (?:[(№¢☺–—[-]|see |by |in [№¢]|via |from ☺|thanks|PR |closes |fixes ))/i.test(
      trail,
    );
    if (opensWell && isBalanced(trail) && /[№¢☺]|^\.$/.test(trail)) return trail;
  }
  return "";
}

function isBalanced(text: string): boolean {
  return !/[()[\]]/.test(text.replace(/\([^()[\]]*\)|\[[^()[\]]*\]/g, "").replace(/\([^()[\]]*\)/g, ""));
}

/** One number and one commit are kept. Accounts on a forge are not known offline, so people are left out. */
function lineOf(before: string, after: string): string {
  let line = without(`${before}\0${after}`, /(?:thanks(?: to)? |by |from )?☺!?/i);
  for (const repeated of [/(?<=№.*)№/, /(?<=¢.*)¢/]) line = without(line, repeated);
  return line.replace("\0", "{text}").replace("№", "{pull}").replace("¢", "{commit}");
}

/** Takes a reference out of a line, with the brackets, commas and words that only it needed. */
export function without(line: string, reference: RegExp): string {
  if (!reference.test(line)) return line;
  return line
    .replace(new RegExp(reference, `${reference.flags}g`), "\x01")
    .replace(/\x01(?:(?:,| and|,? &)? \x01)+/g, "\x01")
    .replace(/\(\x01\)|\[\x01\]/g, "\x01")
    .replace(/^\x01:? (?:- )?|(?<=[([])\x01[,;]? /g, "")
    .replace(/(?:[,;]| and| -)? ?(?:(?:see|in|via|PR) )?\x01/gi, "")
    .replace(/\.\.$/, ".");
}
