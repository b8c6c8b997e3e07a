// Lets Node require a TypeScript file that scripts/test.ts has compiled, under the name of its source.
const { readFileSync } = require("node:fs");
const { join, relative } = require("node:path");

const root = join(__dirname, "..", "..");

require.extensions[".ts"] = (module, file) => {
  const compiled = join(process.env.COMPILED_TESTS, relative(root, file).replace(/ts$/, "js"));
  module._compile(readFileSync(compiled, "utf8"), file);
};
