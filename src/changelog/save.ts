import { resolve } from "node:path";
import { namedPath } from "../config/files";
import type { Project, RenderEnvironment } from "../project/project";
import { joinRendered, type Rendered } from "../render/renderer";
import { decodeStored, encodeStored, fitToStored } from "../support/encoding";
import { UserError } from "../support/errors";
import { editFile } from "../support/write-file";

/** Writes a changelog to the file that the user named, after what is there or in its place. */
export function saveOutput({ host }: RenderEnvironment, file: string, text: string, appends: boolean): void {
  const path = resolve(host.cwd, file);
  if (!appends) return void editFile(path, (current) => replaced(current, text, file), { file });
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

/** Nothing of the old text stays, so a code page that cannot be told gives way to UTF-8. */
function replaced(current: Buffer | undefined, text: string, file: string): string | Buffer {
  const stored = current?.length ? decodeStored(current, file) : undefined;
  if (!stored || stored.encoding === "legacy") return text;
  return encodeStored({ ...stored, text: stored.lineEnd === "\n" ? text : fitToStored(text, stored, file) });
}

/** Puts new releases at the top of a changelog. The new header takes the place of the old one. */
export function prependOutput({ settings, host }: RenderEnvironment, file: string, rendered: Rendered): void {
  const layout = settings.layout.kind === "release-template" ? settings.layout : undefined;
  const text = joinRendered(rendered);
  const prepend = (current: Buffer | undefined): string | Buffer => {
    if (!current?.length) return text;
    const stored = decodeStored(current, file);
    const fit = (part: string): string => fitToStored(part, stored, file);
    const marker = rendered.header && layout?.headerMarker;
    const markerStart = marker ? stored.text.indexOf(marker) : -1;
    const headers = rendered.header === "" ? [] : [layout?.header?.text ?? "", rendered.header];
    const header = headers.map(fit).find((candidate) => candidate !== "" && stored.text.includes(candidate));
    const rest =
      markerStart >= 0 ? stored.text.slice(markerStart + marker!.length) : stored.text.replace(header ?? "", "");
    const gap = text !== "" && rest !== "" && !text.endsWith("\n") && !/^[\r\n]/.test(rest) ? "\n\n" : "";
    return encodeStored({ ...stored, text: fit(text + gap) + rest });
  };
  editFile(resolve(host.cwd, file), prepend, { file });
}

/** Writes a file at the root that must not be there yet, unless it says the same. */
export function saveNewFile({ files }: Pick<Project, "files">, path: string, text: string): void {
  const file = files.name(path);
  const create = (current: Buffer | undefined): string => {
    if (!current || current.toString() === text) return text;
    throw new UserError("the file already exists, and is left as it is", { at: { file }, hint: "move it away first" });
  };
  editFile(namedPath(files, resolve(files.root, path)), create, { file });
}
