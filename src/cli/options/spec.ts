export interface OptionSpec {
  readonly short?: string;
  /** The placeholder of its value. An option with none is a switch. */
  readonly value?: string;
  /** The value when none follows. */
  readonly implied?: string;
  readonly choices?: readonly string[];
  readonly repeats?: boolean;
  /** It takes every word up to the next option. */
  readonly greedy?: boolean;
  /** The variable that stands in for it. */
  readonly env?: string;
  readonly help: string;
}

export interface OptionGroup {
  readonly title: string;
  /** `-h` gives only the names of these options. */
  readonly folded?: boolean;
  readonly options: Readonly<Record<string, OptionSpec>>;
}

export interface CommandSpec {
  /** The main job has none. */
  readonly name: string;
  readonly alias?: string;
  /** `<required> [optional] [...several]` */
  readonly usage: string;
  /** What its first argument can be. */
  readonly completes?: "refs" | "files" | "commands" | readonly string[];
  readonly help: string;
  /** What its own help says of the arguments. */
  readonly details?: string;
  readonly groups: readonly OptionGroup[];
  /** Options of these groups that mean nothing to it. It accepts them, and does not list them. */
  readonly ignores?: readonly string[];
  /** If given, `help NAME` and `-h` describe only these of the options that it shares with the main job. */
  readonly brief?: readonly string[];
}

export function optionsOf({ groups }: Pick<CommandSpec, "groups">): [name: string, spec: OptionSpec][] {
  return groups.flatMap(({ options }) => Object.entries(options));
}

/** The groups as help, completions and the man page list them for a command. */
export function listedGroups({ groups, ignores = [] }: CommandSpec): OptionGroup[] {
  const listed = ({ options }: OptionGroup): OptionGroup["options"] =>
    Object.fromEntries(Object.entries(options).filter(([name]) => !ignores.includes(name)));
  return groups
    .map((group) => ({ ...group, options: listed(group) }))
    .filter(({ options }) => Object.keys(options).length > 0);
}

export function listedOptions(command: CommandSpec): [name: string, spec: OptionSpec][] {
  return optionsOf({ groups: listedGroups(command) });
}
