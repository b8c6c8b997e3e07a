// Makes src/message/guess/weights.ts from the public histories in sources.json: tsx scripts/weights CLONES
// CLONES holds a clone of each as owner+name or owner+name/repo. The same commits give the same file.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../src/support/collections";
import { type Example, readExamples, type Source } from "./examples";
import { fit, type Row } from "./fit";
import SOURCES from "./sources.json";

/** A signal must be common to many projects, so that none of their own words gets a weight. */
const FEWEST_PROJECTS = 10;
const FEWEST_COMMITS = 30;
/** A maintainer's choice is what is to be guessed. A type only stands in for it. */
const IMPORTANCE_OF_CHOICE = 3;
const GROUPS = ["change", "feat", "fix"];

function cloneOf({ repo }: Source): string {
  const folder = join(process.argv[2] ?? ".", repo.replace("/", "+"));
  const clone = [join(folder, "repo"), folder].find((path) => existsSync(path));
  if (clone !== undefined) return clone;
  console.error(`${folder} is missing: clone https://github.com/${repo} there`);
  process.exit(1);
}

const examples = (SOURCES as Source[]).flatMap((source) => readExamples(source, cloneOf(source)));
const uses = groupBy(
  examples.flatMap(({ signals, source }) => signals.map((signal) => ({ signal, source }))),
  ({ signal }) => signal,
);
const common = [...uses]
  .filter(([, all]) => all.length >= FEWEST_COMMITS && new Set(all.map(({ source }) => source)).size >= FEWEST_PROJECTS)
  .map(([signal]) => signal)
  .sort();
// Each project's own leaning, and that of typed commits, get weights that are not kept.
const indices = new Map(
  [...common, "typed", ...SOURCES.map(({ repo }) => repo)].map((signal, index) => [signal, index]),
);

function rowOf({ signals, source }: Example, answer: number): Row {
  const isTyped = source.changelog === undefined;
  const leanings = isTyped ? [source.repo, "typed"] : [source.repo];
  // Twice, so that they take up a leaning sooner than a word does.
  const all = [...signals, ...leanings, ...leanings];
  return {
    signals: all.flatMap((signal) => indices.get(signal) ?? []),
    answer,
    importance: isTyped ? 1 : IMPORTANCE_OF_CHOICE,
  };
}

const listed = examples.map((example) => rowOf(example, Number(example.isNews)));
const grouped = examples.flatMap((example) => (example.group ? rowOf(example, GROUPS.indexOf(example.group)) : []));
const columns = [...fit(listed, indices.size, 2), ...fit(grouped, indices.size, GROUPS.length)];
const rows = common.map((signal, index) =>
  [signal, ...columns.map((column) => Math.round(column[index]! * 100))].join(" "),
);
writeFileSync(
  join(__dirname, "../../src/message/guess/weights.ts"),
  `// Made by scripts/weights. Each row is a signal and its weights: see weigh.ts.\nexport const WEIGHTS = \`\n${rows.join("\n")}\n\`;\n`,
);
console.log(`${rows.length} signals from ${examples.length} commits of ${SOURCES.length} projects`);
