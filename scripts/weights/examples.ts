import { execFileSync } from "node:child_process";
import { pullRequestNamedBy } from "../../src/forge/message";
import { parsePlain } from "../../src/message/grammars/plain";
import { guessByRules, isOpen, needsPaths } from "../../src/message/guess";
import { touchedBy } from "../../src/message/guess/paths";
import { signalsOf } from "../../src/message/guess/signals";
import { splitSquash, withoutCommits } from "../../src/message/squash";
import { DEFAULT_GRAMMAR } from "../../src/message/model";

/** With a changelog, its maintainers' choice of pull requests is the answer. Without, the types of its Conventional Commits are. */
export interface Source {
  readonly repo: string;
  readonly commit: string;
  readonly changelog?: string;
}

type Group = "feat" | "fix" | "change";

interface Answer {
  readonly isNews: boolean;
  readonly group: Group | undefined;
}

export interface Example extends Answer {
  readonly source: Source;
  readonly signals: readonly string[];
}

const TYPED = /^(feat|fix|perf|refactor|chore|style|test|build|ci|docs)(?:\([^()\n]*\))?: /;

export function readExamples(source: Source, clone: string): Example[] {
  const git = (...args: string[]): string =>
    execFileSync("git", ["-C", clone, ...args], { encoding: "utf8", maxBuffer: 2 ** 30 });
  const cited =
    source.changelog === undefined ? undefined : citedIn(git("show", `${source.commit}:${source.changelog}`));
  const walk = cited ? ["-400", "--first-parent"] : ["-1500", "--no-merges"];
  const log = git("log", ...walk, "--no-renames", "--name-only", "--format=%x00%B%x00", source.commit).split("\0");
  const examples: Example[] = [];
  for (let index = 1; index < log.length; index += 2) {
    const named = pullRequestNamedBy(log[index]!);
    const text = withoutCommits(splitSquash(named?.text ?? log[index]!, named !== undefined, DEFAULT_GRAMMAR));
    const answer = cited
      ? named && { isNews: cited.has(named.number), group: cited.get(named.number) }
      : answerOfType(text);
    const guessed = answer && parsePlain(text.replace(TYPED, ""));
    const paths = log[index + 1]!.split("\n").filter(Boolean);
    if (!guessed || !needsPaths(guessed) || paths.length === 0) continue;
    const touched = touchedBy(paths);
    const message = guessByRules(guessed, touched);
    if (isOpen(message)) examples.push({ source, signals: signalsOf(message, touched), ...answer });
  }
  return examples;
}

function answerOfType(text: string): Answer | undefined {
  const type = TYPED.exec(text)?.[1];
  const group = type === "feat" || type === "fix" ? type : undefined;
  return type === undefined ? undefined : { isNews: group !== undefined || type === "perf", group };
}

const HEADINGS: readonly (readonly [RegExp, Group])[] = [
  [/fix|bug/i, "fix"],
  [/add|feature|\bnew\b/i, "feat"],
  [/changed|improve/i, "change"],
];

/** By the number of a pull request, the group of the heading above it. */
function citedIn(changelog: string): Map<number, Group | undefined> {
  const cited = new Map<number, Group | undefined>();
  const lines = changelog.split("\n");
  let group: Group | undefined;
  lines.forEach((line, index) => {
    if (/^#+ |^\*\*[\w ]+:?\*\*:?\s*$|^[A-Z][\w ]+:\s*$/.test(line) || /^[-=~^]{3,}\s*$/.test(lines[index + 1] ?? "")) {
      const fitting = HEADINGS.filter(([words]) => words.test(line));
      group = fitting.length === 1 ? fitting[0]![1] : undefined;
    }
    for (const [, number] of line.matchAll(/(?:#|\/pull\/)(\d+)\b/g)) {
      if (!cited.has(Number(number))) cited.set(Number(number), group);
    }
  });
  return cited;
}
