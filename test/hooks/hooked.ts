import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { ENV, folder, history, Repository } from "../helpers/repository";

export const JOURNAL = 'convention = "journal"\n';
export const CONVENTIONAL = 'convention = "conventional"\n';

/** A repository with one commit from before the rules, and the hooks installed. */
export function hooked(config = JOURNAL) {
  const repo = history().commit("old style", { ".gitjournal.toml": config });
  repo.journal("setup");
  return repo;
}

export function executable(repo: Repository, name: string, text: string) {
  repo.write({ [name]: text });
  chmodSync(join(repo.path, name), 0o755);
  return join(repo.path, name);
}

/** Runs git with its hooks, whatever comes of it. */
export function attempt(repo: Repository, args: string[], env: typeof ENV = {}) {
  return spawnSync("git", args, { cwd: repo.path, env: { ...ENV, ...env }, encoding: "utf8" });
}

export function commit(repo: Repository, message: string, ...flags: string[]) {
  return attempt(repo, ["commit", "--allow-empty", "-m", message, ...flags]);
}

/** An editor that puts `summary` on the first line, and remembers what it was shown. */
export function editor(summary?: string) {
  const desk = new Repository(folder()).write({ summary: `${summary}\n` });
  const edit = summary === undefined ? "" : `{ cat '${desk.path}/summary'; tail -n +2 '${desk.path}/shown'; } > "$1"`;
  const program = executable(desk, "edit", `#!/bin/sh\ncp "$1" '${desk.path}/shown'\n${edit}\n`);
  return { env: { GIT_EDITOR: program }, shown: () => desk.read("shown") };
}

export const lastMessage = (repo: Repository) => repo.git("log", "-1", "--format=%B");
