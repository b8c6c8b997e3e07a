import { checkArrayLength, checkStringLength, spend } from "./limits";

/** Orders by code point, as Rust does. JavaScript's `<` puts emoji before U+E000 to U+FFFF. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  const shared = Math.min(left.length, right.length);
  let index = 0;
  while (index < shared && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  spend(index >> 2);
  return index === shared ? left.length - right.length : left.codePointAt(index)! - right.codePointAt(index)!;
}

const WIDE_SPACE = /\p{White_Space}/u;

/** Unicode's white space, which unlike JavaScript's has U+0085 and lacks U+FEFF. */
function isSpaceAt(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return code < 0x80 ? code === 32 || (code >= 9 && code <= 13) : WIDE_SPACE.test(text[index]!);
}

export function trimStart(text: string): string {
  let start = 0;
  while (start < text.length && isSpaceAt(text, start)) start++;
  return text.slice(start);
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpaceAt(text, end - 1)) end--;
  return text.slice(0, end);
}

export function trim(text: string): string {
  return trimEnd(trimStart(text));
}

export function upperFirst(text: string, changeRest?: (rest: string) => string): string {
  const code = text.codePointAt(0) ?? 0;
  const width = code > 0xffff ? 2 : 1;
  // `toUpperCase` calls into ICU, which ASCII can do without.
  const first = code >= 97 && code <= 122 ? String.fromCharCode(code - 32) : text.slice(0, width).toUpperCase();
  return first + (changeRest ? changeRest(text.slice(width)) : text.slice(width));
}

export function codePoints(text: string): string[] {
  checkArrayLength(text.length);
  spend(text.length * 2);
  return [...text];
}

/** `String.replace` within the limits. The pattern is global and never matches the empty string. */
export function replaceEach(text: string, pattern: RegExp, replace: (match: string) => string): string {
  let result = "";
  let end = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    result += text.slice(end, match.index) + replace(match[0]);
    // `replace` may have used the pattern too.
    pattern.lastIndex = end = match.index + match[0].length;
    spend(24);
    checkStringLength(result.length);
  }
  return result + text.slice(end);
}

const MAY_COMBINE = /[\u0300-\uffff\r]/;
const SEGMENTER_WINDOW = 256;
let segmenter: Intl.Segmenter | undefined;

/** The first `count` characters as a reader sees them: a flag or an accented letter is one. */
export function graphemes(text: string, count = Infinity): string[] {
  if (!MAY_COMBINE.test(text.slice(0, count + 1))) return codePoints(text.slice(0, count));
  segmenter ??= new Intl.Segmenter("en");
  const found: string[] = [];
  // The segmenter copies its whole input for each segment, so it gets a window at a time.
  for (let start = 0, width = SEGMENTER_WINDOW; start < text.length && found.length < count;) {
    spend(width * 32);
    const segments = Array.from(segmenter.segment(text.slice(start, start + width)), ({ segment }) => segment);
    // The window may cut a surrogate pair, which leaves the last two segments in doubt.
    const certain = start + width < text.length ? segments.slice(0, -2) : segments;
    width = certain.length === 0 ? width * 2 : SEGMENTER_WINDOW;
    for (const segment of certain) {
      found.push(segment);
      start += segment.length;
    }
  }
  return found.slice(0, count);
}
