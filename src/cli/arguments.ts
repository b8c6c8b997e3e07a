import { type CAC, cac, type Command } from "cac";
import { errorMessage, UserError } from "../support/errors";
import type { Environment } from "../support/host";
import { didYouMean } from "../support/nearest";
import { type CommandName, COMMANDS, type CommandSpec, type Flags, optionsOf, type OptionSpec } from "./options";
import { asText, keyOf, spellOut, typedText } from "./spell-out";

export interface Invocation {
  readonly command: CommandSpec & { readonly name: CommandName };
  readonly args: readonly string[];
  /** What follows `--`. */
  readonly paths: readonly string[];
  readonly flags: Flags;
  /** The letters of the options that were given in their short form. */
  readonly shortFlags: ReadonlySet<string>;
}

type ParsedOptions = Readonly<Record<string, string | true | (string | true)[] | undefined>>;

export interface ParseOptions {
  /** Whether the first argument can be a command. As in git, a closing "--" says that it is a revision. */
  readonly hasCommand?: boolean;
}

/** Options that stand for a command, with the words that come before their value. `--release` is jilu's. */
const COMMAND_OPTIONS = { release: ["release"], command: [] };

export function commandNamed(word: string): CommandSpec | undefined {
  return COMMANDS.find((spec: CommandSpec) => spec.name === word || spec.alias === word);
}

/** The word that is in the place of a command, if the line leaves it open whether that is one. */
export function firstArgument(argv: readonly string[]): string | undefined {
  const namesCommand = (word: string): boolean =>
    Object.keys(COMMAND_OPTIONS).some((option) => word.split("=")[0] === `--${option}`);
  if (argv.at(-1) === "--" || argv.some(namesCommand)) return undefined;
  if (!argv[0]?.startsWith("-")) return argv[0];
  try {
    const { words } = spellOut(argv);
    const first = words[firstArgumentIndex(words)];
    return first === undefined || first === "--" ? undefined : typedText(first);
  } catch {
    // Parsing reports the faulty option.
    return undefined;
  }
}

function firstArgumentIndex(words: readonly string[]): number {
  return words.findIndex((word) => word === "--" || word.startsWith(asText("")));
}

export function parseArguments(
  argv: readonly string[],
  env: Environment,
  { hasCommand = argv.at(-1) !== "--" }: ParseOptions = {},
): Invocation {
  const { words: spelled, shortFlags } = spellOut(argv);
  const words = withoutCommandOption(spelled);
  const program = defineProgram(words);
  program.parse(["", "", ...(hasCommand ? withCommandWord(words) : words)], { run: false });
  const matched = program.matchedCommand!;
  const command = COMMANDS.find(({ name }) => name === matched.name)!;
  const { "--": afterDashes, ...options } = program.options as ParsedOptions & { "--": string[] };
  // Only the main job takes paths. To a command, what follows "--" is more arguments.
  const paths = matched.isDefaultCommand ? afterDashes : [];
  program.args = [...program.args.map(typedText), ...(matched.isDefaultCommand ? [] : afterDashes)];

  const stray = Object.keys(options).find((key) => !matched.hasOption(key));
  if (stray !== undefined) throw misplacedOption(stray.replaceAll("_", "-"), command);
  const flags = flagsOf(command, options, env);
  checkArgumentCount(matched, command, flags);
  return { command, args: program.args, paths, flags, shortFlags };
}

/** Defining every option of every command would slow the commit hooks down, so each command gets only those in use. */
function defineProgram(words: readonly string[]): CAC {
  const used = new Set(words.map((word) => word.split("=", 1)[0]));
  const program = cac("git journal");
  for (const spec of COMMANDS as readonly CommandSpec[]) {
    const command = program.command(`${spec.name} ${spec.usage}`, spec.help);
    if (spec.alias) command.alias(spec.alias);
    for (const [name, { value, help }] of optionsOf(spec)) {
      const flag = `--${keyOf(name)}`;
      if (used.has(flag)) command.option(value ? `${flag} <${value}>` : flag, help);
    }
  }
  return program;
}

/** Lets cac see the first argument as a command. */
function withCommandWord(words: string[]): string[] {
  const first = firstArgumentIndex(words);
  const name = typedText(words[first] ?? "");
  return /^[a-z]+$/.test(name) ? words.with(first, name) : words;
}

function withoutCommandOption(words: readonly string[]): string[] {
  for (const [option, lead] of Object.entries(COMMAND_OPTIONS)) {
    const start = `--${option}=`;
    const index = words.findIndex((word) => word === "--" || word.startsWith(start));
    if (words[index]?.startsWith(start))
      return [...lead.map(asText), words[index].slice(start.length), ...words.toSpliced(index, 1)];
  }
  return [...words];
}

function flagsOf(command: CommandSpec, options: ParsedOptions, env: Environment): Flags {
  const flags: Record<string, unknown> = {};
  for (const [name, spec] of optionsOf(command)) {
    const given = [options[keyOf(name)] ?? []].flat().map((value) => typedText(String(value)));
    const values = given.length > 0 ? given : fromEnvironment(spec, env);
    if (values.length > 0) flags[name] = flagValue(name, spec, values);
  }
  return flags;
}

function checkArgumentCount(matched: Command, command: CommandSpec, flags: Flags): void {
  try {
    if (!flags.help && !flags.version) matched.checkRequiredArgs();
    matched.checkUnusedArgs();
  } catch (error) {
    throw wrongArguments(errorMessage(error).startsWith("missing") ? "too few" : "too many", command);
  }
}

function fromEnvironment({ env: variable, value }: OptionSpec, env: Environment): string[] {
  const given = variable === undefined ? undefined : env[variable];
  return !given || (!value && /^(?:0|false|no|off)$/i.test(given)) ? [] : [given];
}

function flagValue(name: string, spec: OptionSpec, values: readonly string[]): true | string | readonly string[] {
  if (!spec.value) return true;
  const wrong = values.find((value) => spec.choices && !spec.choices.includes(value));
  if (wrong === undefined) return spec.repeats ? values : values.at(-1)!;
  throw new UserError(`--${name} cannot be "${wrong}"`, {
    hint: didYouMean(wrong, spec.choices!) ?? `use ${spec.choices!.join(", ")}`,
  });
}

export function countFlag(name: string, value: string | undefined): number | undefined {
  if (value === undefined || /^\d+$/.test(value)) return value === undefined ? value : Number(value);
  throw new UserError(`--${name} must be a whole number, not "${value}"`, { hint: `for example: --${name} 3` });
}

function misplacedOption(name: string, command: CommandSpec): UserError {
  const owner = COMMANDS.find((other) => optionsOf(other).some(([known]) => known === name))!;
  const title = (spec: CommandSpec): string => `"${`git journal ${spec.name}`.trim()}"`;
  return new UserError(`${title(command)} has no option --${name}`, { hint: `it belongs to ${title(owner)}` });
}

export function wrongArguments(fault: string, { name, usage }: CommandSpec): UserError {
  return new UserError(`${fault} arguments for "${name}"`, {
    hint: `the usage is: git journal ${`${name} ${usage}`.trim()}; for a branch of that name, write "git journal ${name} --"`,
  });
}
