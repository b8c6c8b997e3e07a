import { errorMessage, UserError } from "./errors";

/** Parsers call themselves for each level of a file, and the stack has an end. Some report that as a fault of syntax. */
export function unlessTooDeep<Result>(file: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (!errorMessage(error).endsWith("Maximum call stack size exceeded")) throw error;
    throw new UserError("the file is nested too deeply to read", {
      at: { file },
      hint: "look for a long run of opening brackets, and move such data to another file",
    });
  }
}
