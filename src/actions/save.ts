import { resolve } from "node:path";
import { decodeStored, encodeStored, fitToStored } from "../support/encoding";
import { UserError } from "../support/errors";
import { editFile, writeFile } from "../support/write-file";
import type { Project } from "./project";

/** Writes a changelog to the file that the user named, after what is there if the settings say so. */
export function saveOutput({ settings, host }: Project, file: string, text: string): void {
  const path = resolve(host.cwd, file);
  if (!settings.output.appends) return writeFile(path, text, { file });
  const append = (current: Buffer | undefined): string | Buffer => {
    if (!current?.length) return text;
    const stored = decodeStored(current, file);
    // Right under a line of text, "---" would make it a heading.
    const gap = /\n\r?\n$/.test(stored.text) ? "" : stored.text.endsWith("\n") ? "\n" : "\n\n";
    const addition = `${gap}---\n${text.startsWith("\n") ? "" : "\n"}${text}`;
    return encodeStored({ ...stored, text: stored.text + fitToStored(addition, stored, file) });
  };
  editFile(path, append, { file });
}

/** Writes a file at the root that must not be there yet, unless it says the same. */
export function saveNewFile({ files }: Pick<Project, "files">, path: string, text: string): void {
  const file = files.name(path);
  const create = (current: Buffer | undefined): string => {
    if (!current || current.toString() === text) return text;
    throw new UserError("the file already exists, and is left as it is", { at: { file }, hint: "move it away first" });
  };
  editFile(resolve(files.root, path), create, { file });
}
