import type { Message } from "../model";
import type { Touched } from "./paths";
import { wordsOf } from "./verbs";

/** The start of a body says why; the rest is often a list of steps, or a template. */
const BODY_READ = 300;
const FAULT = /\b(?:bug|crash|panic|regression|incorrect|wrong|broke|instead of|previously|raise|throw|exception)/i;
const CLOSES_ISSUE = /\b(?:close|fixe|resolve|fix)[sd]?:? +(?:#\d|https:\S{1,200}\/issues\/)/i;

/** All that is weighed about a plain commit. Each signal is a source, a colon and a value. */
export function signalsOf({ kind, description, scope, body = "", footers }: Message, touched: Touched): string[] {
  const sentence = wordsOf(description);
  const words = wordsIn(sentence).map(stemOf);
  const reason = body.slice(0, BODY_READ);
  const closes =
    CLOSES_ISSUE.test(`${description} ${reason}`) || footers.some(({ token }) => /^(?:fix|clos|resolv)/i.test(token));
  const { sources, hasBuildFiles, others } = touched;
  // A changelog's own edits are not weighed: they would give the answer away to the learning.
  const beside = [
    ...others.flatMap(([role, name]) => (name === "changelogs" ? [] : role)),
    ...(hasBuildFiles ? ["build"] : []),
  ];
  const signals = [
    "any:commit",
    `verb:${kind}`,
    `first:${words[0]}`,
    ...[...words, ...wordsIn(scope?.toLowerCase() ?? "").map(stemOf)].map((word) => `word:${word}`),
    `length:${words.length <= 3 ? "short" : words.length <= 6 ? "middling" : "long"}`,
    ...(/`|\w\(\)|[a-z][A-Z_]|::/.test(description) ? ["names:code"] : []),
    ...(/(?:^|[ `])--\w/.test(description) ? ["names:option"] : []),
    ...(FAULT.test(reason) ? ["body:fault"] : []),
    ...(closes ? ["closes:issue"] : []),
    `sources:${sources === 0 ? "none" : sources === 1 ? "one" : sources <= 4 ? "few" : sources <= 12 ? "several" : "many"}`,
    ...beside.map((role) => `${sources === 0 ? "only" : "beside"}:${role}`),
  ];
  return [...new Set(signals)];
}

/** Names in code are a project's own, and say nothing about another. */
function wordsIn(text: string): string[] {
  return text.replace(/`[^`]*`|https?:\S+/g, " ").match(/[a-z][a-z']+/g) ?? [];
}

function stemOf(word: string): string {
  return (word.length > 4 ? word.replace(/(?:ing|ed|es|(?<!s)s|e)$/, "") : word).slice(0, 7);
}

const NAMED_SIGNALS = 2;
const FILES: Readonly<Record<string, string>> = {
  test: "tests",
  docs: "documentation",
  ci: "CI files",
  chore: "the settings of tools",
  build: "build files",
};

/** Names the first signals that a reader can check against the commit. */
export function describeSignals(signals: readonly string[], { description, scope = "" }: Message): string {
  const words = wordsIn(`${wordsOf(description)} ${scope.toLowerCase()}`);
  const describe = (signal: string): string | undefined => {
    const [source, value] = signal.split(":") as [string, string];
    if (source === "word" || source === "first") return `"${words.find((word) => stemOf(word) === value)}"`;
    if (source === "beside") return `that it changes ${FILES[value]}`;
    if (source === "sources") return `that it changes ${value} of the product's files`.replace("few", "a few");
    if (source === "length") return `its ${value} summary`;
    if (source === "names") return `that it names ${value === "code" ? "code" : "an option"}`;
    return { closes: "that it closes an issue", body: "that its body tells of a fault" }[source];
  };
  return (
    [...new Set(signals.flatMap((signal) => describe(signal) ?? []))].slice(0, NAMED_SIGNALS).join(" and ") ||
    "their sum"
  );
}
