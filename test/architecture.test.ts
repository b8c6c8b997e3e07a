import { resolve } from "node:path";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";

/** A folder may run code only from those after it. Types may point either way. */
const LAYERS = [
  "main.ts",
  "index.ts",
  "cli",
  "actions",
  "hooks",
  "render",
  "forge",
  "changelog",
  "config",
  "git",
  "message",
  "tera",
  "support",
];

const { metafile } = buildSync({
  absWorkingDir: resolve(__dirname, ".."),
  entryPoints: ["src/main.ts", "src/index.ts"],
  bundle: true,
  packages: "external",
  platform: "node",
  metafile: true,
  write: false,
  outdir: "unused",
});
const importsOf = (file) =>
  metafile.inputs[file].imports.map(({ path }) => path).filter((path) => path.startsWith("src/"));
const FILES = Object.keys(metafile.inputs).filter((file) => file.startsWith("src/"));

test("imports point one way", () => {
  const layerOf = (file) => LAYERS.indexOf(file.split("/")[1]);
  const upward = FILES.flatMap((file) =>
    importsOf(file)
      .filter((target) => layerOf(target) < layerOf(file))
      .map((target) => `${file} -> ${target}`),
  );
  assert.equal(upward, []);
});

test("no file imports itself in the end", () => {
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.not(trail.includes(file), [...trail, file].join(" -> "));
    if (cleared.has(file)) return;
    for (const target of importsOf(file)) visit(target, [...trail, file]);
    cleared.add(file);
  };
  for (const file of FILES) visit(file, []);
});

test.run();
