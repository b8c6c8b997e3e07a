import type { XPathStep } from "../../config/release-settings";
import type { SourceFile } from "../../support/read-file";
import type { Span } from "../fields";
import { childrenOf, descendantsOf, rootElement, textsAt, type XmlElement } from "./xml";

/** The texts of the elements that the steps lead to. */
export function textsOnPath(source: SourceFile, steps: readonly XPathStep[]): Span[] {
  const root = rootElement(source);
  const passes = (element: XmlElement, { name, where }: XPathStep): boolean => {
    if (name !== "*" && element.name !== name && element.name.replace(/^.*:/, "") !== name) return false;
    if (!where) return true;
    const [key, value] = where;
    return key.startsWith("@")
      ? element.attributes[key.slice(1)] === value
      : childrenOf(element, key).some(({ text }) => text.trim() === value);
  };
  const below = (elements: readonly XmlElement[] | undefined, { isDeep }: XPathStep): XmlElement[] =>
    elements?.flatMap((element) => descendantsOf(element).filter(({ parent }) => isDeep || parent === element)) ??
    (isDeep ? [root, ...descendantsOf(root)] : [root]);
  let found: XmlElement[] | undefined;
  for (const step of steps) found = [...new Set(below(found, step))].filter((element) => passes(element, step));
  return (found ?? []).flatMap((element) => textsAt(source.text, element));
}
