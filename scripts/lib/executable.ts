import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { bundle } from "./bundle";
import { fillCodeCache } from "./code-cache";
import { run } from "./run";
import { hostTarget, type Target } from "./targets";
import { NODE_VERSION, pinnedNode, toolchainModules } from "./toolchain";

const PKG_PLATFORMS = { linux: "linux", darwin: "macos", win32: "win" };

/** Lays out pkg's download cache under `home`, so that it takes Node from the npm package and fetches nothing. */
function offerNode(home: string, target: Target): void {
  const isWindows = target.os === "win32";
  const stem = join(home, ".pkg-cache", "sea", `node-v${NODE_VERSION}-${isWindows ? "win" : target.os}-${target.cpu}`);
  const archive = stem + (isWindows ? ".zip" : ".tar.gz");
  const node = isWindows ? `${stem}.exe` : join(stem, "bin", "node");
  mkdirSync(dirname(node), { recursive: true });
  copyFileSync(pinnedNode(target), node);
  for (const marker of [archive, `${archive}.ok`, `${node}.ok`]) writeFileSync(marker, "");
}

/** Writes what npm/executable.ts reads, and gives the paths. */
function writeAssets(home: string, code: string, target: Target): Record<string, string> {
  const [program, cache] = [join(home, "program"), join(home, "cache")];
  writeFileSync(program, `(function (require) {${code}})`);
  writeFileSync(cache, "");
  // V8's code cache fits only the platform that made it.
  if (target === hostTarget()) fillCodeCache(program, cache);
  return { program, cache };
}

/** Makes a bundled program into an executable with pkg. */
export async function compile(code: string, target: Target, output: string): Promise<void> {
  // pkg's command line has no way to give assets to a single file, so this calls the module behind it.
  const sea = join(toolchainModules(), "@yao-pkg", "pkg", "lib-es5", "sea.js");
  const call = "const [, sea, entry, options] = process.argv; require(sea).default(entry, JSON.parse(options))";
  const home = mkdtempSync(join(tmpdir(), "git-journal-pkg-"));
  try {
    offerNode(home, target);
    const main = join(home, "main.cjs");
    writeFileSync(main, (await bundle("npm/executable.ts")).code);
    const options = {
      targets: [{ nodeRange: `node${NODE_VERSION}`, platform: PKG_PLATFORMS[target.os], arch: target.cpu, output }],
      signature: false,
      seaConfig: {
        assets: writeAssets(home, code, target),
        // NODE_OPTIONS is meant for the user's own Node, and a `--require` in it would stop the executable.
        execArgvExtension: "none",
      },
    };
    const env = { ...process.env, HOME: home, USERPROFILE: home };
    run([pinnedNode(), "-e", call, sea, main, JSON.stringify(options)], { env });
  } finally {
    rmSync(home, { recursive: true });
  }
  chmodSync(output, 0o755);
}

/** macOS kills an arm64 program without a valid signature, and pkg has just broken Node's own. Ad hoc is enough. */
export function sign(file: string): void {
  run(["codesign", "--force", "--sign", "-", file]);
  run(["codesign", "--verify", file]);
}
