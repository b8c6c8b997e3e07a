import { BUMP_LEVELS, PRESETS } from "../config/settings";

/** The one table of commands and options. Parsing, help, completions and the man page all come from it. */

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

const RANGE = {
  title: "Releases",
  options: {
    all: { short: "a", help: "Print every release" },
    "tags-count": { short: "n", value: "COUNT", help: "Print this many releases (default: 1)" },
    "skip-unreleased": { short: "u", help: "Leave out the unreleased changes" },
    unreleased: { help: "Print only the unreleased changes" },
    latest: { short: "l", help: "Print only the newest release" },
    current: { help: "Print only the release that HEAD belongs to or follows" },
  },
} as const;

const VERSION = {
  title: "Next version",
  options: {
    tag: { value: "TAG", env: "GIT_CLIFF_TAG", help: "Show the unreleased changes as this release" },
    bump: { value: "LEVEL", implied: "auto", choices: ["auto", ...BUMP_LEVELS], help: "Show them as the next version" },
  },
} as const;

const CONTENT = {
  title: "Content",
  options: {
    short: { short: "s", help: "Print summaries only" },
    exclude: { short: "e", value: "PATTERN", help: "Drop tags that contain this text (default: rc)" },
    ignore: { short: "i", value: "TAGS", repeats: true, help: "Drop commits that carry one of these tags: a,b" },
    template: { short: "t", value: "FILE", help: "Sort entries into the sections of this template" },
    preset: { value: "NAME", choices: PRESETS, help: "Use this layout" },
    workspaces: { help: "Work on every package of a monorepo" },
    package: { value: "NAME", repeats: true, help: "Work on this package" },
  },
} as const;

const OUTPUT = {
  title: "Output",
  options: {
    output: { short: "o", value: "FILE", implied: "CHANGELOG.md", env: "GIT_CLIFF_OUTPUT", help: "Write to a file" },
    generate: { short: "g", help: "Write template.toml from the tags found" },
    "bumped-version": { help: "Print the next version and nothing else" },
  },
} as const;

const FILTERS = {
  title: "Commits and tags",
  folded: true,
  options: {
    "first-parent": { help: "Follow only the first parent of a merge" },
    "include-path": {
      value: "GLOB",
      repeats: true,
      env: "GIT_CLIFF_INCLUDE_PATH",
      help: "Keep commits that change these paths",
    },
    "exclude-path": {
      value: "GLOB",
      repeats: true,
      env: "GIT_CLIFF_EXCLUDE_PATH",
      help: "Drop commits that change only these paths",
    },
    "skip-commit": { value: "ID", repeats: true, env: "GIT_CLIFF_SKIP_COMMIT", help: "Drop this commit" },
    "with-commit": {
      value: "MESSAGE",
      repeats: true,
      env: "GIT_CLIFF_WITH_COMMIT",
      help: "Add an entry that has no commit",
    },
    "with-tag-message": {
      value: "TEXT",
      implied: "",
      env: "GIT_CLIFF_WITH_TAG_MESSAGE",
      help: "Set the notes of the newest release",
    },
    "tag-pattern": { value: "REGEX", env: "GIT_CLIFF_TAG_PATTERN", help: "Take only these tags for releases" },
    "skip-tags": { value: "REGEX", env: "GIT_CLIFF_SKIP_TAGS", help: "Drop these releases with their commits" },
    "ignore-tags": {
      value: "REGEX",
      env: "GIT_CLIFF_IGNORE_TAGS",
      help: "Move these tags' commits to the next release",
    },
    "count-tags": { value: "REGEX", env: "GIT_CLIFF_COUNT_TAGS", help: "Ignore every other tag" },
    "limit-tags": { value: "COUNT", env: "GIT_CLIFF_LIMIT_TAGS", help: "Take only this many of the newest tags" },
    "use-branch-tags": { help: "Take only tags that HEAD contains" },
    "topo-order": { help: "Take the highest tag for the latest, not the newest" },
    sort: { value: "ORDER", choices: ["oldest", "newest"], help: "Order the commits of a release" },
  },
} as const;

const TEMPLATES = {
  title: "Tera templates",
  folded: true,
  options: {
    body: { short: "b", value: "TEMPLATE", env: "GIT_CLIFF_TEMPLATE", help: "Render each release with this template" },
    "body-file": { value: "FILE", help: "Read that template from a file" },
    strip: { value: "PART", choices: ["header", "footer", "all"], help: "Leave out the header, the footer or both" },
    "no-exec": { help: "Run no replace_command" },
    "config-url": { value: "URL", env: "GIT_CLIFF_CONFIG_URL", help: "Download the configuration" },
  },
} as const;

const CLIFF_OUTPUT = {
  title: "As in git-cliff",
  folded: true,
  options: {
    prepend: {
      value: "FILE",
      implied: "CHANGELOG.md",
      env: "GIT_CLIFF_PREPEND",
      help: "Put the output at the top of a file",
    },
    context: { short: "x", help: "Print the template context as JSON" },
    "from-context": { value: "FILE", env: "GIT_CLIFF_CONTEXT", help: "Render a JSON context (- is standard input)" },
    repository: {
      short: "r",
      value: "DIR",
      repeats: true,
      greedy: true,
      env: "GIT_CLIFF_REPOSITORY",
      help: "Read these repositories",
    },
    init: { value: "NAME", implied: "", help: "Write a cliff.toml to start from" },
    "list-templates": { help: "List the names that --init takes" },
    "templates-dir": { value: "DIR", env: "GIT_CLIFF_TEMPLATES_DIR", help: "Look here too for --init" },
  },
} as const;

const FORGE = {
  title: "Forges",
  folded: true,
  options: {
    offline: { env: "GIT_CLIFF_OFFLINE", help: "Never use the network" },
    "github-repo": { value: "OWNER/REPO", env: "GITHUB_REPO", help: "Ask GitHub about this repository" },
    "github-token": { value: "TOKEN", env: "GITHUB_TOKEN", help: "The token for GitHub" },
    "gitlab-repo": { value: "OWNER/REPO", env: "GITLAB_REPO", help: "Ask GitLab about this repository" },
    "gitlab-token": { value: "TOKEN", env: "GITLAB_TOKEN", help: "The token for GitLab" },
    "gitea-repo": { value: "OWNER/REPO", env: "GITEA_REPO", help: "Ask Gitea or Forgejo about this repository" },
    "gitea-token": { value: "TOKEN", env: "GITEA_TOKEN", help: "The token for Gitea or Forgejo" },
    "bitbucket-repo": { value: "OWNER/REPO", env: "BITBUCKET_REPO", help: "Ask Bitbucket about this repository" },
    "bitbucket-token": { value: "TOKEN", env: "BITBUCKET_TOKEN", help: "The token for Bitbucket" },
    "azure-devops-repo": {
      value: "ORG/PROJECT/REPO",
      env: "AZURE_DEVOPS_REPO",
      help: "Ask Azure DevOps about this repository",
    },
    "azure-devops-token": { value: "TOKEN", env: "AZURE_DEVOPS_TOKEN", help: "The token for Azure DevOps" },
    "http-timeout": { value: "SECONDS", env: "GIT_CLIFF_HTTP_TIMEOUT", help: "Give up on a request after this long" },
    "use-native-tls": { help: "Trust the system's certificates too" },
  },
} as const;

const GENERAL = {
  title: "General",
  options: {
    path: { short: "p", value: "DIR", help: "Use the repository in this folder" },
    workdir: { short: "w", value: "DIR", env: "GIT_CLIFF_WORKDIR", help: "Run as if started in this folder" },
    config: { short: "c", value: "FILE", env: "GIT_CLIFF_CONFIG", help: "Use this configuration" },
    reader: { value: "NAME", choices: ["git", "libgit2"], help: "Read the history with this" },
    verbose: { short: "v", help: "Name the configuration and each skipped commit" },
    help: { short: "h", help: "Print help (--help: with every option)" },
    version: { short: "V", help: "Print the version" },
  },
} as const;

const UPDATE = {
  title: "Update",
  options: {
    check: { help: "Write nothing; show the difference and exit with 1 if the file is stale" },
    regenerate: { help: "Rebuild the whole file, dropping what was written by hand" },
  },
} as const;

const RELEASE = {
  title: "Release",
  options: {
    notes: { value: "TEXT", help: "The title and notes, in place of the editor" },
    "no-tag": { help: "Commit the changelog, but make no tag" },
    "dry-run": { help: "Show what would happen, and change nothing" },
  },
} as const;

const JILU = {
  title: "As in jilu",
  folded: true,
  options: { release: { value: "VERSION", help: "The same as the release command" } },
} as const;

const SETUP = { title: "Setup", options: { uninstall: { help: "Remove what setup added" } } } as const;

const VERIFY = {
  title: "Verify",
  options: {
    range: { value: "RANGE", help: "Check every commit of a range" },
    format: { value: "FORMAT", choices: ["text", "json", "github"], help: "Report faults in this format" },
  },
} as const;

export const SHELLS = ["bash", "fish", "zsh"] as const;

export interface CommandSpec {
  /** The main job has none. */
  readonly name: string;
  readonly alias?: string;
  /** `<required> [optional] [...several]` */
  readonly usage: string;
  /** What its first argument can be. */
  readonly completes?: "refs" | "files" | readonly string[];
  readonly help: string;
  readonly groups: readonly OptionGroup[];
}

const SETTINGS = [CONTENT, GENERAL, FILTERS, TEMPLATES, FORGE] as const;

export const COMMANDS = [
  {
    name: "",
    usage: "[...range]",
    completes: "refs",
    help: "Print the changelog",
    groups: [RANGE, VERSION, OUTPUT, ...SETTINGS, CLIFF_OUTPUT, JILU],
  },
  {
    name: "update",
    usage: "[file]",
    completes: "files",
    help: "Add what is missing to CHANGELOG.md",
    groups: [UPDATE, VERSION, ...SETTINGS],
  },
  {
    name: "release",
    usage: "<version>",
    completes: ["auto", ...BUMP_LEVELS],
    help: "Update the changelog, commit it and tag the release",
    groups: [RELEASE, ...SETTINGS],
  },
  {
    name: "explain",
    usage: "<revision>",
    completes: "refs",
    help: "Say where a commit lands, or why it does not",
    groups: SETTINGS,
  },
  {
    name: "setup",
    alias: "s",
    usage: "",
    help: "Write a configuration and install the commit hooks",
    groups: [SETUP, GENERAL],
  },
  {
    name: "prepare",
    alias: "p",
    usage: "<file> [type] [commit]",
    completes: "files",
    help: "Fill a new commit message with the template",
    groups: [GENERAL],
  },
  {
    name: "verify",
    alias: "v",
    usage: "[file]",
    completes: "files",
    help: "Check a commit message (- is standard input)",
    groups: [VERIFY, GENERAL],
  },
  {
    name: "completions",
    usage: "<shell>",
    completes: SHELLS,
    help: "Print the completions for bash, fish or zsh",
    groups: [GENERAL],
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

export function optionsOf({ groups }: Pick<CommandSpec, "groups">): [name: string, spec: OptionSpec][] {
  return groups.flatMap(({ options }) => Object.entries(options));
}
