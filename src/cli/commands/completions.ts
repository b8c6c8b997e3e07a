import { UserError } from "../../support/errors";

export async function run(): Promise<number> {
  throw new UserError("this command is not built yet");
}
