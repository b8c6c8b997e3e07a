import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseJson } from "../../src/config/syntax/json";
import { parseToml } from "../../src/config/syntax/toml";
import { parseYaml } from "../../src/config/syntax/yaml";
import { json } from "../../src/manifest/formats/json";
import { UserError } from "../../src/support/errors";

const DEEP = "[".repeat(50_000) + "]".repeat(50_000);
const KEY = `x${".a".repeat(600)}`;

const CASES = [
  ["a manifest's data", json.data, `{ "x": ${DEEP} }`, /nested too deeply/],
  ["a manifest's field", (source) => json.find(source, ["x"]), `{ "x": ${DEEP} }`, /nested too deeply/],
  ["a place in JSON", (source) => parseJson(source).locate(["x"]), `{ "x": ${DEEP} }`, /nested too deeply/],
  ["YAML", parseYaml, `x: ${"[".repeat(9000)}`, /nested too deeply/],
  ["a TOML value", parseToml, `x = ${DEEP}`, /nesting depth/],
  ["a TOML key", parseToml, `${KEY} = 1`, /more than 500 parts/],
  ["a TOML header", parseToml, `[${KEY}]`, /more than 500 parts/],
  ["a key in an inline table", parseToml, `y = [{ ${KEY} = 1 }]`, /more than 500 parts/],
];

for (const [name, read, text, cause] of CASES) {
  test(`too deep for the stack, ${name} gives an error that names the file`, () => {
    assert.throws(
      () => read({ file: "deep", text }),
      (error) => error instanceof UserError && error.at.file === "deep" && cause.test(error.message),
    );
  });
}

test.run();
