import { isStrings } from "../config/syntax/table";
import type { VersionScript } from "../manifest/npm/scripts";
import { DEFAULT_GRAMMAR } from "../message/model";
import type { InferredConfig } from "./infer-config";

type Names = string | readonly string[];
export type VerifyKeys = Record<string, Names | number | boolean | { readonly never: Names }>;

const BELOW_ONE = `
[bump]
# A breaking change raises the minor number while the version is 0.x. "git journal release major" makes 1.0.0.
breaking_always_bump_major = false
`;

export function starterConfig(inferred: InferredConfig, verifyTable: string): string {
  const { convention, preset, listsPlain, templatePrefix, isBelowOne } = inferred;
  const journalKeys = `
# The words that can open a summary, and the marks that may stand around them.
categories = ${tomlValue(DEFAULT_GRAMMAR.categories)}
category_delimiters = ${tomlValue(DEFAULT_GRAMMAR.delimiters)}
`;
  return `# Settings of git-journal. Every key is optional.

# How messages are written: "journal" (Added a thing), "conventional" (feat: add a thing) or "both".
convention = "${convention}"

# The layout of the changelog: "journal", "keepachangelog", "detailed" or "github".
# Without it, a changelog file that exists is continued in its own style.
# preset = "${preset}"

# List the messages that follow no convention too, with a guess at their type.
${listsPlain ? "" : "# "}list_plain = true
${convention === "conventional" ? "" : journalKeys}
# What a new message begins with in the editor, such as a ticket. It can be empty.
template_prefix = "${templatePrefix}"

# Sort the journal layout into this template's sections, and refuse tags that it lacks.
# default_template = "template.toml"

# Leave out of the changelog whatever carries one of these tags or scopes.
# excluded_commit_tags = ["internal"]

# false leaves out the OKAY and INFO lines.
# enable_debug = true
${isBelowOne ? BELOW_ONE : ""}${verifyTable && `\n${verifyTable}`}`;
}

export function starterVerifyTable({ convention, types, allowsPlain }: InferredConfig): string {
  return `[verify]
# Let the messages that follow no convention pass too.
${allowsPlain ? "" : "# "}allow_plain = true

# The types that a conventional summary can have.
${convention === "journal" ? "# " : ""}types = ${tomlValue(types)}

# The only scopes that are allowed, and whether a summary needs one.
# scopes = ["api", "cli"]
# require_scope = true

# Whether a summary must begin with a ticket: true, or a list of projects.
# require_ticket = ["JIRA"]

# max_summary_length = 72
`;
}

/** As comments, since a script that was written for `npm version` may also commit or push. */
export function offeredCommands(scripts: readonly VersionScript[]): string {
  if (scripts.length === 0) return "";
  const lines = scripts.map(({ stage, command }) => `# ${stage} = ${tomlValue([command])}\n`);
  return `\n# A release does not run npm's scripts for "npm version", unless you turn these on.\n# [release.commands]\n${lines.join("")}`;
}

/** `source` is the file of commitlint's that the keys came from. */
export function takenVerifyTable(keys: VerifyKeys, source: string): string {
  const lines = Object.entries(keys).map(([key, value]) => `${key} = ${tomlValue(value)}\n`);
  return `# Taken over from commitlint's rules in ${source}.\n[verify]\n${lines.join("")}`;
}

function tomlValue(value: VerifyKeys[string]): string {
  if (isStrings(value)) return `[${value.map(tomlValue).join(", ")}]`;
  if (typeof value === "object" && "never" in value) return `{ never = ${tomlValue(value.never)} }`;
  return JSON.stringify(value);
}
