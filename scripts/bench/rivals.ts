import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, npm, run } from "../lib/run";
import { executableName, hostTarget } from "../lib/targets";
import { cached, pinnedNode } from "../lib/toolchain";

/** The other tools, installed into the build cache. Those in JavaScript run on the Node that our executable holds. */

const CONVENTIONAL_CHANGELOG = ["conventional-changelog@8.1.3", "conventional-changelog-conventionalcommits@10.4.1"];
const COMMITLINT = ["@commitlint/cli@21.3.0", "@commitlint/config-conventional@21.3.0"];
const CHANGESETS = ["@changesets/cli@3.2.0"];

function installed(packages: readonly string[]): string {
  const folder = cached(`rival-${packages.join("-").replace(/[@/]/g, "_")}`, (cwd) => {
    writeFileSync(join(cwd, "package.json"), "{}");
    run(npm("install", "--ignore-scripts", "--no-audit", "--no-fund", ...packages), { cwd });
  });
  return join(folder, "node_modules");
}

/** The binary itself, without its npm launcher. */
export function gitCliff(version: string): Command {
  const target = hostTarget();
  const name = `git-cliff-${target.name}`;
  return [join(installed([`${name}@${version}`]), name, "bin", executableName(target, "git-cliff")), "--offline"];
}

export function conventionalChangelog(): Command {
  const modules = installed(CONVENTIONAL_CHANGELOG);
  const program = join(modules, "conventional-changelog/dist/cli/index.js");
  return [pinnedNode(), program, "--preset", "conventionalcommits", "--release-count", "0", "--stdout"];
}

export function commitlint(messageFile: string): Command {
  const modules = installed(COMMITLINT);
  const config = join(modules, "..", "commitlint.json");
  writeFileSync(config, JSON.stringify({ extends: ["@commitlint/config-conventional"] }));
  return [pinnedNode(), join(modules, "@commitlint/cli/cli.js"), "--config", config, "--edit", messageFile];
}

export function changesetVersion(): Command {
  return [pinnedNode(), join(installed(CHANGESETS), "@changesets/cli/bin.js"), "version"];
}

/** The least that any changelog tool needs from git: the same fields that we read, and the tags. */
export const FLOOR: Command = [
  "sh",
  "-c",
  "git log -z --format=%H%n%P%n%an%n%ae%n%at%n%cn%n%ce%n%ct%n%B && git for-each-ref refs/tags",
];

/** Where messages name no type, the changed files are needed too. */
export const FLOOR_WITH_PATHS: Command = ["git", "log", "--name-only"];
