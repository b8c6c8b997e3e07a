import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { errorMessage, locate, type Location, UserError } from "../../support/errors";
import { unlessTooDeep } from "../../support/nesting";
import type { SourceFile } from "../../support/read-file";
import type { Document, KeyPath } from "./table";

export function parseJson({ file, text }: SourceFile): Document {
  try {
    return { data: JSON.parse(text), locate: locator({ file, text }) };
  } catch (error) {
    const [cause, offset] = errorMessage(error).split(/ in JSON at position (\d+)|, .* is not valid JSON/s);
    const at = offset === undefined ? { file } : locate(file, text, Number(offset));
    throw new UserError(`invalid JSON: ${cause}`, { at, hint: "check its commas, quotes and brackets" });
  }
}

/** The text is parsed for places only once one is asked for. */
function locator({ file, text }: SourceFile): Document["locate"] {
  let tree: Node | undefined;
  const place = (path: KeyPath): Location => {
    if (path.length === 0) return { file };
    const node = findNodeAtLocation((tree ??= unlessTooDeep(file, () => parseTree(text)!)), [...path]);
    if (!node) return place(path.slice(0, -1));
    return locate(file, text, (node.parent?.type === "property" ? node.parent : node).offset);
  };
  return place;
}
