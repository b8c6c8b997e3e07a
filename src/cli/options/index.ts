import { BUMP_LEVELS } from "../../index";
import { ADD } from "./add";
import { COMMAND } from "./command";
import { FORGE } from "./forge";
import { GENERAL } from "./general";
import { FILTERS, RANGE } from "./history";
import { SETUP, VERIFY } from "./hooks";
import { CLIFF_OUTPUT, CONTENT, OUTPUT, TEMPLATES } from "./output";
import { JILU, PUBLISH, RELEASE, REPORT } from "./release";
import type { CommandSpec } from "./spec";
import { UPDATE } from "./update";
import { PRERELEASE, VERSION } from "./version";

export { type CommandSpec, listedGroups, listedOptions, type OptionGroup, optionsOf, type OptionSpec } from "./spec";

/** The one table of commands and options. Parsing, help, completions and the man page all come from it. */

export const SHELLS = ["bash", "fish", "zsh"] as const;

const SETTINGS = [CONTENT, GENERAL, FILTERS, TEMPLATES, FORGE] as const;

const REPOSITORY_OPTIONS = Object.keys(GENERAL.options).filter((name) => name !== "help");

const CONTENT_OPTIONS = Object.keys(CONTENT.options);
const RENDERING_OPTIONS = Object.keys({ ...TEMPLATES.options, ...FORGE.options });

export const COMMANDS = [
  {
    name: "",
    usage: "[...range]",
    completes: "refs",
    help: "Print the changelog",
    groups: [RANGE, VERSION, PRERELEASE, OUTPUT, ...SETTINGS, CLIFF_OUTPUT, JILU, COMMAND],
  },
  {
    name: "update",
    usage: "[file]",
    completes: "files",
    help: "Add what is missing to CHANGELOG.md",
    groups: [UPDATE, VERSION, PRERELEASE, ...SETTINGS],
    ignores: ["with-commit", "version"],
  },
  {
    name: "release",
    usage: "[version]",
    completes: ["auto", ...BUMP_LEVELS, "stable"],
    help: "Update changelogs and manifests, commit them and tag",
    details:
      '[version] is a number such as 1.2.0, a level (major, minor, patch), "auto" to go by the commits, or "stable" to end a pre-release. Without it, you are asked on a terminal.',
    groups: [RELEASE, PRERELEASE, PUBLISH, REPORT, ...SETTINGS],
    ignores: ["with-commit", "version"],
    brief: ["package", "workspaces", "no-exec"],
  },
  {
    name: "publish",
    usage: "[...tags]",
    completes: "refs",
    help: "Push tags, run the publish commands, and release on the forge",
    details: "The default is the tags of the last release. What is done already is not done again.",
    groups: [PUBLISH, REPORT, ...SETTINGS],
    ignores: [...CONTENT_OPTIONS, "version"],
    brief: ["no-exec"],
  },
  {
    name: "add",
    usage: "[level]",
    completes: BUMP_LEVELS,
    help: "Write a change file for the next release",
    details: "[level] is major, minor or patch, or a type of towncrier's. A terminal is asked for what is missing.",
    groups: [ADD, CONTENT, GENERAL],
    ignores: [...CONTENT_OPTIONS.filter((name) => name !== "package"), "version"],
  },
  {
    name: "show",
    usage: "[version]",
    completes: "refs",
    help: "Print a release's notes from the changelog file",
    details: '[version] is a version, a tag or "unreleased". The default is the newest release in the file.',
    groups: [CONTENT, GENERAL, TEMPLATES, FORGE],
    ignores: [...CONTENT_OPTIONS.filter((name) => name !== "package"), ...RENDERING_OPTIONS, "version"],
  },
  {
    name: "explain",
    usage: "<revision>",
    completes: "refs",
    help: "Say where a commit lands, or why it does not",
    groups: SETTINGS,
    ignores: ["short", "with-commit", "with-tag-message", "sort", "strip", "version"],
  },
  {
    name: "setup",
    alias: "s",
    usage: "",
    help: "Write a configuration and install the commit hooks",
    groups: [SETUP, GENERAL],
    ignores: ["version"],
  },
  {
    name: "prepare",
    alias: "p",
    usage: "<file> [type] [commit]",
    completes: "files",
    help: "Fill a new commit message with the template",
    details: "The arguments are those that git gives its prepare-commit-msg hook.",
    groups: [GENERAL],
    ignores: ["reader", "version"],
  },
  {
    name: "verify",
    alias: "v",
    usage: "[file]",
    completes: "files",
    help: "Check a commit message (- is standard input)",
    groups: [VERIFY, GENERAL],
    ignores: ["version"],
  },
  {
    name: "completions",
    usage: "<shell>",
    completes: SHELLS,
    help: "Print the completions for bash, fish or zsh",
    groups: [GENERAL],
    ignores: REPOSITORY_OPTIONS,
  },
  {
    name: "help",
    usage: "[command]",
    completes: "commands",
    help: "Describe every option of a command",
    groups: [GENERAL],
    ignores: REPOSITORY_OPTIONS,
  },
] as const satisfies readonly CommandSpec[];

export type CommandName = (typeof COMMANDS)[number]["name"];

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type AllOptions = Intersection<(typeof COMMANDS)[number]["groups"][number]["options"]>;
type ValueOf<Spec> = Spec extends { repeats: true }
  ? readonly string[]
  : Spec extends { choices: readonly (infer Choice)[] }
    ? Choice
    : Spec extends { value: string }
      ? string
      : true;

/** The options of a run, by their long names. Values are the strings that the user typed. */
export type Flags = { readonly [Name in keyof AllOptions]?: ValueOf<AllOptions[Name]> };
