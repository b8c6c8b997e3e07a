import { posix } from "node:path";
import { Table } from "../../config/syntax/table";
import { parseToml } from "../../config/syntax/toml";
import { normalizeFolder } from "../../manifest/folders";
import { compileRegex } from "../../regex";
import { type Location, UserError } from "../../support/errors";
import type { SourceFile } from "../../support/read-file";

/** The first that exists holds the configuration. */
export const TOWNCRIER_FILES = ["towncrier.toml", "pyproject.toml"];

/** Paths are from the root. */
export interface TowncrierConfig {
  /** It may hold `{version}`, `{name}` and `{project_date}`, if each release has a file of its own. */
  readonly changelog: string;
  readonly isSingleFile: boolean;
  readonly isMarkdown: boolean;
  /** New sections go below this text. */
  readonly startString: string;
  readonly sections: readonly { readonly name: string; readonly folder: string }[];
  readonly types: readonly FragmentType[];
  /** The project's name in titles. */
  readonly name: string | undefined;
  /** The Python package, whose name serves where there is no `name`. */
  readonly module: string | undefined;
  /** `false` leaves the title to the template, and `""` to the default. */
  readonly titleFormat: string | false;
  readonly issueFormat: string | undefined;
  readonly issuePattern: string | undefined;
  readonly underlines: readonly string[];
  readonly wraps: boolean;
  readonly hasAllBullets: boolean;
  readonly orphanPrefix: string;
  /** Globs of the files that are no fragments. Where they are listed, any other odd name is a fault. */
  readonly ignored: readonly string[] | undefined;
  /** A template of the project's own, which is not run. */
  readonly template: string | undefined;
  /** What a new fragment's name ends in. */
  readonly extension: string;
  readonly at: Location;
}

export interface FragmentType {
  /** As a fragment's name has it. */
  readonly key: string;
  readonly heading: string;
  readonly showsText: boolean;
}

const DEFAULT_TYPES: readonly FragmentType[] = [
  { key: "feature", heading: "Features", showsText: true },
  { key: "bugfix", heading: "Bugfixes", showsText: true },
  { key: "doc", heading: "Improved Documentation", showsText: true },
  { key: "removal", heading: "Deprecations and Removals", showsText: true },
  { key: "misc", heading: "Misc", showsText: false },
];

/** `folder` is where the file lies. Gives nothing if it does not speak of towncrier. */
export function parseTowncrierConfig(source: SourceFile, folder: string): TowncrierConfig | undefined {
  const table = new Table(parseToml(source)).table("tool")?.table("towncrier");
  if (!table) return undefined;
  const fromRoot = (...parts: string[]): string => normalizeFolder(posix.join(folder, ...parts));
  const filename = table.string("filename") ?? "NEWS.rst";
  const written = table.string("template") ?? "towncrier:default";
  const template = /^towncrier:default(?:\.\w+)?$/.test(written) ? undefined : written;
  const [directory, module] = [table.string("directory"), table.string("package")];
  const folderOf = (path: string): string =>
    directory === undefined
      ? fromRoot(table.string("package_dir") ?? "", module ?? "", path, "newsfragments")
      : fromRoot(directory, path);
  const isTitleFormat = (value: unknown): value is string | false => value === false || typeof value === "string";
  const isMarkdown = filename.endsWith(".md");
  const mark = "towncrier release notes start";
  return {
    changelog: fromRoot(filename),
    isSingleFile: table.boolean("single_file") ?? true,
    isMarkdown,
    startString: table.string("start_string") || (isMarkdown ? `<!-- ${mark} -->\n` : `.. ${mark}\n`),
    sections: table.tables("section")?.map((section) => ({
      name: section.string("name") ?? "",
      folder: folderOf(section.string("path") ?? section.missing("path")),
    })) ?? [{ name: "", folder: folderOf("") }],
    types: readTypes(table),
    name: table.string("name") || undefined,
    module: module || undefined,
    titleFormat: table.checked("title_format", isTitleFormat, "a string or false", '"{version}"') ?? "",
    issueFormat: table.string("issue_format"),
    issuePattern: table.converted("issue_pattern", checkedPattern),
    underlines: readUnderlines(table),
    wraps: table.boolean("wrap") ?? false,
    hasAllBullets: table.boolean("all_bullets") ?? true,
    orphanPrefix: table.string("orphan_prefix") ?? "+",
    ignored: table.strings("ignore"),
    template,
    extension: table.boolean("create_add_extension") === false ? "" : (/\.(?:md|rst)$/i.exec(filename)?.[0] ?? ""),
    at: table.at(),
  };
}

function checkedPattern(source: string): string | undefined {
  if (source !== "") compileRegex(source);
  return source || undefined;
}

/** Python takes a string for a list of its characters. */
function readUnderlines(table: Table): string[] {
  const written = table.peek("underlines");
  return typeof written === "string" ? [...written] : (table.strings("underlines") ?? ["=", "-", "~"]);
}

function readTypes(table: Table): readonly FragmentType[] {
  const typeOf = (key: string, entry: Table): FragmentType => ({
    key,
    heading: entry.string("name") ?? key.charAt(0).toUpperCase() + key.slice(1).toLowerCase(),
    showsText: entry.boolean("showcontent") ?? true,
  });
  const byKey = table.tableOrEmpty("fragment");
  const keys = byKey.keys().sort();
  if (keys.length > 0) return keys.map((key) => typeOf(key, byKey.tableOrEmpty(key)));
  const listed = table.tables("type")?.map((entry) => {
    const key = entry.string("directory") ?? entry.string("name")?.toLowerCase() ?? entry.missing("directory");
    return typeOf(key, entry);
  });
  return listed?.length ? listed : DEFAULT_TYPES;
}

/** Python's `str.format`, for plain names. */
export function formatted(format: string, values: Readonly<Record<string, string>>, at: Location): string {
  return format.replace(/\{\{|\}\}|\{([^{}]*)\}/g, (doubled, name: string | undefined) => {
    if (name === undefined) return doubled[0]!;
    if (Object.hasOwn(values, name)) return values[name]!;
    const known = Object.keys(values)
      .slice(0, 3)
      .map((key) => `{${key}}`);
    throw new UserError(`{${name}} in "${format}" stands for nothing`, { at, hint: `use ${known.join(", ")}` });
  });
}
