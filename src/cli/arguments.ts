import { cac } from "cac";
import { errorMessage, UserError } from "../support/errors";
import type { Environment } from "../support/host";
import { didYouMean, nearest } from "../support/nearest";
import { type CommandName, COMMANDS, type CommandSpec, type Flags, optionsOf, type OptionSpec } from "./options";

export interface Invocation {
  readonly command: CommandSpec & { readonly name: CommandName };
  readonly args: readonly string[];
  /** What follows `--`. */
  readonly paths: readonly string[];
  readonly flags: Flags;
  /** The letters of the options that were given in their short form. */
  readonly shortFlags: ReadonlySet<string>;
}

interface Words {
  readonly positionals: string[];
  readonly options: [name: string, value: string][];
  readonly shortFlags: Set<string>;
  readonly paths: string[];
}

const OPTIONS = new Map(COMMANDS.flatMap(optionsOf));
/** cac turns `1.10` and `007` into numbers. No argument can hold a NUL, so one in front keeps each a string. */
const SHIELD = "\0";

export function parseArguments(argv: readonly string[], env: Environment): Invocation {
  const { positionals, options, shortFlags, paths } = splitWords(argv);
  const jiluRelease = options.findIndex(([name]) => name === "release");
  if (jiluRelease >= 0) positionals.unshift("release", options.splice(jiluRelease, 1)[0]![1]);
  const [first] = positionals;
  const named = COMMANDS.find((spec: CommandSpec) => spec.name !== "" && (spec.name === first || spec.alias === first));
  // As in git, a closing "--" says that the words before it are revisions.
  const command = first !== undefined && named && argv.at(-1) !== "--" ? named : COMMANDS[0];
  const args = command.name === "" ? positionals : [...positionals.slice(1), ...paths.splice(0)];
  const known = optionsOf(command);
  const stray = options.find(([name]) => !known.some(([knownName]) => knownName === name));
  if (stray) throw misplacedOption(stray[0], command);

  const cli = cac("git journal");
  const definition = cli.command(`run ${command.usage}`);
  for (const [name] of options) definition.option(`--${keyOf(name)} <value>`, "");
  const words = [
    ...args.map((arg) => SHIELD + arg),
    ...options.map(([name, value]) => `--${keyOf(name)}=${SHIELD}${value}`),
  ];
  const parsed = cli.parse(["", "", "run", ...words], { run: false });
  const flags = Object.fromEntries(
    known.flatMap(([name, spec]) => {
      const given = [parsed.options[keyOf(name)] ?? []].flat().map((value: string) => value.slice(SHIELD.length));
      const values = given.length > 0 ? given : fromEnvironment(spec, env);
      return values.length > 0 ? [[name, flagValue(name, spec, values)]] : [];
    }),
  ) as Flags;
  try {
    if (!flags.help && !flags.version) definition.checkRequiredArgs();
    definition.checkUnusedArgs();
  } catch (error) {
    throw wrongArguments(errorMessage(error).startsWith("missing") ? "too few" : "too many", command);
  }
  return { command, args, paths, flags, shortFlags };
}

/** cac takes `--no-x` for the negation of `--x`, and changes the case after a hyphen. */
function keyOf(name: string): string {
  return name.replaceAll("-", "_");
}

/** Sorts the words, which cac cannot do for a cluster such as `-un1` or an optional value. */
function splitWords(argv: readonly string[]): Words {
  const words: Words = { positionals: [], options: [], shortFlags: new Set(), paths: [] };
  const rest = [...argv];
  const isValue = (word: string | undefined): word is string =>
    word !== undefined && (word === "-" || !word.startsWith("-"));
  const take = (name: string, attached: string | undefined): void => {
    const spec = OPTIONS.get(name);
    if (!spec) throw unknownOption(`--${name}`);
    if (!spec.value && attached !== undefined)
      throw new UserError(`--${name} takes no value`, { hint: `write --${name} alone` });
    const isNext =
      spec.implied === undefined
        ? rest.length > 0 && rest[0] !== "--"
        : isValue(rest[0]) && (spec.choices?.includes(rest[0]) ?? true);
    const value = spec.value ? (attached ?? (isNext ? rest.shift() : spec.implied)) : "";
    if (value === undefined)
      throw new UserError(`--${name} needs a value`, {
        hint: `write --${name} ${spec.choices?.join("|") ?? spec.value}`,
      });
    words.options.push([name, value]);
    while (spec.greedy && attached === undefined && isValue(rest[0])) words.options.push([name, rest.shift()!]);
  };
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === "--") words.paths.push(...rest.splice(0));
    else if (word.startsWith("--")) {
      const [name = "", value] = word.slice(2).split(/=(.*)/s);
      take(name, value);
    } else if (word === "-" || !word.startsWith("-")) words.positionals.push(word);
    else {
      for (let index = 1; index < word.length; index++) {
        const [name, spec] = [...OPTIONS].find(([, { short }]) => short === word[index]) ?? [];
        if (!name || !spec) throw unknownOption(`-${word[index]}`);
        words.shortFlags.add(word[index]!);
        take(name, spec.value && index + 1 < word.length ? word.slice(index + 1).replace(/^=/, "") : undefined);
        if (spec.value) break;
      }
    }
  }
  return words;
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

function unknownOption(word: string): UserError {
  const match = word.startsWith("--") ? nearest(word.slice(2), OPTIONS.keys()) : undefined;
  return new UserError(`unknown option ${word}`, {
    hint: match ? `did you mean --${match}?` : 'run "git journal -h" for the options',
  });
}

function misplacedOption(name: string, command: CommandSpec): UserError {
  const owner = COMMANDS.find((other) => optionsOf(other).some(([known]) => known === name))!;
  const title = (spec: CommandSpec): string => `"${`git journal ${spec.name}`.trim()}"`;
  return new UserError(`${title(command)} has no option --${name}`, { hint: `it belongs to ${title(owner)}` });
}

function wrongArguments(fault: string, { name, usage }: CommandSpec): UserError {
  return new UserError(`${fault} arguments for "${name}"`, {
    hint: `the usage is: git journal ${`${name} ${usage}`.trim()}; for a branch of that name, write "git journal ${name} --"`,
  });
}
