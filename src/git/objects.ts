import { unreadableObject } from "./failures";
import type { Annotation, Tag } from "./history";
import { OBJECT_HEADER, type ObjectReader } from "./object-reader";
import { gitLines, type GitPlace, gitText, streamGit } from "./process";
import { parseTagObject } from "./tag-object";

/** `show-ref` answers from the packed refs; `for-each-ref` would open every tag object. */
export async function listTags(place: GitPlace): Promise<Tag[]> {
  const tags: Tag[] = [];
  for (const line of await gitLines(place, ["show-ref", "--tags", "--dereference"], {
    emptyStatus: 1,
    failsOnError: true,
  })) {
    const idEnd = line.indexOf(" ");
    const target = line.slice(0, idEnd);
    const annotated = line.endsWith("^{}") ? tags.pop() : undefined;
    tags.push({ name: annotated?.name ?? line.slice(idEnd + " refs/tags/".length), target, object: annotated?.target });
  }
  return tags;
}

export async function readAnnotations(reader: ObjectReader, tags: readonly Tag[]): Promise<Map<string, Annotation>> {
  const annotated = tags.filter((tag) => tag.object !== undefined);
  const objects = await requireObjects(
    reader,
    annotated.map((tag) => tag.object!),
  );
  return new Map(annotated.map((tag, index) => [tag.name, parseTagObject(objects[index]!)]));
}

export async function readNotes(place: GitPlace, reader: ObjectReader, ref: string): Promise<Map<string, string>> {
  const notes = (await gitLines(place, ["notes", `--ref=${ref}`, "list"])).map((line) => line.split(" "));
  const blobs = await requireObjects(
    reader,
    notes.map(([blob]) => blob!),
  );
  return new Map(notes.map(([, commit], index) => [commit!, blobs[index]!.toString()]));
}

export async function readCommittedFile(
  objects: ObjectReader,
  path: string,
  revision = "HEAD",
): Promise<Buffer | undefined> {
  const [object] = path.includes("\n") ? [] : await objects.read([`${revision}:${path}`]);
  return object?.type === "blob" ? object.bytes : undefined;
}

export async function listSubmodules(place: GitPlace, commitId: string): Promise<Map<string, string>> {
  const tree = await gitText(place, ["ls-tree", "-r", "-z", "--full-tree", commitId]);
  const links = tree.matchAll(/(?<=^|\0)160000 commit (\w+)\t([^\0]+)/g);
  return new Map([...links].map(([, id, path]) => [path!, id!]));
}

export interface ObjectPiece {
  /** Of the object's name. */
  readonly index: number;
  readonly bytes: Buffer;
}

/** For objects that may be too large to keep. Each ends with a line end, and a missing one has no piece. */
export async function* streamObjects(place: GitPlace, names: readonly string[]): AsyncGenerator<ObjectPiece> {
  if (names.length === 0) return;
  let [index, bytesLeft, header] = [-1, 0, ""];
  for await (const chunk of streamGit(place, ["cat-file", "--batch", "--buffer"], { input: `${names.join("\n")}\n` })) {
    for (let start = 0, end; start < chunk.length; start = end) {
      end = bytesLeft > 0 ? Math.min(start + bytesLeft, chunk.length) : chunk.indexOf("\n", start) + 1 || chunk.length;
      if (bytesLeft > 0) {
        bytesLeft -= end - start;
        yield { index, bytes: chunk.subarray(start, end) };
        continue;
      }
      header += chunk.toString("latin1", start, end);
      if (!header.endsWith("\n")) continue;
      const size = OBJECT_HEADER.exec(header)?.[3];
      [index, bytesLeft, header] = [index + 1, size === undefined ? 0 : Number(size) + 1, ""];
    }
  }
}

async function requireObjects(reader: ObjectReader, ids: readonly string[]): Promise<Buffer[]> {
  return (await reader.read(ids)).map((object, index) => {
    if (!object) throw unreadableObject(ids[index]!);
    return object.bytes;
  });
}
