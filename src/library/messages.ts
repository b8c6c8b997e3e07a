import { type MessageFile, readMessageFile } from "../hooks/message-file";
import { type HookContext, loadHookContext } from "../hooks/rules";
import { verifyMessage as verifyStored, type VerifyResult } from "../hooks/verify";
import type { Fault } from "../message/fault";
import { UserError } from "../support/errors";
import { hostOf, type PlaceOptions } from "./place";

export interface VerifyOptions extends PlaceOptions {
  /** A configuration file to use in place of the one that would be found. */
  readonly config?: string;
  /** Refuses `fixup!` and its kin. */
  readonly noFixups?: boolean;
}

export interface CheckedFile {
  readonly faults: readonly Fault[];
  /** The command that opens a refused message in the editor again. */
  readonly retry?: string;
  /** The name that messages show. */
  readonly file: string;
  readonly isEmpty: boolean;
}

export interface PreparedFile extends CheckedFile {
  /** Whether the template was written into it. */
  readonly isFilled: boolean;
}

/** Git's names for a message that it took from somewhere else. */
const BORROWED = ["template", "merge", "squash", "commit"];

/** The faults of a commit message, as `verify -` finds them. It reads no history, and needs no repository. */
export async function verifyMessage(message: string, options: VerifyOptions = {}): Promise<readonly Fault[]> {
  const source = { file: "<message>", path: undefined, bytes: Buffer.from(message) };
  return (await verifyStored(await contextOf(options), source)).faults;
}

/** The `commit-msg` hook. The file is a name or an open descriptor. */
export async function verifyFile(file: string | number, options: VerifyOptions = {}): Promise<CheckedFile> {
  const context = await contextOf(options);
  const source = readMessageFile(file, context);
  return checked(source, await verifyStored(context, source));
}

/** The `prepare-commit-msg` hook, with git's arguments. It gives nothing for a message that is not its business. */
export async function prepareFile(
  file: string | number,
  type = "",
  options: VerifyOptions = {},
): Promise<PreparedFile | undefined> {
  if (BORROWED.includes(type)) return undefined;
  if (type !== "" && type !== "message") {
    throw new UserError(`"${type}" is not a type of message`, {
      hint: `use message, ${BORROWED.join(", ")} or none; in a hook, put "$1" in quotes`,
    });
  }
  const [context, { fillMessage, isFinalMessage }] = [await contextOf(options), await import("../hooks/prepare")];
  const source = readMessageFile(file, context);
  if (type === "") return { ...checked(source, { faults: [] }), isFilled: await fillMessage(context, source) };
  if (!(await isFinalMessage(context))) return undefined;
  return { ...checked(source, await verifyStored(context, source)), isFilled: false };
}

async function contextOf(options: VerifyOptions): Promise<HookContext> {
  const context = await loadHookContext(hostOf(options), options.config);
  options.onSettings?.(context.settings);
  return { ...context, rules: { ...context.rules, refusesFixups: options.noFixups } };
}

function checked({ file, bytes }: MessageFile, result: VerifyResult): CheckedFile {
  return { ...result, file, isEmpty: bytes.length === 0 };
}
