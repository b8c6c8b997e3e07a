// libgit2's own diff visits every file of both trees. This one skips the folders that they share.
import { readObject, type Store } from "./store";

const ID_BYTES = 20;
const REMEMBERED_TREES = 1000;

export interface Entry {
  readonly kind: "folder" | "file" | "executable" | "link" | "submodule";
  readonly id: string;
}

export interface Difference {
  readonly path: string;
  readonly before: Entry | undefined;
  readonly after: Entry | undefined;
}

/** A row of a tree, one character a byte, so that names compare as git sorts them. A folder's name ends in a slash. */
interface Row {
  readonly name: string;
  readonly mode: string;
  readonly rawId: string;
}

export type TreeReader = (id: string) => Promise<readonly Row[]>;

/** Remembers the trees that it read last: one commit's old trees are the next one's new trees. */
export function treeReader(store: Store): TreeReader {
  const recent = new Map<string, Promise<Row[]>>();
  return (id) => {
    if (recent.size > REMEMBERED_TREES) recent.clear();
    if (!recent.has(id))
      recent.set(
        id,
        readObject(store, id).then(({ bytes }) => parseRows(bytes.toString("latin1"))),
      );
    return recent.get(id)!;
  };
}

function parseRows(text: string): Row[] {
  const rows: Row[] = [];
  for (let start = 0, idStart; (idStart = text.indexOf("\0", start) + 1); start = idStart + ID_BYTES) {
    const nameStart = text.indexOf(" ", start) + 1;
    const mode = text.slice(start, nameStart - 1);
    const name = text.slice(nameStart, idStart - 1) + (mode.endsWith("40000") ? "/" : "");
    rows.push({ name, mode, rawId: text.slice(idStart, idStart + ID_BYTES) });
  }
  return rows;
}

function kindOf({ name, mode }: Row): Entry["kind"] {
  if (name.endsWith("/")) return "folder";
  if (mode === "160000") return "submodule";
  if (mode === "120000") return "link";
  return parseInt(mode, 8) & 0o100 ? "executable" : "file";
}

function entryOf(row: Row | undefined): Entry | undefined {
  return row && { kind: kindOf(row), id: Buffer.from(row.rawId, "latin1").toString("hex") };
}

/** Every file, link and submodule that differs, in git's order. Against no tree, that is all of them. */
export async function compareTrees(
  read: TreeReader,
  old: string | undefined,
  now: string | undefined,
  folder = "",
): Promise<Difference[]> {
  if (old === now) return [];
  const [oldRows, newRows] = await Promise.all([old ? read(old) : [], now ? read(now) : []]);
  const found: Difference[][] = [];
  for (let oldIndex = 0, newIndex = 0; oldIndex < oldRows.length || newIndex < newRows.length;) {
    const [left, right] = [oldRows[oldIndex], newRows[newIndex]];
    const oldRow = left && (!right || left.name <= right.name) ? oldRows[oldIndex++] : undefined;
    const newRow = right && (!left || right.name <= left.name) ? newRows[newIndex++] : undefined;
    if (
      oldRow &&
      newRow &&
      oldRow.rawId === newRow.rawId &&
      (oldRow.mode === newRow.mode || kindOf(oldRow) === kindOf(newRow))
    )
      continue;
    const path = folder + Buffer.from((oldRow ?? newRow)!.name, "latin1").toString();
    const [before, after] = [entryOf(oldRow), entryOf(newRow)];
    found.push(path.endsWith("/") ? await compareTrees(read, before?.id, after?.id, path) : [{ path, before, after }]);
  }
  return found.flat();
}
