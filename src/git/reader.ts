import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readChangedPaths, readDiffStatistics } from "./diff";
import type { History, Person } from "./history";
import { lookUpCommits, walkCommits } from "./log";
import { objectReader } from "./object-reader";
import { listSubmodules, listTags, readAnnotations, readCommittedFile, readNotes } from "./objects";
import { fetchingInBulk } from "./partial-clone";
import { findRepository, readGitConfig } from "./place";
import { gitLines, type GitPlace } from "./process";

/** The reader that asks the `git` program. */
export async function openGitHistory(place: GitPlace): Promise<History> {
  const repository = await findRepository(place);
  const objects = objectReader(place);
  const hasGrafts = (): boolean => repository.isShallow || existsSync(join(repository.commonDir, "info/grafts"));
  return {
    ...repository,
    commits: (walk) => walkCommits(place, walk),
    lookUp: (revisions) => lookUpCommits(place, revisions, objects, hasGrafts()),
    tags: () => listTags(place),
    annotations: (tags) => readAnnotations(objects, tags),
    notes: (ref) => readNotes(place, objects, ref),
    changedPaths: (commits, scope) => readChangedPaths(place, commits, scope),
    diffStatistics: (commits) => readDiffStatistics(place, commits),
    submodules: (commitId) => listSubmodules(place, commitId),
    committedFile: fetchingInBulk(place, repository.commonDir, (path, revision) =>
      readCommittedFile(objects, path, revision),
    ),
    mailmap: (people) => applyMailmap(place, people),
    config: () => readGitConfig(place),
    currentBranch: () => readCurrentBranch(place, repository.gitDir),
    hold: () => objects.hold(),
  };
}

async function applyMailmap(place: GitPlace, people: readonly Person[]): Promise<Person[]> {
  if (people.length === 0) return [];
  const input = people.map(({ name, email }) => `${name} <${email}>\n`).join("");
  return (await gitLines(place, ["check-mailmap", "--stdin"], { input })).map((line) => {
    const emailStart = line.lastIndexOf("<");
    return { name: line.slice(0, emailStart).trim(), email: line.slice(emailStart + 1, -1) };
  });
}

async function readCurrentBranch(place: GitPlace, gitDir: string): Promise<string | undefined> {
  // Where refs are no files, this one names the branch ".invalid", which no real one can be.
  const head = existsSync(join(gitDir, "HEAD")) ? readFileSync(join(gitDir, "HEAD"), "utf8") : "";
  const branch = /^ref: refs\/heads\/([^.\s]\S*)\n$/.exec(head)?.[1];
  if (branch !== undefined) return branch;
  const [ref] = await gitLines(place, ["symbolic-ref", "--quiet", "HEAD"], { emptyStatus: 1 });
  return ref?.replace(/^refs\/heads\//, "");
}
