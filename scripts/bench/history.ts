import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { run } from "../lib/run";
import { cached } from "../lib/toolchain";

const PACKAGES = 12;
const COMMITS_PER_TAG = 30;
const TYPES = "fix fix fix fix feat feat chore chore docs docs refactor test perf ci build".split(" ");
const WORDS =
  "add remove handle update resolve cache parser option server build import asset config error path plugin worker module when for the with missing nested empty default `watch` `base`".split(
    " ",
  );

const VERBS = "Fix Fix Fix Add Add Update Update Remove Improve Use Make Handle Allow Refactor Document".split(" ");

export type Wording = "conventional" | "plain";

/** Mulberry32: the same seed gives the same history on every machine. */
export function randomBelow(seed: number): (limit: number) => number {
  return (limit) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  };
}

/** A `git fast-import` stream of commits with bodies, paths, merged branches and a tag every 30. */
function* historyStream(commits: number, seed: number, wording: Wording): Generator<string> {
  const below = randomBelow(seed);
  const words = (count: number): string => Array.from({ length: count }, () => WORDS[below(WORDS.length)]).join(" ");
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const person = (mark: number, id = below(200)): string =>
    `Author ${id} <author${id}@example.com> ${1_400_000_000 + mark * 900} +0000`;
  const opening = (scope: string): string =>
    wording === "plain"
      ? `${below(5) ? "" : `${scope}: `}${VERBS[below(VERBS.length)]}`
      : `${TYPES[below(TYPES.length)]}${below(2) ? `(${scope})` : ""}${below(100) ? "" : "!"}:`;
  const message = (mark: number, scope: string): string => {
    const summary = `${opening(scope)} ${words(4 + below(5))}`;
    const body = below(3)
      ? ""
      : `\n${words(11)}\n${words(9)}${below(20) ? "" : " — café"}.\n\n- ${words(5)}\n- ${words(6)}\n`;
    const footer = below(6) ? "" : `\nFixes #${below(mark)}\nCo-authored-by: Helper ${below(9)} <helper@example.com>\n`;
    return `${below(50) ? summary : words(5)} (#${mark})\n${body}${footer}`;
  };
  let [main, side] = [0, 0];
  for (let mark = 1; mark <= commits; mark++) {
    // Each tag stands half-way through its thirty, so that the history ends with unreleased commits.
    const isTagged = mark % COMMITS_PER_TAG === COMMITS_PER_TAG / 2;
    const isMerge = side > 0 && (below(6) === 0 || mark === commits);
    const isSide = !isMerge && !isTagged && main > 0 && mark < commits && below(side > 0 ? 2 : 20) === 0;
    const scope = `package-${below(PACKAGES)}`;
    const parent = isSide ? side || main : main;
    const text = isMerge ? `Merge pull request #${mark} from author/branch\n\n${words(6)}\n` : message(mark, scope);
    yield `commit refs/heads/main\nmark :${mark}\nauthor ${person(mark)}\ncommitter ${person(mark, 0)}\n${data(text)}`;
    yield `${parent > 0 ? `from :${parent}\n` : ""}${isMerge ? `merge :${side}\n` : ""}`;
    for (let files = isMerge ? 0 : 1 + below(3); files > 0; files--) {
      yield `M 644 inline packages/${scope}/src/file-${below(20)}.ts\n${data(`${mark}\n`)}`;
    }
    [main, side] = isSide ? [main, mark] : [mark, isMerge ? 0 : side];
    if (!isTagged) continue;
    const release = Math.floor(mark / COMMITS_PER_TAG);
    const name = `v${1 + Math.floor(release / 100)}.${Math.floor(release / 10) % 10}.${release % 10}`;
    yield release % 2
      ? `reset refs/tags/${name}\nfrom :${mark}\n`
      : `tag ${name}\nfrom :${mark}\ntagger ${person(mark, 0)}\n${data(name)}`;
  }
}

/** A bare repository in the build cache. */
export function generatedHistory(commits: number, seed: number, wording: Wording): string {
  return cached(`history-${wording}-${commits}-${seed}`, (cwd) => {
    const file = join(cwd, "stream");
    const output = openSync(file, "w");
    for (const piece of historyStream(commits, seed, wording)) writeSync(output, piece);
    closeSync(output);
    run(["git", "init", "--quiet", "--bare", "--initial-branch=main"], { cwd });
    run(["git", "fast-import", "--quiet"], { cwd, stdio: [openSync(file, "r"), "pipe", "pipe"] });
    rmSync(file);
  });
}
