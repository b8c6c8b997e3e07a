import { description, version } from "../../package.json";
import { optionHelp, optionSynopsis } from "../../src/cli/help";
import { COMMANDS, type CommandSpec, type OptionGroup } from "../../src/cli/options";

const commands: readonly CommandSpec[] = COMMANDS;

/** Text that roff shows as it is. */
function plain(text: string): string {
  return text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replace(/^[.']/, "\\&$&");
}

function item(term: string, text: string): string {
  return `.TP\n\\fB${plain(term)}\\fR\n${plain(text)}`;
}

function synopsis({ name, usage }: CommandSpec): string {
  return plain(`git journal ${name ? `${name} [options] ${usage}` : "[options] [range] [-- paths...]"}`.trim());
}

function groupSection(group: OptionGroup): string[] {
  const users = commands.filter(({ groups }) => groups.includes(group)).map(({ name }) => name || "git journal itself");
  return [
    `.SS ${plain(group.title)}`,
    ...(users.length < commands.length ? [`For ${plain(users.join(", "))}.`] : []),
    ...Object.entries(group.options).map(([name, spec]) =>
      item(optionSynopsis(name, spec), `${optionHelp(spec)}.${spec.env ? ` Also set by ${spec.env}.` : ""}`),
    ),
  ];
}

/** Git turns `git journal --help` into a look-up of this page. */
export function manPage(): string {
  return [
    `.TH GIT-JOURNAL 1 "" "git-journal ${version}" "Git Manual"`,
    ".nh\n.ad l",
    ".SH NAME",
    plain(`git-journal - ${description}`),
    ".SH SYNOPSIS",
    commands.map(synopsis).join("\n.br\n"),
    ".SH DESCRIPTION",
    "With no command, it prints the changelog of the repository around the current folder.",
    "The result goes to standard output, and status lines to standard error.",
    ".SH COMMANDS",
    ...commands.slice(1).map(({ name, alias, help }) => item(alias ? `${name}, ${alias}` : name, `${help}.`)),
    ".SH OPTIONS",
    ...[...new Set(commands.flatMap(({ groups }) => groups))].flatMap(groupSection),
    ".SH FILES",
    item(".gitjournal.toml", "The configuration, at the root of the repository. Every key is optional."),
    ".SH SEE ALSO",
    "\\fBgitrevisions\\fR(7), and the manual in the docs folder of the package.\n",
  ].join("\n");
}
