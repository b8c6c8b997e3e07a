import { posix } from "node:path";
import { defined } from "../../../support/collections";
import { type Location, unlessUserError } from "../../../support/errors";
import type { SourceFile } from "../../../support/read-file";
import type { ProjectFiles } from "../../files";
import { type ChangelogSection, type PackageRules, RELEASE_PLEASE_MANIFESTS } from "../../release-settings";
import { sectionsPatch } from "../../sections";
import {
  BASE_SETTINGS,
  BUMP_LEVELS,
  type BumpRules,
  type PackageSettings,
  patched,
  type Settings,
  type SettingsPatch,
} from "../../settings";
import { parseJson } from "../../syntax/json";
import { Table } from "../../syntax/table";
import { parseToml } from "../../syntax/toml";
import { readPlugins } from "./plugins";
import { unfollowedKeys } from "./unfollowed";
import { filesOfReleaseType, readExtraFiles } from "./version-files";

/** A package's table, then the top of the file, whose keys are the defaults of all packages. */
type Tables = readonly Table[];

/** The types that the `python` release type shows, and so releases, besides the usual ones. */
const PYTHON_TYPES = ["deps", "docs"];

/** Adds what `release-please-config.json` says, where no other configuration has spoken. */
export async function withReleasePlease(
  settings: Settings,
  source: SourceFile,
  files: ProjectFiles,
): Promise<Settings> {
  const root = new Table(parseJson(source));
  const listed = root.tableOrEmpty("packages");
  const packages: PackageSettings[] = [];
  const noted = await readNotedVersions(files).catch(unlessUserError);
  for (const key of listed.keys()) {
    const tables = [listed.tableOrEmpty(key), root];
    const version = noted?.peek(key);
    const rules = readRules(tables, typeof version === "string" ? version : undefined);
    packages.push({ ...(await readPackage(key, tables, settings, files)), rules });
  }
  const { alwaysRaised, fixed, unfollowed } = readPlugins(root, packages);
  const sections = packages.map((pkg) => pkg.sections);
  return patched(settings, listingOf(sections, root.at("changelog-sections")), {
    ...(settings.packages.length > 0 ? {} : { packages, workspace: { keepsUnlisted: true } }),
    bump: readBumpKeys([root], settings),
    release: {
      alwaysRaised,
      fixed: settings.release?.fixed ?? fixed,
      unfollowed: [...(settings.release?.unfollowed ?? []), ...unfollowedKeys(root), ...unfollowed],
    },
  });
}

async function readNotedVersions(files: ProjectFiles): Promise<Table | undefined> {
  for (const path of RELEASE_PLEASE_MANIFESTS) {
    const source = await files.read(path);
    if (source) return new Table(parseJson(source));
  }
  return undefined;
}

function readRules(tables: Tables, notedVersion: string | undefined): PackageRules {
  const string = (key: string): string | undefined => tableWith(tables, key).string(key) || undefined;
  const shown = readSectionList(tables)?.flatMap(({ type, hidden }) => (hidden ? [] : type));
  return defined({
    isNoted: true,
    notedVersion,
    startsAfter: string("bootstrap-sha"),
    releaseAs: string("release-as"),
    level: BUMP_LEVELS.find((level) => string("versioning") === `always-bump-${level}`),
    dueTypes: shown ?? (string("release-type") === "python" ? PYTHON_TYPES : undefined),
  });
}

function tableWith(tables: Tables, key: string): Table {
  return tables.find((table) => table.peek(key) !== undefined) ?? tables[0]!;
}

async function readPackage(
  key: string,
  tables: Tables,
  settings: Settings,
  files: ProjectFiles,
): Promise<PackageSettings> {
  const [own] = tables as [Table];
  const string = (name: string): string | undefined => tableWith(tables, name).string(name);
  const boolean = (name: string): boolean | undefined => tableWith(tables, name).boolean(name);
  const path = posix.normalize(key).replace(/^\.(?:\/|$)|\/$/g, "");
  const fromRoot = (file: string): string => (file.startsWith("/") ? file.slice(1) : posix.join(path, file));
  const type = string("release-type") ?? "node";
  const packageName = string("package-name") ?? (await manifestName(files, path, type).catch(unlessUserError));
  const component = string("component") || packageName?.replace(/^@[\w-]+\//, "");
  const hasComponent = component && boolean("include-component-in-tag") !== false;
  const changelog = string("changelog-path");
  return defined({
    name: packageName || component || key,
    at: own.at(),
    path,
    component,
    isRepository: path === "",
    includesNested: path === "" || undefined,
    excludedPaths: tableWith(tables, "exclude-paths").strings("exclude-paths"),
    tagPrefix:
      (hasComponent ? component + (string("tag-separator") ?? "-") : "") +
      (boolean("include-v-in-tag") === false ? "" : "v"),
    changelog: changelog && fromRoot(changelog),
    updatesChangelog: boolean("skip-changelog") ? false : undefined,
    bump: readBumpKeys(tables, settings),
    sections: readSections(tables, settings),
    versionFiles: [
      ...filesOfReleaseType(type, packageName ?? component, string("version-file"), fromRoot),
      ...readExtraFiles(tableWith(tables, "extra-files"), fromRoot),
    ],
  }) as PackageSettings;
}

/** Only for these two kinds of package does release-please take the name from the manifest. */
async function manifestName(files: ProjectFiles, folder: string, type: string): Promise<string | undefined> {
  const isNode = type === "node" || type === "expo";
  const source =
    isNode || type === "rust"
      ? await files.read(posix.join(folder, isNode ? "package.json" : "Cargo.toml"))
      : undefined;
  const manifest = source && new Table(isNode ? parseJson(source) : parseToml(source));
  return (isNode ? manifest : manifest?.table("package"))?.string("name");
}

/** A configuration of git-cliff's keeps that tool's versions. */
function readBumpKeys(tables: Tables, { bump }: Settings): Partial<BumpRules> {
  if (bump.raisesLatestTag) return {};
  const unless = (key: string, rule: "breakingAlwaysBumpMajor" | "featuresAlwaysBumpMinor"): boolean | undefined => {
    const isSet = tableWith(tables, key).boolean(key);
    return isSet === undefined || bump[rule] !== BASE_SETTINGS.bump[rule] ? undefined : !isSet;
  };
  const initialTag = bump.hasInitialTag ? undefined : tableWith(tables, "initial-version").string("initial-version");
  return defined({
    initialTag,
    hasInitialTag: initialTag === undefined ? undefined : true,
    breakingAlwaysBumpMajor: unless("bump-minor-pre-major", "breakingAlwaysBumpMajor"),
    featuresAlwaysBumpMinor: unless("bump-patch-for-minor-pre-major", "featuresAlwaysBumpMinor"),
  });
}

/** A template, the journal layout, and types that are listed elsewhere have their own sections. */
function readSections(tables: Tables, { layout, commits, style }: Settings): ChangelogSection[] | undefined {
  if (
    layout.kind.endsWith("template") ||
    layout.kind === "journal" ||
    commits.acceptTypes ||
    style.typeHeaders.size > 0
  )
    return undefined;
  return readSectionList(tables);
}

function readSectionList(tables: Tables): ChangelogSection[] | undefined {
  return tableWith(tables, "changelog-sections")
    .tables("changelog-sections")
    ?.map((table) => {
      const type = table.string("type") ?? table.missing("type");
      return { type, section: table.string("section") ?? type, hidden: table.boolean("hidden") };
    });
}

/** The repository lists every type that one of its packages shows. Of two headers for a type, the first wins. */
function listingOf(lists: readonly PackageSettings["sections"][], at: Location): SettingsPatch {
  if (lists.length === 0 || lists.includes(undefined)) return {};
  return sectionsPatch(
    lists.flatMap((list) => list ?? []),
    at,
  );
}
