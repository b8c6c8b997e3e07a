import { PRESETS } from "../../index";

export const CONTENT = {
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

export const OUTPUT = {
  title: "Output",
  options: {
    output: { short: "o", value: "FILE", implied: "CHANGELOG.md", env: "GIT_CLIFF_OUTPUT", help: "Write to a file" },
    generate: { short: "g", help: "Write template.toml from the tags found" },
    "bumped-version": { help: "Print the next version and nothing else" },
  },
} as const;

export const TEMPLATES = {
  title: "Tera templates",
  folded: true,
  options: {
    body: { short: "b", value: "TEMPLATE", env: "GIT_CLIFF_TEMPLATE", help: "Render each release with this template" },
    "body-file": { value: "FILE", help: "Read that template from a file" },
    strip: { value: "PART", choices: ["header", "footer", "all"], help: "Leave out the header, the footer or both" },
    "no-exec": { help: "Run none of the configuration's commands" },
    "config-url": { value: "URL", env: "GIT_CLIFF_CONFIG_URL", help: "Download the configuration" },
  },
} as const;

export const CLIFF_OUTPUT = {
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
