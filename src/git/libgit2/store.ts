import { join } from "node:path";
import { errorMessage } from "../../support/errors";
import { unreadableObject } from "../failures";
import type { RawCommit } from "../history";
import { type Addon, bytesOf, call, FAILURE, failureOf, type Odb, type Repository } from "./addon";
import { firstReference, parseCommitObject } from "../commit-object";
import { readIfPresent } from "./files";

const TYPES = [undefined, "commit", "tree", "blob", "tag"] as const;

/** A repository's objects as git shows them. libgit2 itself knows nothing of replace refs. */
export interface Store {
  readonly addon: Addon;
  readonly repository: Repository;
  readonly odb: Odb;
  readonly replacements: ReadonlyMap<string, string>;
  /** Parents that overrule a commit's own: the edge of a shallow clone, and `info/grafts`. */
  readonly grafts: ReadonlyMap<string, readonly string[]>;
}

interface StoredObject {
  readonly id: string;
  readonly type: (typeof TYPES)[number];
  readonly bytes: Buffer;
}

export type Refs = Pick<Store, "addon" | "repository">;

export async function openStore(refs: Refs, usesReplacements: boolean): Promise<Store> {
  const { repository } = refs;
  const files = ["info/grafts", "shallow"].map((name) => readIfPresent(join(repository.commondir(), name)));
  const grafts = files
    .join("\n")
    .split("\n")
    .map((line) => line.trim().split(" "));
  return {
    ...refs,
    odb: await call<Odb>((done) => repository.odb(done)),
    replacements: usesReplacements ? await refsUnder(refs, "refs/replace/") : new Map(),
    grafts: new Map(grafts.map(([id, ...parents]) => [id!, parents])),
  };
}

export async function readObject({ odb, replacements }: Store, id: string): Promise<StoredObject> {
  let stored = id;
  // Git follows a chain of replacements five steps far.
  for (let depth = 0; depth < 5; depth++) stored = replacements.get(stored) ?? stored;
  const object = await call(odb.read.bind(odb, stored)).catch((error) => {
    throw unreadableObject(`${stored}: ${errorMessage(error)}`);
  });
  if (!object) throw unreadableObject(stored);
  return { id, type: TYPES[object.type()], bytes: bytesOf(object) };
}

/** The object behind any tags. */
export async function peel(store: Store, id: string): Promise<StoredObject> {
  const object = await readObject(store, id);
  return object.type === "tag" ? peel(store, firstReference(object.bytes)) : object;
}

export async function readCommit(store: Store, id: string): Promise<RawCommit> {
  const { type, bytes } = await readObject(store, id);
  if (type !== "commit") throw unreadableObject(`${id} is not a commit`);
  const commit = parseCommitObject(id, bytes);
  const parents = store.grafts.get(id);
  return parents ? { ...commit, parents } : commit;
}

export async function treeOf(store: Store, commitId: string): Promise<string> {
  return firstReference((await peel(store, commitId)).bytes);
}

/** What a ref names, if it exists. */
export async function readRef({ addon, repository }: Refs, name: string): Promise<string | undefined> {
  try {
    return (await call(addon.Reference.nameToId.bind(addon.Reference, repository, name))).tostrS();
  } catch (error) {
    if (failureOf(error) === FAILURE.notFound || failureOf(error) === FAILURE.invalidName) return undefined;
    throw unreadableObject(errorMessage(error));
  }
}

/** Ids by the rest of the ref's name, in git's order, which is that of the bytes. */
export async function refsUnder(refs: Refs, prefix: string): Promise<Map<string, string>> {
  const all = await call<string[]>((done) => refs.addon.Reference.list(refs.repository, done));
  const names = all.filter((name) => name.startsWith(prefix)).map((name) => Buffer.from(name));
  const found = new Map<string, string>();
  for (const name of names.sort(Buffer.compare).map(String)) {
    const id = await readRef(refs, name);
    if (id) found.set(name.slice(prefix.length), id);
  }
  return found;
}
