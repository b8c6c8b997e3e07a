import { readMessageFile } from "../../hooks/message-file";
import { fillMessage, isFinalMessage } from "../../hooks/prepare";
import { verifyMessage } from "../../hooks/verify";
import { UserError } from "../../support/errors";
import type { Invocation } from "../arguments";
import { namedFile } from "../folder";
import { hookContextOf, reportResult, reportSuccess } from "../report-faults";
import type { Terminal } from "../terminal";

/** Git's names for a message that it took from somewhere else. */
const BORROWED = ["template", "merge", "squash", "commit"];

export async function run({ args, flags }: Invocation, terminal: Terminal): Promise<number> {
  const [name = "", type = ""] = args;
  if (BORROWED.includes(type)) return 0;
  if (type !== "" && type !== "message") {
    throw new UserError(`"${type}" is not a type of message`, {
      hint: `use message, ${BORROWED.join(", ")} or none; in a hook, put "$1" in quotes`,
    });
  }
  const project = await hookContextOf(flags, terminal);
  const source = readMessageFile(namedFile(flags, name, terminal.surroundings), project);
  if (type === "") {
    if (await fillMessage(project, source)) reportSuccess("Commit message prepared.", terminal);
    return 0;
  }
  if (!(await isFinalMessage(project))) return 0;
  const result = await verifyMessage(project, source);
  return result.faults.length === 0 ? 0 : reportResult(result, source.file, flags, terminal);
}
