import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import Ajv from "ajv";
import toml from "toml";
import { test } from "uvu";
import * as assert from "uvu/assert";
import schema from "../docs/gitjournal.schema.json";
import { parseArguments } from "../src/cli/arguments";
import { COMMANDS, optionsOf } from "../src/cli/options";
import { folder, history, run } from "./helpers/repository";
import { inShell, replay, stepsOf } from "./helpers/transcript";

const ROOT = resolve(__dirname, "..");
const pagesIn = (path) =>
  readdirSync(join(ROOT, path))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${path}/${name}`);
const GUIDES = pagesIn("docs/guides");
const PAGES = ["README.md", ...pagesIn("docs"), ...GUIDES];
const read = (page) => readFileSync(resolve(ROOT, page), "utf8");

/** The repository that the examples show. */
const shop = () =>
  history()
    .commits("chore: start", "feat: add the cart")
    .tag("v1.0.0")
    .commits("fix(billing): round totals once (#7)", "test: cover totals\n\nChangelog: skip")
    .commit("feat(cart)!: keep wish lists\n\nBREAKING CHANGE: run `shop migrate` first");

/** The repository that the README shows. */
const plainShop = () => {
  const files = (version) => ({
    "README.md": `Download shop-${version}.tar.gz\n`,
    "version.go": `const Version = "${version}"\n`,
  });
  const repo = history().commit("Add the cart", files("1.0.0")).tag("v1.0.0");
  return repo
    .commit("Ship shop 1.1.0", files("1.1.0"))
    .tag("v1.1.0")
    .commits("Add wish lists", "Fix rounding of totals");
};

/** Where the `console` blocks of these pages begin. They run in order, as one session in a terminal. */
const SESSIONS = {
  "README.md": () => plainShop().path,
  "docs/following.md": () => plainShop().path,
  ...Object.fromEntries(GUIDES.map((page) => [page, folder])),
};

function assertQuiet({ status, stderr }) {
  assert.is(status, 0, stderr);
  assert.not.match(stderr, "[WARN]", stderr);
}

/** These need a forge, a CI runner or an editor, so only their command lines are checked. */
function parsesCommands(text) {
  for (const [, line] of text.matchAll(/git[ -]journal ([^#>\n`]*)/g)) {
    const words = line.match(/"[^"]*"|\S+/g) ?? [];
    assert.not.throws(() => parseArguments(words, {}), undefined, line);
  }
}

const CHECKS = {
  console(text) {
    const repo = shop();
    for (const { command, output } of stepsOf(text)) assert.is(inShell(command, repo.path), output);
  },
  toml(text) {
    const repo = shop().write({ "example.toml": text });
    if (text.includes("[[section]]")) return assertQuiet(repo.run("-t", "example.toml"));
    assertQuiet(repo.run("--config", "example.toml", "--offline"));
    const validate = new Ajv().compile(schema);
    assert.ok(validate(JSON.parse(JSON.stringify(toml.parse(text)))), JSON.stringify(validate.errors));
  },
  gitcommit: (input) => assertQuiet(run(["verify", "-"], { input })),
  jinja: (text) => assert.match(shop().journal("--body", text), "- cart: keep wish lists"),
  js(text, next) {
    const repo = shop().write({ "example.cjs": text });
    mkdirSync(join(repo.path, "node_modules"));
    symlinkSync(ROOT, join(repo.path, "node_modules/git-journal"));
    assert.is(inShell(`'${process.execPath}' example.cjs`, repo.path), next);
  },
  sh: parsesCommands,
  yaml: parsesCommands,
};

for (const page of PAGES) {
  const blocks = [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)];
  blocks.forEach(([, language, text], index) => {
    const isOurs = !["sh", "yaml"].includes(language) || /git[ -]journal /.test(text);
    const isInSession = language === "console" && page in SESSIONS;
    if (CHECKS[language] && isOurs && !isInSession)
      test(`${page}, example ${index + 1}`, () => CHECKS[language](text, blocks[index + 1]?.[2]));
  });
}

const CONSOLE_BLOCK = /(?<=^```console\n)[^]*?(?=^```$)/gm;

// UPDATE_DOCS=1 writes what the commands print into the pages. Read the diff afterwards.
for (const [page, start] of Object.entries(SESSIONS)) {
  test(`${page} shows what its commands print`, () => {
    const text = read(page);
    const results = replay(text.match(CONSOLE_BLOCK).flatMap(stepsOf), start());
    for (const { command, output } of results) assert.match(output, /^$|\n$/, `no line end after ${command}`);
    const pending = [...results];
    const actual = text.replace(CONSOLE_BLOCK, (block) =>
      pending
        .splice(0, stepsOf(block).length)
        .map(({ command, output }) => `$ ${command}${output}`)
        .join(""),
    );
    if (process.env.UPDATE_DOCS) writeFileSync(join(ROOT, page), actual);
    assert.fixture(actual, read(page));
    for (const { command, output, failed } of results) assert.is(failed, output.includes("[ERROR]"), command);
  });
}

test("the page of options has a row for each option, with its short form and variable, and no other", () => {
  const rows = [...read("docs/options.md").matchAll(/^\| `(?:-\w, )?--([\w-]+).*/gm)];
  const options = COMMANDS.flatMap((command) => optionsOf(command));
  assert.equal(rows.map(([, name]) => name).sort(), [...new Set(options.map(([name]) => name))].sort());
  for (const [name, { short, env, choices = [] }] of options) {
    const [row] = rows.find(([, rowName]) => rowName === name);
    assert.match(row, short ? `\`-${short}, --${name}` : `\`--${name}`);
    for (const word of env ? [env, ...choices] : choices) assert.match(row, `\`${word}\``, `--${name}: ${word}`);
  }
});

test("the README leads to every page", () => {
  for (const page of PAGES.slice(1)) assert.match(read("README.md"), `](${page})`, page);
});

test("every link between pages leads somewhere", () => {
  const proseOf = (page) => read(page).replace(/^```[^]*?^```$/gm, "");
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of PAGES) {
    for (const [link, file, anchor] of proseOf(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = file === "" ? page : resolve(ROOT, dirname(page), file);
      assert.ok(
        existsSync(resolve(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
});

test.run();
