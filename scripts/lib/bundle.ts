import { build } from "esbuild";
import { root } from "./project";

export interface Bundle {
  readonly code: string;
  /** Every source file in it, relative to the project's root. */
  readonly inputs: readonly string[];
}

/** Bundles a module, with all that it imports, into one CommonJS file. */
export async function bundle(entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: root,
    bundle: true,
    metafile: true,
    write: false,
    platform: "node",
    target: "node20",
    format: "cjs",
    // Its main file loads its parts in a way that no bundler can follow.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    // `import()` would start Node's ES module loader, and fails in an executable with a code cache.
    supported: { "dynamic-import": false },
    // Our own names stay, for the sake of stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    // Whole licences are shipped in a file of their own.
    legalComments: "none",
  });
  return { code: asAscii(outputFiles[0]!.text), inputs: Object.keys(metafile.inputs) };
}

/**
 * One wide character makes V8 decode the whole file and keep it at twice the size. esbuild escapes all but those in
 * regular expressions and in `String.raw`, which we use only for patterns. An escape means the same in both.
 */
function asAscii(code: string): string {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export async function bundleCommand(entry: string): Promise<Bundle> {
  const { code, inputs } = await bundle(entry);
  return { code: `#!/usr/bin/env node\n${code}`, inputs };
}
