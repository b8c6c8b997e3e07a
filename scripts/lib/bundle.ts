import { build, type BuildOptions } from "esbuild";
import { root } from "./project";

export interface Bundle {
  readonly code: string;
  /** Every source file in it, relative to the project's root. */
  readonly inputs: readonly string[];
}

export const SHEBANG = "#!/usr/bin/env node\n";

/** Our own names stay, for the sake of stack traces. */
export const OUTPUT = {
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  // Whole licences are shipped in a file of their own.
  legalComments: "none",
} as const satisfies BuildOptions;

export const BUNDLING = { ...OUTPUT, absWorkingDir: root, bundle: true, metafile: true, write: false } as const;

/** `import()` would start Node's ES module loader, and fails in an executable with a code cache. */
export const COMMONJS = { format: "cjs", supported: { "dynamic-import": false } } as const;

/** Bundles a module, with all that it imports, into one CommonJS file. */
export async function bundle(entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({ ...BUNDLING, ...COMMONJS, entryPoints: [entry] });
  return { code: outputFiles[0]!.text, inputs: Object.keys(metafile.inputs) };
}

export async function bundleCommand(entry: string): Promise<Bundle> {
  const { code, inputs } = await bundle(entry);
  return { code: SHEBANG + code, inputs };
}
