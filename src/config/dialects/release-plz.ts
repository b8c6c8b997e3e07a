import { compileRegex } from "../../regex";
import { defined, groupBy } from "../../support/collections";
import { type Notice, UserError } from "../../support/errors";
import { escapeRegExp } from "../../support/text";
import type { PackageGroup } from "../release-settings";
import type { ConfigRequest } from "../request";
import { BASE_SETTINGS, type PackageSettings, patched, type Settings, type SettingsPatch } from "../settings";
import { parseConfig } from "../syntax";
import type { Table } from "../syntax/table";
import { cliffRoot, readCliffConfig } from "./cliff";
import { CLIFF_SETTINGS, DEFAULT_LAYOUT, type GroupRule, parsersOf } from "./cliff/defaults";
import { readCommitParsers, readLinkParsers, readOldestFirst, readTextRules } from "./cliff/rules";
import { readHistoryKeys } from "./shared-keys";

const BUILT_IN = { file: "the default template" };

const HEADER = `# Changelog

All notable changes to this project will be documented in this file.

The format is based on [Keep a Changelog](https://keepachangelog.com/en/1.0.0/),
and this project adheres to [Semantic Versioning](https://semver.org/spec/v2.0.0.html).

## [Unreleased]
`;

/** The header ends with the heading of the unreleased changes. */
const BODY = `{% if version != "Unreleased" %}
## [{{ version }}]{% if release_link %}({{ release_link }}){% endif %} - {{ timestamp | date }}
{% endif %}{% for title, changes in commits | group_by(attribute="group") %}
### {{ title | upper_first }}

{% for change in changes -%}
- {% if change.scope %}*({{ change.scope }})* {% endif -%}
{% if change.breaking %}[**breaking**] {% endif %}{{ change.message -}}
{% if change.scope and change.links %} ({% for link in change.links %}[{{ link.text }}]({{ link.href }}) {% endfor %}){% endif %}
{% endfor %}{% endfor %}`;

const GROUPS: readonly GroupRule[] = [
  ["message", "^feat", "added"],
  ...["changed", "deprecated", "removed"].map((name) => ["message", `^${name}`, name] as const),
  ["message", "^fix", "fixed"],
  ["message", "^security", "security"],
  ["message", "", "other"],
];

/** The keys about publishing, which have no bearing on a changelog. */
const OTHER_KEYS = /^(?:allow_dirty|git_only|git_release_.*|pr_.*|publish.*|release_always)$/;
/** What happens here in place of each. */
const UNFOLLOWED_KEYS: Readonly<Record<string, string>> = {
  dependencies_update: "the lock file keeps the other dependencies as they are",
  git_only_release_tag_name: "the tags are those of git_tag_name",
  max_analyze_commits: "a first release has all commits",
  semver_check: "the commits alone decide the version",
};
const PACKAGE_VARIABLE = /\{\{-?\s*package\s*-?\}\}/g;
const VERSION_KEYS = [
  "features_always_increment_minor",
  "custom_major_increment_regex",
  "custom_minor_increment_regex",
];

export async function readReleasePlzConfig(root: Table, request: ConfigRequest): Promise<Settings> {
  root.ignore("$schema");
  const workspace = root.tableOrEmpty("workspace");
  const defaultsOf = readPackageKeys(workspace);
  const tables = root.tables("package");
  const packages = tables?.map((table) => {
    const name = table.string("name") ?? table.missing("name");
    const includes = table.strings("changelog_include");
    const bump = VERSION_KEYS.some((key) => table.peek(key) !== undefined) ? readVersionKeys(table) : undefined;
    return { name, at: table.at(), includes, bump, ...readPackageKeys(table, workspace)(name) };
  });
  const own = patched(BASE_SETTINGS, CLIFF_SETTINGS, ...readChangelogTable(root.tableOrEmpty("changelog")));
  const base = (await readLinkedConfig(workspace, request)) ?? own;
  const { layout } = base;
  const packageName = await readCrateName(request);
  return patched(base, {
    layout: layout.kind === "release-template" ? { ...layout, view: "release-plz", packageName } : layout,
    tags: { preferPlainVersions: true, rivals: "version", rangesBy: "ancestry", followsPaths: false },
    commits: { readsIgnoreFiles: false, followsFolder: false },
    bump: {
      featuresAlwaysBumpMinor: false,
      breakingAlwaysBumpMajor: false,
      repeatsVersion: false,
      raisesLatestTag: false,
      ...readVersionKeys(workspace),
    },
    output: { showsNextVersion: true },
    forges: { repositoryUrl: workspace.string("repo_url") },
    workspace: { defaultsOf, tagsSolePackagePlainly: true },
    release: {
      alwaysRaised: ["runtime", "development"],
      linked: readVersionGroups(tables ?? []),
      unfollowed: [workspace, ...(tables ?? [])].flatMap(unfollowedKeys),
    },
    packages,
  });
}

function readVersionGroups(tables: readonly Table[]): PackageGroup[] | undefined {
  const groups = groupBy(tables, (table) => table.string("version_group"));
  groups.delete(undefined);
  if (groups.size === 0) return undefined;
  return [...groups.values()].map((members) => ({
    patterns: members.map((table) => table.string("name")!),
    takesHighestNext: true,
    at: members[0]!.at("version_group"),
  }));
}

function unfollowedKeys(table: Table): Notice[] {
  table.ignore(...Object.keys(UNFOLLOWED_KEYS));
  return Object.entries(UNFOLLOWED_KEYS)
    .filter(([key]) => table.peek(key))
    .map(([key, instead]) => ({ message: `"${key}" is not followed: ${instead}`, at: table.at(key) }));
}

function readChangelogTable(table: Table): SettingsPatch[] {
  const preprocessors = readTextRules(table, "commit_preprocessors") ?? [];
  const parsers = readCommitParsers(table);
  const own: SettingsPatch = {
    layout: {
      ...DEFAULT_LAYOUT,
      header: table.template("header") ?? { text: HEADER, origin: BUILT_IN },
      body: table.template("body") ?? { text: BODY, origin: BUILT_IN },
      trim: table.boolean("trim") ?? true,
      postprocessors: readTextRules(table, "postprocessors") ?? [],
      rendersEmpty: false,
      headerMarker: "",
    },
    tags: { pattern: table.converted("tag_pattern", compileRegex) },
    commits: {
      oldestFirst: readOldestFirst(table) ?? false,
      processing: {
        preprocessors,
        linksPullRequests: preprocessors.length === 0,
        splitsLines: false,
        parsesMessages: true,
        shortensUnparsed: true,
        parsers: parsers?.length ? parsers : parsersOf(GROUPS),
        protectsBreaking: table.boolean("protect_breaking_commits") ?? false,
        linkParsers: readLinkParsers(table),
      },
    },
  };
  return [own, readHistoryKeys(table)];
}

function readVersionKeys(table: Table): NonNullable<PackageSettings["bump"]> {
  return defined({
    featuresAlwaysBumpMinor: table.boolean("features_always_increment_minor"),
    majorTypes: table.converted("custom_major_increment_regex", compileRegex),
    minorTypes: table.converted("custom_minor_increment_regex", compileRegex),
  });
}

/** The keys that `[workspace]` sets for all packages, and `[[package]]` for one. */
function readPackageKeys(table: Table, workspace = table): (name: string) => Partial<PackageSettings> {
  table.ignore(...table.keys().filter((key) => OTHER_KEYS.test(key)));
  const changelog = table.string("changelog_path");
  const isReleased = table.boolean("release") ?? workspace.boolean("release");
  const updatesChangelog =
    isReleased !== false && (table.boolean("changelog_update") ?? workspace.boolean("changelog_update") ?? true);
  const aroundVersion = (table.peek("git_tag_name") === undefined ? workspace : table).converted(
    "git_tag_name",
    splitTagName,
  );
  const isTagged = table.boolean("git_tag_enable") ?? workspace.boolean("git_tag_enable");
  const dueMessages =
    table.converted("release_commits", compileRegex) ?? workspace.converted("release_commits", compileRegex);
  return (name) => {
    const [tagPrefix, tagSuffix] = aroundVersion?.map((part) => part.replace(PACKAGE_VARIABLE, () => name)) ?? [];
    const tagPattern = tagPrefix === undefined ? undefined : compileRegex(`^${escapeRegExp(tagPrefix)}\\d`);
    const rules = defined({ isTagged, dueMessages, tagSuffix: tagSuffix || undefined });
    return defined({ changelog, updatesChangelog, isReleased, tagPrefix, tagPattern, rules });
  };
}

/** What stands before the version, and what after it. */
function splitTagName(template: string): string[] {
  const parts = template.split(/\{\{-?\s*version\s*-?\}\}/);
  if (parts.length === 2 && !parts.some((part) => part.replace(PACKAGE_VARIABLE, "").includes("{"))) return parts;
  throw new UserError("only text and {{ package }} can stand around {{ version }}", {
    hint: 'for example: "{{ package }}-v{{ version }}"',
  });
}

/** `changelog_config` names a file of git-cliff's that stands in for `[changelog]`. */
async function readLinkedConfig(workspace: Table, { files, host }: ConfigRequest): Promise<Settings | undefined> {
  const path = workspace.string("changelog_config");
  if (path === undefined) return undefined;
  const source = await files.read(path);
  if (!source) {
    const details = { at: workspace.at("changelog_config"), hint: "give its path from the root of the repository" };
    throw new UserError(`the changelog configuration "${path}" does not exist`, details);
  }
  const root = cliffRoot(await parseConfig(source), host.env);
  const settings = readCliffConfig(root);
  root.warnOfUnknownKeys(host.report);
  return settings;
}

async function readCrateName({ files }: ConfigRequest): Promise<string | undefined> {
  const manifest = await files.read("Cargo.toml");
  const crate = manifest && ((await parseConfig(manifest)).data as { package?: { name?: unknown } }).package;
  return typeof crate?.name === "string" ? crate.name : undefined;
}
