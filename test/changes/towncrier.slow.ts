import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder, history, Repository, TODAY } from "../helpers/repository";

const { boolean, constantFrom, option, record, uniqueArray } = fc;
const maybe = (...values) => option(constantFrom(...values), { nil: undefined, freq: 2 });

const TEXTS = [
  "Wish lists can be shared.",
  "Cents add up.\n",
  "  Totals are rounded once, at the very end, and no longer for each of the lines in a long and winding cart.",
  "Two lines\nof text.\n\nAnd a paragraph.\n",
  "A list:\n\n- one\n- two\n",
  "- A bullet of its own.",
  "Größen stimmen.",
];
const TYPE_TABLES = {
  default: ["", ["feature", "bugfix", "doc", "removal", "misc"]],
  listed: [
    ["security", "added", "chore"]
      .map(
        (key) =>
          `[[tool.towncrier.type]]\ndirectory = "${key}"\nname = "On ${key}"\nshowcontent = ${key !== "chore"}\n`,
      )
      .join(""),
    ["security", "added", "chore"],
  ],
  keyed: [
    '[tool.towncrier.fragment.fix]\n[tool.towncrier.fragment.chore]\nname = "Chores"\nshowcontent = false\n',
    ["fix", "chore"],
  ],
};

const projects = record({
  file: constantFrom("towncrier.toml", "pyproject.toml"),
  keys: record({
    filename: maybe("CHANGES.md", "docs/changes.rst"),
    directory: maybe("news", "changelog.d"),
    name: maybe("Shop"),
    title_format: maybe("{name} v{version}", "## [{version}] - {project_date}"),
    issue_format: maybe(
      "gh-{issue}",
      "`#{issue} <https://example.com/{issue}>`_",
      "[{issue}]: https://example.com/{issue}",
    ),
    start_string: maybe("START HERE\n"),
    underlines: maybe(["*", "^", "+"]),
    orphan_prefix: maybe("_"),
    wrap: maybe(true),
  }),
  types: constantFrom(...Object.keys(TYPE_TABLES)),
  hasSections: boolean(),
  hasOlder: boolean(),
  fragments: uniqueArray(
    record({
      issue: constantFrom("7", "012", "123", "gh-4", "gh-10", "omega", "fix-1.2", "+a", "+b"),
      type: fc.nat(4),
      ending: constantFrom("", ".rst", ".md"),
      isInSection: boolean(),
      text: constantFrom(...TEXTS),
    }),
    { selector: ({ issue, type }) => `${issue} ${type}`, minLength: 1, maxLength: 9, size: "max" },
  ),
});

function filesOf({ file, keys, types, hasSections, hasOlder, fragments }) {
  const [typeTables, typeKeys] = TYPE_TABLES[types];
  const lines = Object.entries(keys).flatMap(([key, value]) => (value ? `${key} = ${JSON.stringify(value)}\n` : []));
  const sections = '[[tool.towncrier.section]]\npath = ""\n[[tool.towncrier.section]]\nname = "Web"\npath = "web"\n';
  const changelog = keys.filename ?? "NEWS.rst";
  const mark = "towncrier release notes start";
  const start = keys.start_string ?? (changelog.endsWith(".md") ? `<!-- ${mark} -->\n` : `.. ${mark}\n`);
  const files = {
    [file]: `[tool.towncrier]\n${lines.join("")}${typeTables}${hasSections ? sections : ""}`,
    [changelog]: `News\n\n${start}${hasOlder ? "\n1.0.0\n=====\n\n- First.\n" : ""}`,
  };
  fragments.forEach(({ issue, type, ending, isInSection, text }) => {
    const section = hasSections && isInSection ? "web/" : "";
    const place = keys.directory ? `${keys.directory}/${section}` : `${section}newsfragments/`;
    // The counter keeps apart two names that fall on one type.
    const name = `${issue.replace("+", keys.orphan_prefix ?? "+")}.${typeKeys[type % typeKeys.length]}.${type}${ending}`;
    files[place + name] = text;
  });
  return { files, changelog };
}

fc.sample(projects, { seed: 24, numRuns: 40 }).forEach((project, index) => {
  test(`project ${index} gets the changelog that towncrier writes`, () => {
    const { files, changelog } = filesOf(project);
    const theirs = new Repository(folder()).write(files);
    execFileSync(process.env.TOWNCRIER ?? "towncrier", ["build", "--keep", "--version", "1.1.0", "--date", TODAY], {
      cwd: theirs.path,
      stdio: "pipe",
    });
    const ours = history().commit("Start").tag("v1.0.0").commit("Work", files);
    ours.journal("release", "1.1.0", "--notes", "");
    assert.fixture(ours.read(changelog), theirs.read(changelog));
    assert.equal(ours.git("ls-files").split("\n").sort(), [changelog, project.file].sort());
  });
});

test.run();
