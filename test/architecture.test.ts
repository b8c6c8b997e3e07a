import { readdirSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";

/** A folder may import only from those after it, types included. */
const LAYERS = [
  "main.ts",
  "cli",
  "index.ts",
  "library",
  "release",
  "changelog",
  "render",
  "changes",
  "history",
  "hooks",
  "project",
  "version",
  "manifest",
  "config",
  "forge",
  "message",
  "git",
  "tera",
  "regex",
  "support",
];

const SOURCE = resolve(__dirname, "../src");
const FILES = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts"));

function readImports(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(resolve(SOURCE, file), "utf8"), true, true);
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith(".") && !fileName.endsWith(".json"))
    .map(({ fileName }) => {
      const path = posix.join(posix.dirname(file), fileName);
      const target = [`${path}.ts`, `${path}/index.ts`].find((candidate) => FILES.includes(candidate));
      assert.ok(target, `${file} imports ${fileName}, which is not in src/`);
      return target;
    });
}

const IMPORTS = new Map(FILES.map((file) => [file, readImports(file)]));
const layerOf = (file) => LAYERS.indexOf(file.split("/")[0]);

test("every file has a layer", () => {
  assert.equal(
    FILES.filter((file) => layerOf(file) < 0),
    [],
  );
});

test("imports point one way", () => {
  const upward = FILES.flatMap((file) =>
    IMPORTS.get(file)
      .filter((target) => layerOf(target) < layerOf(file))
      .map((target) => `${file} -> ${target}`),
  );
  assert.equal(upward, []);
});

test("the command line calls only what the library exports", () => {
  const isAllowed = (target) => /^(?:cli\/|support\/|index\.ts$)/.test(target);
  const inner = FILES.filter((file) => layerOf(file) < LAYERS.indexOf("index.ts")).flatMap((file) =>
    IMPORTS.get(file)
      .filter((target) => !isAllowed(target))
      .map((target) => `${file} -> ${target}`),
  );
  assert.equal(inner, []);
});

test("the command line takes its environment and its folder as arguments", () => {
  const reading = FILES.filter((file) => file.startsWith("cli/")).filter((file) =>
    /process\.(?:env|argv|cwd)\b/.test(readFileSync(resolve(SOURCE, file), "utf8")),
  );
  assert.equal(reading, []);
});

test("no file imports itself in the end", () => {
  const circles = [];
  const cleared = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return void circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    if (cleared.has(file)) return;
    for (const target of IMPORTS.get(file)) visit(target, [...trail, file]);
    cleared.add(file);
  };
  for (const file of FILES) visit(file, []);
  assert.equal(circles, []);
});

/** These turn a history into the keys of a configuration, or back, and the keys name the conventions. */
const CONFIGURING = /^(?:config\/|hooks\/(?:infer|write|starter)-config\.ts$)/;
const ASKS_FOR_GRAMMAR =
  /[!=]== "(?:conventional|plain|both)"|\b(?:grammar|convention|usual) [!=]== "|case "(?:conventional|plain)"/;

test("only a grammar's own file knows its rules", () => {
  const others = FILES.filter((file) => !file.startsWith("message/grammars/") && !CONFIGURING.test(file));
  assert.equal(
    others.filter((file) => ASKS_FOR_GRAMMAR.test(readFileSync(resolve(SOURCE, file), "utf8"))),
    [],
  );
});

test.run();
