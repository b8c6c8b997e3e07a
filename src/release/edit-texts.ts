import { decodeStored } from "../support/encoding";
import type { FileEdit } from "./plan";

export interface EditTexts {
  readonly before: string;
  readonly after: string;
}

/** By an edit's new bytes, so that a plan stays plain data, which a caller may change. */
const abridged = new WeakMap<Uint8Array, EditTexts>();

export function noteAbridgedTexts({ after }: FileEdit, texts: EditTexts): void {
  abridged.set(after, texts);
}

/** For showing an edit. In a long changelog, the entries of old releases are empty lines on both sides. */
export function textsOf({ file, before, after }: FileEdit): EditTexts {
  const textOf = (bytes: Uint8Array | undefined): string =>
    bytes ? decodeStored(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), file).text : "";
  return abridged.get(after) ?? { before: textOf(before), after: textOf(after) };
}
