import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../../src/support/errors";
import { root } from "./project";
import { targetNamed } from "./targets";
import { NODE_VERSION, nodeFolder, toolchainModules } from "./toolchain";

export const LICENCES_FILE = "THIRD-PARTY-LICENSES.txt";

interface Licence {
  readonly title: string;
  readonly text: string;
}

function licenceIn(folder: string, title: string): Licence {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice)/i.test(name));
  if (files.length === 0) throw new UserError(`${title} would be shipped, but ${folder} holds no licence file`);
  return { title, text: files.map((name) => readFileSync(join(folder, name), "utf8").trim()).join("\n\n") };
}

function packageLicence(folder: string): Licence {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return licenceIn(folder, `${name} ${version}`);
}

/** The licence of each npm package that one of a bundle's input files belongs to. */
export function npmLicences(inputs: readonly string[]): Licence[] {
  const folders = inputs.flatMap((input) => /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  return [...new Set(folders)].sort().map((folder) => packageLicence(resolve(root, folder)));
}

export function nodeLicence(): Licence {
  // The text is the same for every target, and the Windows packages leave it out.
  return licenceIn(nodeFolder(targetNamed("linux-x64")), `Node.js ${NODE_VERSION}`);
}

/** libgit2's own file covers the libraries under its `deps/`. */
export function addonLicences(): Licence[] {
  const modules = toolchainModules();
  const vendored = ["libgit2", "libssh2", "http_parser"];
  return [
    ...["nodegit", "@axosoft/nan"].map((name) => packageLicence(join(modules, name))),
    ...vendored.map((name) => licenceIn(join(modules, "nodegit", "vendor", name), `${name}, as shipped in nodegit`)),
  ];
}

export function licenceText(licences: readonly Licence[]): string {
  const rule = "=".repeat(78);
  const sections = licences.map(({ title, text }) => `${rule}\n${title}\n${rule}\n\n${text}\n`);
  return ["This package of git-journal embeds the following software.\n", ...sections].join("\n");
}
