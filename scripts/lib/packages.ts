import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { name as baseName } from "../../package.json";
import { ADDON_FILE, builtAddon } from "./addon";
import { bundleCommand } from "./bundle";
import { writeDist } from "./dist";
import { compile, sign } from "./executable";
import { put } from "./files";
import { addonLicences, LICENCES_FILE, licenceText, nodeLicence, type Licence } from "./licences";
import { baseManifest, LAUNCHER, platformManifest } from "./manifests";
import { packages, root, tarballOf } from "./project";
import { npm, run } from "./run";
import { executableName, packageName, type Target } from "./targets";

function startPackage(name: string, manifest: unknown): string {
  const folder = join(packages, name);
  // The old tarball goes too, so that a failed build leaves nothing stale to publish.
  for (const old of [folder, tarballOf(name)]) rmSync(old, { recursive: true, force: true });
  put(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  copyFileSync(join(root, "LICENSE"), join(folder, "LICENSE"));
  return folder;
}

function pack(name: string): void {
  run(npm("pack", "--silent", "--pack-destination", packages), { cwd: join(packages, name) });
  console.log(tarballOf(name));
}

/** Returns the licences of the libraries in its bundle, which the executables embed too. */
export async function buildBasePackage(): Promise<Licence[]> {
  const folder = startPackage(baseName, baseManifest());
  const licences = await writeDist(join(folder, "dist"));
  put(join(folder, LAUNCHER), (await bundleCommand("npm/launcher.ts")).code);
  for (const manual of ["README.md", "docs"].filter((name) => existsSync(join(root, name)))) {
    cpSync(join(root, manual), join(folder, manual), { recursive: true });
  }
  pack(baseName);
  return licences;
}

export function buildPlatformPackage(target: Target, bundled: readonly Licence[]): void {
  const name = packageName(target);
  const folder = startPackage(name, platformManifest(target));
  const bin = join(folder, "bin");
  const executable = join(bin, executableName(target));
  mkdirSync(bin);
  compile(join(packages, baseName, "dist", "git-journal.cjs"), target, executable);

  const addon = builtAddon(target);
  if (addon) copyFileSync(addon, join(bin, ADDON_FILE));
  else
    console.error(`${name} has no libgit2 reader, so it needs git: run npm run build:libgit2 on ${target.name} first`);

  if (target.os === "darwin") {
    if (process.platform !== "darwin")
      console.error(`${name} is not signed, so macOS may refuse it: build it on macOS`);
    else [executable, ...(addon ? [join(bin, ADDON_FILE)] : [])].forEach(sign);
  }
  put(join(folder, LICENCES_FILE), licenceText([...bundled, nodeLicence(), ...(addon ? addonLicences() : [])]));
  pack(name);
}
