import { UserError, errorMessage } from "../errors";

export interface RegexMatch {
  start: number;
  end: number;
  text: string;
  /** Group 0 is the whole match. */
  groups: (string | undefined)[];
}

export interface Regex {
  readonly source: string;
  test(text: string): boolean;
  matches(text: string): RegexMatch[];
  replaceAll(text: string, replacement: string): string;
  replaceFirst(text: string, replacement: string): string;
  split(text: string): string[];
}

/** For now this takes only the syntax that Rust and JavaScript share, and a leading `(?ims)`. */
export function compileRegex(source: string): Regex {
  const [head = "", flags = ""] = /^\(\?([ims]+)\)/.exec(source) ?? [];
  let all: RegExp;
  try {
    all = new RegExp(source.slice(head.length).replaceAll("(?P<", "(?<"), `g${flags}`);
  } catch (error) {
    throw new UserError(errorMessage(error));
  }
  const first = new RegExp(all, flags);
  const convert = (replacement: string): string =>
    replacement
      .replace(/\$\{?0\}?/g, "$$&")
      .replace(/\$\{(\d+)\}/g, "$$$1")
      .replace(/\$\{(\w+)\}/g, "$$<$1>");
  return {
    source,
    test: (text) => first.test(text),
    matches: (text) =>
      [...text.matchAll(all)].map((m) => ({ start: m.index, end: m.index + m[0].length, text: m[0], groups: [...m] })),
    replaceAll: (text, replacement) => text.replace(all, convert(replacement)),
    replaceFirst: (text, replacement) => text.replace(first, convert(replacement)),
    split: (text) => text.split(first),
  };
}
