import fc from "fast-check";
import { history } from "../helpers/repository";

const pick = fc.constantFrom;
const words = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((list) => list.join(""));
const sometimes = <Value>(value: fc.Arbitrary<Value>, oneIn = 3) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value });

const summary = fc.oneof(
  {
    weight: 5,
    arbitrary: words(
      pick("feat", "fix", "fix", "docs", "chore", "Feat", "perf", "revert", "ci", "my-type", "✨"),
      pick("", "", "", "(api)", "(deps)", "(a, b)", "(release)", "()"),
      pick("", "", "", "", "!"),
      pick(": ", ": ", ": ", ": ", ":", ":  ", ":\n"),
      pick("add a thing", "mend it (#12)", "prepare for 2.0", "été RFC7 and #3 #3", "trailing  ", "a: b"),
    ),
  },
  pick("Update readme", "Merge branch 'side'", "feat : spaced", " fix: indented", "fix:", ""),
);
const line = pick(
  ...["", "", "", "  ", "Some security text.", "  indented", "fix: a second entry", "feat(ui)!: a third"],
  ...["BREAKING CHANGE: it broke", "BREAKING-CHANGE: also", "BREAKING CHANGE:", "Closes #7", "Closes #", "Note:"],
  ...[
    "Signed-off-by: A <a@b.c>",
    "https://example.com/x",
    "changelog: ignore",
    "Key: ",
    "two words: no",
    "crlf\r",
    "\r",
  ],
);
export const message = fc.oneof(
  summary,
  words(
    summary,
    pick("\n\n", "\n\n", "\n\n", "\n", "\n\n\n", "\r\n\r\n"),
    fc.array(line, { minLength: 1, maxLength: 5 }).map((lines) => lines.join("\n")),
    pick("", "\n"),
  ),
);

const step = fc.record({
  message,
  folder: pick("a", "b"),
  tag: sometimes(pick("", "", "", "-rc.1", "-beta")),
  annotated: fc.boolean(),
  /** Commits that branch off this many commits back, and are merged by this one. */
  side: sometimes(fc.record({ back: fc.nat(3), messages: fc.array(message, { minLength: 1, maxLength: 3 }) }), 5),
});
export const steps = fc.array(step, { minLength: 1, maxLength: 14, size: "max" });
type Steps = typeof steps extends fc.Arbitrary<infer Value> ? Value : never;

export function repositoryOf(plan: Steps, major: number) {
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const main: number[] = [];
  let [stream, mark] = ["", 0];
  const commit = (text: string, folder: string, parents: (number | undefined)[]) => {
    const who = `${mark++ % 3 ? "Ann <ann@example.com>" : "bot <bot@example.com>"} ${1_600_000_000 + mark * 40_000} +0200`;
    const links = parents.map((parent, index) => (parent ? `${index ? "merge" : "from"} :${parent}\n` : "")).join("");
    stream += `commit refs/heads/main\nmark :${mark}\nauthor ${who}\ncommitter ${who}\n${data(text)}${links}`;
    stream += `M 644 inline ${folder}/file\n${data(`${mark}\n`)}`;
    return mark;
  };
  plan.forEach(({ message: text, folder, tag, annotated, side }, index) => {
    const base = side && main.at(-1 - Math.min(side.back, main.length - 1));
    const tip = base && side.messages.reduce((parent, next) => commit(next, "side", [parent]), base);
    main.push(commit(text, folder, [main.at(-1), tip]));
    if (tag === undefined) return;
    const name = `v${major}.${Math.floor(index / 3)}.${index % 3}${tag}`;
    stream += annotated
      ? `tag ${name}\nfrom :${mark}\ntagger Ann <ann@example.com> 1650000000 +0000\n${data(`Title\n\nNotes of ${name}\n`)}`
      : `reset refs/tags/${name}\nfrom :${mark}\n`;
  });
  const repository = history();
  repository.gitWith({ input: stream }, "fast-import", "--quiet");
  return repository;
}

const list = (max: number, ...items: string[]) =>
  fc.shuffledSubarray(items, { maxLength: max }).map((some) => `[${some}]`);
const flag = pick("true", "false");
const table = (name: string, keys: Record<string, fc.Arbitrary<string>>, oneIn = 3) =>
  words(
    fc.constant(`[${name}]\n`),
    ...Object.entries(keys).map(([key, value]) =>
      sometimes(value, oneIn).map((set) => (set ? `${key} = ${set}\n` : "")),
    ),
  );

const BODIES = [
  `"""\n{{ version }}{% if previous %} after {{ previous.version }}{% endif %} {{ message }}\n  {% for c in commits %}\\\n  * {{ c.group }} {{ c.scope }} {{ c.message }}\n  {% endfor %}\n"""`,
  `"{% for g, cs in commits | group_by(attribute='group') %}{{ g }}={{ cs | length }} {% endfor %}{{ statistics | json_encode() }}\\n"`,
];

export const configuration = words(
  table("changelog", {
    header: pick('"# Log\\n"', '"  {{ releases | length }} releases"', '""'),
    body: pick(...BODIES),
    footer: pick('"{% for r in releases %}[{{ r.version }}]{% endfor %}"', '"end\\n\\n"'),
    trim: flag,
    render_always: flag,
    postprocessors: list(2, `{ pattern = '(?m)^## ', replace = "# " }`, `{ pattern = '\\A', replace = ">" }`),
  }),
  table("git", {
    conventional_commits: pick("true", "true", "false"),
    filter_unconventional: pick("false"),
    split_commits: flag,
    protect_breaking_commits: flag,
    filter_commits: flag,
    topo_order_commits: flag,
    sort_commits: pick('"oldest"', '"newest"'),
    commit_preprocessors: list(
      2,
      `{ pattern = '\\(#([0-9]+)\\)', replace = "[\${1}]" }`,
      `{ pattern = '^Update', replace = "docs: update" }`,
      `{ pattern = '(?m)^Note:$', replace = "" }`,
    ),
    commit_parsers: list(
      6,
      '{ message = "^feat", group = "Features", default_scope = "core" }',
      '{ message = "^(fix|perf)\\\\b", group = "G-$1" }',
      '{ message = "^chore", skip = true }',
      '{ message = "\\\\((api)\\\\)", scope = "${1}s", continue = true }',
      '{ message = "^fix", body = "security", group = "Security" }',
      '{ body = "$^", group = "Bare" }',
      '{ footer = "^changelog: ?ignore", skip = true }',
      '{ footer = "^Closes #(\\\\d+)", scope = "issue $1" }',
      '{ field = "author.name", pattern = "bot", group = "Bots", continue = true }',
      '{ field = "breaking", pattern = "true", group = "Breaking" }',
      '{ field = "scope", pattern = "null", group = "Unscoped" }',
      '{ field = "body", pattern = "text", group = "Texts" }',
      '{ field = "merge_commit", pattern = "true", skip = true }',
      '{ message = ".*", group = "Other" }',
    ),
    link_parsers: list(
      2,
      `{ pattern = '#(\\d+)', href = "h/$1" }`,
      `{ pattern = 'RFC(\\d+)', href = "r/$1", text = "n$1" }`,
    ),
  }),
  table(
    "git",
    {
      skip_tags: pick('"beta"', '""'),
      ignore_tags: pick('"rc"', '""'),
      count_tags: pick('"0$"'),
      tag_pattern: pick('"^v[0-9.]+$"', '"v[0-9]*"'),
      limit_commits: pick("2", "6"),
      limit_tags: pick("1", "2", "3"),
      require_conventional: flag,
      fail_on_unmatched_commit: flag,
      processing_order: list(
        5,
        ...["commit_preprocessors", "split_commits", "conventional_commits", "commit_parsers", "link_parsers"].map(
          (name) => `"${name}"`,
        ),
      ),
    },
    8,
  ).map((text) => text.replace("[git]\n", "")),
  table("bump", {
    features_always_bump_minor: flag,
    breaking_always_bump_major: flag,
    initial_tag: pick('"v1.0.0"'),
    custom_major_increment_regex: pick('"^perf"', '"readme"'),
    custom_minor_increment_regex: pick('"docs|my-"'),
    no_increment_regex: pick('"chore|ci|fix"', '"."'),
  }),
);

export const options = fc
  .tuple(
    pick([], [], [], ["--unreleased"], ["--latest"], ["HEAD~1..HEAD"]),
    pick([], [], ["--bump"], ["--bump", "minor"], ["--tag", "v9.0.0"], ["--with-commit", "feat(x): added"]),
    pick([], [], [], ["--strip", "header"], ["--sort", "newest"], ["--with-tag-message", "Hello"]),
  )
  .map((groups) => groups.flat());
