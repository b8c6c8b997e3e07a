// V8 parses all of a file before it runs any, which would cost a commit hook more than its own work. A comment is
// almost free to skip. So the command is split at each lazy import, and the chunks wait in a comment until needed.
import { createRequire, isBuiltin } from "node:module";
import { basename } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { build, transform, type Plugin } from "esbuild";
import { bundle, BUNDLING, COMMONJS, OUTPUT, SHEBANG, type Bundle } from "./bundle";

const COMMENT_END = "*/";
const DISGUISED_COMMENT_END = "*@@/";
/** Even a comment must be read, so the few large libraries, which few runs need, are compressed. */
const LARGEST_UNPACKED = 100_000;
const FAST = { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } };

/** esbuild splits only at `import()`. This collects, with their files, the libraries that our code loads with `require`. */
function setAsideRequired(libraries: Map<string, string>): Plugin {
  return {
    name: "set-aside-required",
    setup: (plugin) =>
      plugin.onResolve({ filter: /^[@\w]/ }, ({ path, kind, importer }) => {
        if (kind !== "require-call" || isBuiltin(path) || importer.includes("node_modules")) return undefined;
        libraries.set(path, createRequire(importer).resolve(path));
        return { external: true };
      }),
  };
}

/** Bundles a program into one file that compiles only the code which a run loads. */
export async function bundleLazily(entry: string): Promise<Bundle> {
  const libraries = new Map<string, string>();
  const { outputFiles, metafile } = await build({
    ...BUNDLING,
    entryPoints: { entry },
    format: "esm",
    minifyWhitespace: false,
    splitting: true,
    outdir: "chunks",
    plugins: [setAsideRequired(libraries)],
  });
  const chunks = await Promise.all([
    ...outputFiles.map(async ({ path, text }) => {
      const { code } = await transform(toCommonJs(text), { ...OUTPUT, ...COMMONJS, banner: '"use strict";' });
      return { name: `./${basename(path)}`, code, inputs: [] };
    }),
    ...[...libraries].sort().map(async ([name, file]) => ({ name, ...(await bundle(file)) })),
  ]);
  return {
    code: assemble(chunks),
    inputs: [...Object.keys(metafile.inputs), ...chunks.flatMap(({ inputs }) => inputs)],
  };
}

/**
 * esbuild's own conversion adds helpers to each chunk and a getter to each export, which a hook pays for forty times.
 * Plain values do, because chunks import each other without cycles and export no variable that changes.
 */
function toCommonJs(chunk: string): string {
  const renamed = (names: string, pair: string): string => names.replace(/([\w$]+) as ([\w$]+)/g, pair);
  return chunk
    .replace(/^import \{([^}]*)\} from (".*");$/gm, (_, names: string, from: string) => {
      return `var {${renamed(names, "$1: $2")}} = require(${from});`;
    })
    .replace(/^import \* as ([\w$]+) from (".*");$/gm, "var $1 = require($2);")
    .replace(/^import (".*");$/gm, "require($1);")
    .replace(/\bimport\(("\.\/[\w-]+\.js")\)/g, "Promise.resolve($1).then(require)")
    .replace(/^export \{([^}]*)\};$/m, (_, names: string) => `module.exports = {${renamed(names, "$2: $1")}};`);
}

function assemble(chunks: readonly { name: string; code: string }[]): string {
  const places: Record<string, [start: number, end: number, isPacked: boolean]> = {};
  let shelf = "function shelf() {/*\n";
  for (const { name, code } of chunks) {
    if (code.includes(DISGUISED_COMMENT_END)) throw new Error(`${name} holds the reserved ${DISGUISED_COMMENT_END}`);
    const start = shelf.length;
    const isPacked = code.length > LARGEST_UNPACKED;
    shelf += `${isPacked ? brotliCompressSync(code, FAST).toString("base64") : code.replaceAll(COMMENT_END, DISGUISED_COMMENT_END)}\n`;
    places[name] = [start, shelf.length, isPacked];
  }
  return `${SHEBANG}// Made by scripts/lib/lazy-bundle.ts. Each chunk in the comment below is compiled when it is first needed.
const { compileFunction } = require("node:vm");
const places = ${JSON.stringify(places)};
const modules = new Map();
function load(name) {
  if (!Object.hasOwn(places, name)) return require(name);
  if (!modules.has(name)) {
    const [start, end, isPacked] = places[name];
    const stored = shelf.toString().slice(start, end);
    const code = isPacked
      ? require("node:zlib").brotliDecompressSync(Buffer.from(stored, "base64")).toString()
      : stored.replaceAll("${DISGUISED_COMMENT_END}", "${COMMENT_END}");
    const module = { exports: {} };
    const scope = { module, exports: module.exports, require: load, __filename, __dirname };
    compileFunction(code, Object.keys(scope), { filename: name })(...Object.values(scope));
    modules.set(name, module);
  }
  return modules.get(name).exports;
}
load("./entry.js");
${shelf}*/}
`;
}
