import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { name as baseName } from "../../package.json";
import { ADDON_FILE } from "./addon";
import { bundle, bundleCommand } from "./bundle";
import { writeDist } from "./dist";
import { compile, sign } from "./executable";
import { put } from "./files";
import { addonLicences, LICENCES_FILE, licenceText, nodeLicence, npmLicences } from "./licences";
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

export async function buildBasePackage(): Promise<void> {
  const folder = startPackage(baseName, baseManifest());
  await writeDist(join(folder, "dist"));
  put(join(folder, LAUNCHER), (await bundleCommand("npm/launcher.ts")).code);
  for (const manual of ["README.md", "docs"].filter((name) => existsSync(join(root, name)))) {
    cpSync(join(root, manual), join(folder, manual), { recursive: true });
  }
  pack(baseName);
}

function warn(message: string): void {
  // GitHub shows an annotation on the page of the run, where a line of the log would go unread.
  console.error(`${process.env.GITHUB_ACTIONS ? "::warning::" : "warning: "}${message}`);
}

/** `addon` is the path of the compiled libgit2 addon, if the package is to have it. */
export async function buildPlatformPackage(target: Target, addon: string | undefined): Promise<void> {
  const name = packageName(target);
  const folder = startPackage(name, platformManifest(target));
  const bin = join(folder, "bin");
  const executable = join(bin, executableName(target));
  mkdirSync(bin);
  const { code, inputs } = await bundle("src/main.ts");
  await compile(code, target, executable);

  if (addon) copyFileSync(addon, join(bin, ADDON_FILE));
  else warn(`${name} has no libgit2 reader, so it needs git. npm run build:libgit2 builds one, on ${target.name}.`);

  if (target.os === "darwin") {
    if (process.platform !== "darwin") warn(`${name} is not signed, so macOS may refuse it: build it on macOS`);
    else [executable, ...(addon ? [join(bin, ADDON_FILE)] : [])].forEach(sign);
  }
  put(
    join(folder, LICENCES_FILE),
    licenceText([...npmLicences(inputs), nodeLicence(), ...(addon ? addonLicences() : [])]),
  );
  pack(name);
}
