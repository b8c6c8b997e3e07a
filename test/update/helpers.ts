import * as assert from "uvu/assert";
import { history, type Repository } from "../helpers/repository";

export const FILE = "CHANGELOG.md";

/** v1.0.0 on 2024-01-01, and one unreleased fix. Entries have no commit ids, so that tests can spell them out. */
export function project(settings = "", preset = "keepachangelog") {
  return history()
    .commit("feat: first", { ".gitjournal.toml": `preset = "${preset}"\nshow_commit_hash = false\n${settings}` })
    .tag("v1.0.0")
    .commit("fix: second");
}

/** Updates the file, checks that it is then current, and gives its text. */
export function update(repo: Repository, ...args: string[]) {
  repo.journal("update", ...args);
  const check = repo.run("update", "--check", ...args.filter((arg) => arg !== "--regenerate"));
  assert.is(check.status, 0, `a second run would change the file:\n${check.stdout}${check.stderr}`);
  return repo.read(FILE);
}

export function edit(repo: Repository, from: string | RegExp, to: string) {
  const text = repo.read(FILE);
  assert.is.not(text.replace(from, to), text, `${from} is not in:\n${text}`);
  return repo.write({ [FILE]: text.replace(from, to) });
}

export const unmarked = (text: string) => text.replace(/(?:^\r?\n)?^<!-- git-journal:1 .*-->\r?\n/m, "");
export const count = (text: string, part: string) => text.split(part).length - 1;

/** The lines under the heading that starts with `title`, up to the next of its level. */
export function section(text: string, title: string) {
  const start = text.indexOf(`\n${title}`);
  assert.ok(start >= 0, `${title} is not in:\n${text}`);
  const end = text.indexOf(`\n${title.split(" ")[0]} `, start + 1);
  return unmarked(text.slice(text.indexOf("\n", start + 1), end < 0 ? undefined : end)).trim();
}

export function refusal(repo: Repository, ...args: string[]) {
  const { status, stderr } = repo.run(...args);
  assert.is(status, 1, stderr);
  assert.not.match(stderr, "unexpected failure");
  return stderr;
}
