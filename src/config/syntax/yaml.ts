import { isNode, parseDocument } from "yaml";
import { errorMessage, locate, type Location, UserError } from "../../support/errors";
import { unlessTooDeep } from "../../support/nesting";
import type { SourceFile } from "../../support/read-file";
import type { Document, KeyPath } from "./table";

export function parseYaml(source: SourceFile): Document {
  return unlessTooDeep(source.file, () => readYaml(source));
}

function readYaml({ file, text }: SourceFile): Document {
  const refusal = (cause: string, at: Location): UserError =>
    new UserError(`invalid YAML: ${cause}`, { at, hint: "check its indentation and quotes" });
  try {
    const document = parseDocument(text, { prettyErrors: false, logLevel: "error" });
    const [fault] = document.errors;
    if (fault) throw refusal(fault.message, locate(file, text, fault.pos[0]));
    const locateKey = (path: KeyPath): Location => {
      if (path.length === 0) return { file };
      const node = document.getIn(path, true);
      return isNode(node) && node.range ? locate(file, text, node.range[0]) : locateKey(path.slice(0, -1));
    };
    return { data: document.toJS(), text, locate: locateKey };
  } catch (error) {
    throw error instanceof UserError ? error : refusal(errorMessage(error), { file });
  }
}
