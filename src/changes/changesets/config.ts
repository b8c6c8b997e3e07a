import { readGroups } from "../../config/dialects/groups";
import type { PackageGroups } from "../../config/release-settings";
import { parseJson } from "../../config/syntax/json";
import { isTable, Table } from "../../config/syntax/table";
import { UserError } from "../../support/errors";
import type { SourceFile } from "../../support/read-file";

export const CHANGESETS_FOLDER = ".changeset";
export const CHANGESETS_CONFIG = `${CHANGESETS_FOLDER}/config.json`;
export const PRE_STATE_FILE = `${CHANGESETS_FOLDER}/pre.json`;

const EXPERIMENTAL = "___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH";
const DEFAULT_MODULE = "@changesets/cli/changelog";

/** What `.changeset/config.json` says of a release. */
export interface ChangesetsConfig extends Required<PackageGroups> {
  /** Names and globs of the packages that wait. */
  readonly ignored: readonly string[];
  /** The least release of a dependency that raises a range which still admits it. */
  readonly raisesRangesFrom: "patch" | "minor";
  readonly versionsPrivate: boolean;
  readonly tagsPrivate: boolean;
  /** Whether a peer range that still admits the new version is left alone, and its package with it. */
  readonly sparesFittingPeers: boolean;
  readonly alwaysReleasesDependents: boolean;
  /** Whether only a `workspace:` range means a member. */
  readonly needsWorkspaceProtocol: boolean;
  /** The module that words the entries. With none, no changelog is written. */
  readonly changelog: { readonly module: string; readonly repository?: string } | undefined;
  readonly baseBranch: string | undefined;
}

/** `.changeset/pre.json`. */
export interface PreState {
  readonly mode: "pre" | "exit";
  readonly tag: string;
  readonly initialVersions: Readonly<Record<string, string>>;
  /** The files, without `.md`, that a pre-release has had. */
  readonly changesets: readonly string[];
}

export function parseChangesetsConfig(source: SourceFile): ChangesetsConfig {
  const root = new Table(parseJson(source));
  const experimental = root.tableOrEmpty(EXPERIMENTAL);
  const privates = root.peek("privatePackages") === false ? undefined : root.tableOrEmpty("privatePackages");
  const { fixed = [], linked = [] } = readGroups(root);
  return {
    fixed,
    linked,
    ignored: root.strings("ignore") ?? [],
    raisesRangesFrom: root.oneOf("updateInternalDependencies", ["patch", "minor"]) ?? "patch",
    versionsPrivate: privates !== undefined && (privates.boolean("version") ?? true),
    tagsPrivate: privates?.boolean("tag") ?? false,
    sparesFittingPeers: experimental.boolean("onlyUpdatePeerDependentsWhenOutOfRange") ?? false,
    alwaysReleasesDependents: experimental.oneOf("updateInternalDependents", ["always", "out-of-range"]) === "always",
    needsWorkspaceProtocol: root.boolean("bumpVersionsWithWorkspaceProtocolOnly") ?? false,
    changelog: readChangelogKey(root),
    baseBranch: root.string("baseBranch"),
  };
}

function readChangelogKey(root: Table): ChangesetsConfig["changelog"] {
  const isValid = (value: unknown): value is false | string | [string, unknown] =>
    value === false || typeof value === "string" || (Array.isArray(value) && typeof value[0] === "string");
  const expected = "false, a module, or a module with its options";
  const value = root.checked("changelog", isValid, expected, `"${DEFAULT_MODULE}"`) ?? DEFAULT_MODULE;
  if (value === false) return undefined;
  const [module, options] = typeof value === "string" ? [value] : value;
  return { module, repository: isTable(options) && typeof options.repo === "string" ? options.repo : undefined };
}

export function parsePreState(source: SourceFile): PreState {
  const root = new Table(parseJson(source));
  const tag = root.string("tag") ?? root.missing("tag");
  if (!/^[\w-]+(?:\.[\w-]+)*$/.test(tag) || tag.includes("_")) {
    const hint = 'use letters, digits and hyphens, as in "beta"';
    throw new UserError(`"${tag}" cannot be a part of a version`, { at: root.at("tag"), hint });
  }
  return {
    mode: root.oneOf("mode", ["pre", "exit"]) ?? root.missing("mode"),
    tag,
    initialVersions: Object.fromEntries(root.stringMap("initialVersions") ?? []),
    changesets: root.strings("changesets") ?? [],
  };
}

export function printPreState(state: PreState): string {
  return `${JSON.stringify(state, null, 2)}\n`;
}
