import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { UserError } from "../../support/errors";
import { type Span, spanAt } from "../fields";
import { oncePerFile } from "../files";

export type { XmlElement };

/** Refuses a file that does not parse, with its line. */
export const rootElement = oncePerFile(({ file, text }): XmlElement => {
  // Build tools put up with blank lines before the declaration.
  const tolerated = text.replace(/^\s+<\?xml[^>]*>/, (opening) => opening.replace(/[^\n]/g, " "));
  try {
    return parseXml(tolerated, { includeOffsets: true, ignoreUndefinedEntities: true, preserveComments: true }).root!;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.replace(/ \(line [^]*/, "").replace(/^./, (letter) => letter.toLowerCase());
    throw new UserError(`invalid XML: ${cause}`, { at: { file, line: error.line }, hint: "check its tags" });
  }
});

export function childrenOf(element: XmlElement | undefined, ...path: readonly string[]): XmlElement[] {
  const step = (elements: XmlElement[], name: string): XmlElement[] =>
    elements
      .flatMap(({ children }) => children.filter((child) => child instanceof XmlElement))
      .filter((child) => child.name === name);
  return path.reduce(step, element ? [element] : []);
}

export function descendantsOf(element: XmlElement, except?: string): XmlElement[] {
  return element.children
    .filter((child) => child instanceof XmlElement)
    .flatMap((child) => (child.name === except ? [] : [child, ...descendantsOf(child, except)]));
}

/** The text of the elements at a path, without the white space and comments around it. */
export function textsAt(text: string, element: XmlElement | undefined, ...path: readonly string[]): Span[] {
  return childrenOf(element, ...path).flatMap(({ children }) => {
    const node = children.find((child) => child instanceof XmlText && child.text.trim() !== "");
    const written = node ? text.slice(node.start, node.end) : "";
    return node ? spanAt(node.start + written.search(/\S/), written.trim()) : [];
  });
}
