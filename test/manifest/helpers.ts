import { execFileSync, spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { openProject } from "../../src/index";
import { findPackages } from "../../src/project/packages";
import { planRelease } from "../../src/release";
import { ENV, folder, history } from "../helpers/repository";

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

export const npmPackage = (path, name, version, more = {}) => ({
  [join(path, "package.json")]: json({ name, version, ...more }),
});

export const crate = (path, name, version, more = "") => ({
  [join(path, "Cargo.toml")]:
    `[package]\nname = "${name}"\n${version ? `version = "${version}"` : "version.workspace = true"}\n${more}\n`,
  [join(path, "src/lib.rs")]: "",
});

export const pyproject = (path, name, version, more = "") => ({
  [join(path, "pyproject.toml")]:
    `[project]\nname = "${name}"\n${version ? `version = "${version}"` : 'dynamic = ["version"]'}\n${more}\n`,
});

export function released(files, ...tags) {
  const repo = history().commit("feat: start", files);
  for (const tag of tags) repo.tag(tag);
  return repo;
}

/** The plan of a release, with the new text of each file by its name. */
export async function planOf(repo, { workspaces = false, names = [], ...options } = {}) {
  const project = await openProject({ cwd: repo.path, env: ENV });
  const packages = workspaces || names.length > 0 ? await findPackages(project, names) : undefined;
  const plan = await planRelease(project, { version: "auto", packages, onlyDue: workspaces, ...options });
  const texts = (edits) => Object.fromEntries(edits.map(({ file, after }) => [file, after.toString()]));
  const edits = plan.edits.filter(({ changelogOf }) => !changelogOf);
  return {
    edits,
    files: texts(edits),
    changelogs: texts(plan.edits.filter(({ changelogOf }) => changelogOf)),
    tags: plan.releases.map(({ tag }) => tag).sort(),
    warnings: plan.warnings.map(({ at, message }) => (at ? `${at.file}: ${message}` : message)),
    hints: plan.warnings.flatMap(({ hint }) => hint ?? []),
  };
}

const TOOL_ENV = {
  ...ENV,
  CARGO_HOME: folder(),
  RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
  npm_config_offline: "true",
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
};

/** The output of a real tool, which must succeed. */
export const tool = (repo, command, ...args) =>
  execFileSync(command, args, { cwd: repo.path, env: TOOL_ENV, encoding: "utf8", stdio: "pipe" });

/** Without its tool a test is skipped, and says so. */
export function testWith(test, [command, ...probe]) {
  if (spawnSync(command, probe, { env: TOOL_ENV }).status === 0) return test;
  console.warn(`${command} is missing or too old, so the tests that need it are skipped.`);
  return test.skip;
}
