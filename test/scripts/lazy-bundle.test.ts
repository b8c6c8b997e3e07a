import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { put } from "../../scripts/lib/files";
import { bundleLazily } from "../../scripts/lib/lazy-bundle";
import { run } from "../../scripts/lib/run";
import { folder } from "../helpers/repository";

test("chunks share their modules, keep text that ends a comment, and compile only on demand", async () => {
  const cwd = folder();
  const files = {
    "main.ts": `import { seen } from "./state"; seen.push("main");
      if (process.argv[2]) import("./lazy").then(() => console.log(seen.join(" ")));`,
    "lazy.ts": `import { seen } from "./state"; seen.push("é*/", /a*/.source, require("library"));`,
    "state.ts": "export const seen: string[] = [];",
    "node_modules/library/index.js": "module.exports = 'from' + typeof require('node:fs');",
    "spy.cjs": `const vm = require("node:vm"); const { compileFunction } = vm;
      vm.compileFunction = (code, names, options) => (console.log(options.filename), compileFunction(code, names, options));`,
  };
  for (const [name, text] of Object.entries(files)) put(join(cwd, name), text);
  const { code, inputs } = await bundleLazily(join(cwd, "main.ts"));
  const alone = join(folder(), "out.cjs");
  put(alone, code);
  const output = (...args: string[]) => run([process.execPath, "-r", "./spy.cjs", alone, ...args], { cwd });

  assert.match(output("go"), /lazy-.*\nlibrary\nmain é\*\/ a\* fromobject\n$/s);
  assert.match(output(), "entry");
  assert.not.match(output(), /lazy|library/);
  assert.ok(inputs.some((input) => input.endsWith("node_modules/library/index.js")));
});

test.run();
