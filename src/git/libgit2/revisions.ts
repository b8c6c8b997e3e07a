import { errorMessage } from "../../support/errors";
import { noCommits, unknownRevision, unreadableObject } from "../failures";
import type { RawCommit } from "../history";
import { call, FAILURE, failureOf } from "./addon";
import { peel, readCommit, readRef, type Store } from "./store";

/** Where a walk starts, or what it must leave out with all its ancestors. */
export interface Tip {
  readonly id: string;
  readonly isExcluded: boolean;
}

const NAMES_NOTHING: unknown[] = [FAILURE.notFound, FAILURE.ambiguous, FAILURE.invalidName, FAILURE.cannotPeel];

/** The object that a single revision names, if any. */
export async function findObject(store: Store, revision: string): Promise<string | undefined> {
  // Steps to a parent are taken here, so that they follow replace refs.
  const step = revision.includes(":") ? null : /^(.+)([~^])(\d*)$/.exec(revision);
  if (step) return ancestorOf(store, await findCommit(store, step[1]!), step[2]!, Number(step[3] || 1));
  // libgit2 would refuse a commit with a malformed author, so the usual names go around its parser.
  for (const prefix of revision === "HEAD" ? [""] : ["refs/tags/", "refs/heads/"]) {
    const id = await readRef(store, prefix + revision);
    if (id) return id;
  }
  const { addon, repository, odb } = store;
  try {
    if (/^[0-9a-f]{40}$/.test(revision)) return (await call(odb.read.bind(odb, revision))) ? revision : undefined;
    return (await call(addon.Revparse.single.bind(addon.Revparse, repository, revision))).id().tostrS();
  } catch (error) {
    const cause = errorMessage(error);
    const isMalformed = /regex|parse date|reflog|unimplemented|invalid pattern|loose reference/i.test(cause);
    if (isMalformed || NAMES_NOTHING.includes(failureOf(error))) return undefined;
    throw unreadableObject(cause);
  }
}

export async function findCommit(store: Store, revision: string): Promise<RawCommit | undefined> {
  const id = await findObject(store, revision);
  const object = id === undefined ? undefined : await peel(store, id);
  return object?.type === "commit" ? readCommit(store, object.id) : undefined;
}

async function ancestorOf(
  store: Store,
  commit: RawCommit | undefined,
  sign: string,
  count: number,
): Promise<string | undefined> {
  if (sign === "^") return count === 0 ? commit?.id : commit?.parents[count - 1];
  let id = commit?.id;
  for (let taken = 0; id && taken < count; taken++) id = (await readCommit(store, id)).parents[0];
  return id;
}

/** Expands one argument of `git rev-list`, in git's order. */
export async function resolveTips(store: Store, revision: string): Promise<Tip[]> {
  const tips = (await resolveRange(store, revision)) ?? (await resolveSingle(store, revision));
  if (tips) return tips;
  if (revision !== "HEAD") throw unknownRevision(revision);
  throw (await readRef(store, "HEAD")) ? unreadableObject("HEAD") : noCommits();
}

function tipsAt(ids: readonly string[], isExcluded: boolean): Tip[] {
  return ids.map((id) => ({ id, isExcluded }));
}

async function resolveRange(store: Store, revision: string): Promise<Tip[] | undefined> {
  const range = revision === ".." ? null : /^(.*?)(\.{2,3})(.*)$/.exec(revision);
  if (!range) return undefined;
  const from = await findCommit(store, range[1] || "HEAD");
  const to = await findCommit(store, range[3] || "HEAD");
  if (!from || !to) return undefined;
  if (range[2] === "..") return [...tipsAt([from.id], true), ...tipsAt([to.id], false)];
  return [...tipsAt(await meetingPoints(store, from.id, to.id), true), ...tipsAt([from.id, to.id], false)];
}

async function resolveSingle(store: Store, revision: string): Promise<Tip[] | undefined> {
  const [, caret, name = "", suffix] = /^(\^?)(.*?)(\^(?:[@!]|-\d*))?$/s.exec(revision)!;
  const isExcluded = caret === "^";
  const commit = await findCommit(store, name);
  // A tag on a tree or a blob is no fault: it has no commits.
  if (!commit) return !suffix && (await findObject(store, name)) ? [] : undefined;
  const itself = tipsAt([commit.id], isExcluded);
  if (!suffix) return itself;
  if (suffix === "^@") return tipsAt(commit.parents, isExcluded);
  if (suffix === "^!") return [...tipsAt(commit.parents, !isExcluded), ...itself];
  const parent = commit.parents[Number(suffix.slice(2) || 1) - 1];
  return parent ? [...tipsAt([parent], !isExcluded), ...itself] : undefined;
}

/** Commits that both sides contain, and whose ancestors are all that the two share. */
async function meetingPoints(store: Store, one: string, other: string): Promise<string[]> {
  const ofOne = await reachable(store, one, new Set());
  return [...(await reachable(store, other, ofOne))].filter((id) => ofOne.has(id));
}

async function reachable(store: Store, start: string, border: ReadonlySet<string>): Promise<Set<string>> {
  const found = new Set([start]);
  for (const id of found) {
    if (!border.has(id)) for (const parent of (await readCommit(store, id)).parents) found.add(parent);
  }
  return found;
}
