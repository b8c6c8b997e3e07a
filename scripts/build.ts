import { chmodSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const root = join(__dirname, "..");

async function bundle(entry: string, name: string, banner = ""): Promise<void> {
  const outfile = join(root, "dist", name);
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    banner: { js: banner },
    write: false,
  });
  // A rename, so that a command started during the build never sees half a file.
  const draft = `${outfile}.${process.pid}.tmp`;
  writeFileSync(draft, outputFiles[0]!.contents);
  chmodSync(draft, banner ? 0o755 : 0o644);
  renameSync(draft, outfile);
}

mkdirSync(join(root, "dist"), { recursive: true });
Promise.all([
  bundle("src/main.ts", "git-journal.cjs", "#!/usr/bin/env node"),
  bundle("src/index.ts", "index.cjs"),
]).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
