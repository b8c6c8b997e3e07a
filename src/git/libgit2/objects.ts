import type { Annotation, Tag } from "../history";
import { parseTagObject } from "../tag-object";
import { call } from "./addon";
import { findObject } from "./revisions";
import { peel, readObject, readRef, type Refs, refsUnder, type Store, treeOf } from "./store";
import { compareTrees, type Difference, treeReader } from "./trees";

export async function listTags(store: Store): Promise<Tag[]> {
  const tags: Tag[] = [];
  for (const [name, id] of await refsUnder(store, "refs/tags/")) {
    const { id: target } = await peel(store, id);
    tags.push({ name, target, object: target === id ? undefined : id });
  }
  return tags;
}

export async function readAnnotations(store: Store, tags: readonly Tag[]): Promise<Map<string, Annotation>> {
  const annotations = new Map<string, Annotation>();
  for (const { name, object } of tags) {
    if (object) annotations.set(name, parseTagObject((await readObject(store, object)).bytes));
  }
  return annotations;
}

async function listFiles(store: Store, commitId: string): Promise<Difference[]> {
  return compareTrees(treeReader(store), undefined, await treeOf(store, commitId));
}

export async function readNotes(store: Store, ref: string): Promise<Map<string, string>> {
  const tip = await readRef(store, `refs/notes/${ref.replace(/^(?:refs\/)?notes\//, "")}`);
  const notes = new Map<string, string>();
  for (const { path, after } of tip ? await listFiles(store, tip) : []) {
    // Among many notes, git cuts the ids into folders.
    const id = path.replaceAll("/", "");
    if (/^[0-9a-f]{40}$/.test(id)) notes.set(id, (await readObject(store, after!.id)).bytes.toString());
  }
  return notes;
}

export async function listSubmodules(store: Store, commitId: string): Promise<Map<string, string>> {
  const links = (await listFiles(store, commitId)).filter(({ after }) => after!.kind === "submodule");
  return new Map(links.map(({ path, after }) => [path, after!.id]));
}

export async function readBlob(store: Store, revision: string): Promise<Buffer | undefined> {
  const id = await findObject(store, revision);
  const object = id === undefined ? undefined : await readObject(store, id);
  return object?.type === "blob" ? object.bytes : undefined;
}

export async function readCurrentBranch({ addon, repository }: Refs): Promise<string | undefined> {
  const head = await call(addon.Reference.lookup.bind(addon.Reference, repository, "HEAD"));
  return head.symbolicTarget()?.replace(/^refs\/heads\//, "");
}
