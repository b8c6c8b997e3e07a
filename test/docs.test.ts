import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import Ajv from "ajv";
import toml from "toml";
import { test } from "uvu";
import * as assert from "uvu/assert";
import schema from "../docs/gitjournal.schema.json";
import { parseArguments } from "../src/cli/arguments";
import { BUNDLE, ENV, folder, history, Repository, run } from "./helpers/repository";

const ROOT = resolve(__dirname, "..");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(resolve(ROOT, page), "utf8");

/** The repository that the examples show. */
const shop = () =>
  history()
    .commits("chore: start", "feat: add the cart")
    .tag("v1.0.0")
    .commits("fix(billing): round totals once (#7)", "test: cover totals\n\nChangelog: skip")
    .commit("feat(cart)!: keep wish lists\n\nBREAKING CHANGE: run `shop migrate` first");

const bin = new Repository(folder()).write({
  "git-journal": `#!/bin/sh\nexec '${process.execPath}' '${BUNDLE}' "$@"\n`,
});
chmodSync(join(bin.path, "git-journal"), 0o755);
const inShell = (command, { path }) =>
  execFileSync("sh", ["-c", command], {
    cwd: path,
    env: { ...ENV, PATH: `${bin.path}:${ENV.PATH}` },
    encoding: "utf8",
    stdio: "pipe",
  });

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
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [command, ...output] = step.split("\n");
      assert.is(inShell(command, repo), output.join("\n"));
    }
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
    assert.is(inShell(`'${process.execPath}' example.cjs`, repo), next);
  },
  sh: parsesCommands,
  yaml: parsesCommands,
};

for (const page of PAGES) {
  const blocks = [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)];
  blocks.forEach(([, language, text], index) => {
    const isOurs = !["sh", "yaml"].includes(language) || /git[ -]journal /.test(text);
    if (CHECKS[language] && isOurs)
      test(`${page}, example ${index + 1}`, () => CHECKS[language](text, blocks[index + 1]?.[2]));
  });
}

test("every link between pages leads somewhere", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of PAGES) {
    const prose = read(page).replace(/^```[^]*?^```$/gm, "");
    for (const [link, file, anchor] of prose.matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = file === "" ? page : resolve(ROOT, dirname(page), file);
      assert.ok(
        existsSync(resolve(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
});

test.run();
