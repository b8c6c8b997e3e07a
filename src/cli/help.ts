import { COMMANDS, type CommandSpec, listedGroups, type OptionGroup, optionsOf, type OptionSpec } from "./options";
import { PRERELEASE } from "./options/version";

const WIDTH = 100;
const HELP_COLUMN = 32;

/** Unless `complete`, the less used groups give only their options' names. */
export function helpText(command: CommandSpec, complete: boolean): string {
  const isMain = command.name === "";
  const usage = isMain
    ? "[options] [range] [-- paths...]\n       git journal <command> [options]"
    : `${command.name} [options] ${command.usage}`;
  const commands = COMMANDS.slice(1).map(({ name, alias, usage: args, help }: CommandSpec) =>
    row(`${alias ? `${name}, ${alias}` : name} ${args}`, help),
  );
  const isBrief = !complete && command.brief !== undefined;
  const groups = isBrief ? briefGroups(command) : listedGroups(command);
  const blocks = [
    isMain ? "Turns git history into a changelog, and keeps commit messages fit for that." : `${command.help}.`,
    `Usage: git journal ${usage}`.trimEnd(),
    ...(command.details ? [command.details] : []),
    ...(isMain ? [`Commands:\n${commands.join("\n")}`] : []),
    ...groups.map((group) => `${group.title}:\n${group.folded && !complete ? names(group) : rows(group)}`),
  ];
  const whole = isBrief ? `git journal ${command.name} --help` : `git journal help ${command.name}`.trim();
  const hasMore = !complete && groups.some(({ folded }) => folded);
  return `${[...blocks, ...(hasMore ? [`Every option is described by "${whole}".`] : [])].join("\n\n")}\n`;
}

/** The command's own groups, the few options of the others that it is often run with, and the names of the rest. */
function briefGroups(command: CommandSpec): OptionGroup[] {
  const shared = new Set<string>(COMMANDS[0].groups.flatMap(({ title }) => (title === PRERELEASE.title ? [] : title)));
  const groups = listedGroups(command);
  const others = optionsOf({ groups: groups.filter(({ title }) => shared.has(title)) });
  const pick = (isCommon: boolean): OptionGroup["options"] =>
    Object.fromEntries(others.filter(([name]) => command.brief!.includes(name) === isCommon));
  return [
    ...groups.filter(({ title }) => !shared.has(title)),
    { title: "Also", options: pick(true) },
    { title: "More", folded: true, options: pick(false) },
  ];
}

export function optionSynopsis(name: string, { short, value, implied }: OptionSpec): string {
  const argument = value === undefined ? "" : implied === undefined ? ` ${value}` : ` [${value}]`;
  return `${short ? `-${short}, ` : ""}--${name}${argument}`;
}

export function optionHelp({ help, choices }: OptionSpec): string {
  return choices ? `${help}: ${choices.join(", ")}` : help;
}

function row(left: string, right: string): string {
  return `  ${left} `.padEnd(HELP_COLUMN) + ` ${right}`;
}

function rows({ options }: OptionGroup): string {
  const line = ([name, spec]: [string, OptionSpec]): string =>
    row((spec.short ? "" : "    ") + optionSynopsis(name, spec), optionHelp(spec));
  return Object.entries(options).map(line).join("\n");
}

function names({ options }: OptionGroup): string {
  const lines = [" "];
  for (const name of Object.keys(options)) {
    if (lines.at(-1)!.length + name.length + 3 > WIDTH) lines.push(" ");
    lines.push(`${lines.pop()} --${name}`);
  }
  return lines.join("\n");
}
