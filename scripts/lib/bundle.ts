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
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    // `import()` would start Node's ES module loader, and fails in an executable with a code cache.
    supported: { "dynamic-import": false },
    legalComments: "none",
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0]!.text, inputs: Object.keys(metafile.inputs) };
}

export async function bundleCommand(entry: string): Promise<Bundle> {
  const { code, inputs } = await bundle(entry);
  return { code: `#!/usr/bin/env node\n${code}`, inputs };
}
