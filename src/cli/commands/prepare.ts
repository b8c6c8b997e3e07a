import { prepareFile } from "../../index";
import type { Invocation } from "../arguments";
import { namedInput } from "../place";
import { reportResult, reportSuccess, verifyOptionsOf } from "../report-faults";
import type { Terminal } from "../terminal";

export async function run({ args: [name = "", type], flags }: Invocation, terminal: Terminal): Promise<number> {
  const file = namedInput(flags, name, terminal.surroundings);
  const result = await prepareFile(file, type, verifyOptionsOf(flags, terminal));
  if (result?.isFilled) reportSuccess("Commit message prepared.", terminal);
  return result?.faults.length ? reportResult(result, flags, terminal) : 0;
}
