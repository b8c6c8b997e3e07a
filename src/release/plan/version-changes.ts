import type { Tag } from "../../git/history";
import { standsApart } from "../../manifest";
import type { Manifest } from "../../manifest/ecosystem";
import type { Rewrite } from "../../manifest/fields";
import { isSameVersion } from "../../manifest/spelling";
import type { Package } from "../../project/package";
import { groupBy } from "../../support/collections";
import type { Notice } from "../../support/errors";
import type { ExtraFile, PackageState, Snapshot, Workspace } from "../snapshot";
import type { PlannedRelease, ReleasePlan } from "./model";
import { taggedVersion } from "./new-tag";
import { type FieldOutcome, rewriteVersion, spelledAsLastTime } from "./version-field";
import { coversAllMembers, isPlainTag } from "./workspace";

/** A manifest that has a new version after the release. Both versions are in its own spelling. */
export interface VersionChange {
  readonly manifest: Manifest;
  readonly from: string | undefined;
  readonly to: string;
  /** Whether its tag is a release of all members. */
  readonly isInLockstep: boolean;
}

export interface VersionChanges {
  readonly changes: readonly VersionChange[];
  readonly rewrites: readonly Rewrite[];
  readonly warnings: readonly Notice[];
  /** Why the files could not agree with the tag. */
  readonly refusals: readonly Notice[];
}

const MOST_NAMED = 5;

/** Tells, for each release of a plan in turn, where it writes its version. */
export function versionChanger(
  { packages, changesets }: Snapshot,
  workspace: Workspace,
  plan: ReleasePlan,
): (release: PlannedRelease) => VersionChanges {
  const stateOf = new Map(packages.map((state) => [state.pkg, state]));
  const all = [...workspace.manifests.values()].flat();
  const released = new Set(plan.releases.map(({ pkg }) => pkg.path));
  const others = workspace.packages.filter(({ path }) => !released.has(path));
  const unclaimed = groupBy(all.filter(sharedVersionFile), sharedVersionFile);
  /** The first release to write a shared version takes along all that inherit it. */
  const claimHeirs = (manifest: Manifest): Manifest[] => {
    const heirs = unclaimed.get(sharedVersionFile(manifest)) ?? [];
    unclaimed.delete(sharedVersionFile(manifest));
    return heirs.filter(({ folder }) => !released.has(folder));
  };
  return (release) => {
    const own = workspace.manifests.get(release.pkg.path) ?? [];
    const coversAll = changesets ? !!release.pkg.isRepository : coversAllMembers(release.pkg, release.tag);
    const apart = coversAll ? foldersTaggedApart(workspace, release) : undefined;
    const members = apart ? all.filter(({ folder }) => !released.has(folder) && !apart.has(folder)) : [];
    const heirs = [...own, ...members].flatMap(claimHeirs);
    const result = changesIn(workspace, release, stateOf.get(release.pkg)!, [
      ...new Set([...own, ...members, ...heirs]),
    ]);
    const notices = coversAll
      ? leftBehind(others, result.changes, release)
      : heirs.length > 0
        ? takenAlong(others, result.changes)
        : [];
    return { ...result, warnings: [...result.warnings, ...notices] };
  };
}

/** The file that holds a version which this manifest shares with others. */
export function sharedVersionFile({ versionField }: Manifest): string | undefined {
  return versionField?.isShared ? versionField.file : undefined;
}

/** A member that has tagged the last version under its own name holds it by chance. */
function foldersTaggedApart({ packages }: Workspace, { previous }: PlannedRelease): Set<string> {
  const isOwnTag = ({ name }: Tag): boolean =>
    !!previous && name !== previous.tag && !isPlainTag(name) && taggedVersion(name).version === previous.version;
  return new Set(packages.filter(({ tags }) => tags.some(isOwnTag)).map(({ path }) => path));
}

/** The packages that get a shared version, but no tag for it. */
function takenAlong(others: readonly Package[], changes: readonly VersionChange[]): Notice[] {
  const changed = new Set(changes.map(({ manifest }) => manifest.folder));
  const names = others.filter(({ path }) => changed.has(path)).map(({ name }) => name);
  if (names.length === 0) return [];
  const message = `${changes[0]!.to} is also the version of ${names.join(", ")}, which this release does not tag`;
  return [{ message, hint: "--workspaces releases them together" }];
}

/** The packages that go by plain tags, and yet keep another version. There can be hundreds, so they share a line. */
function leftBehind(
  others: readonly Package[],
  changes: readonly VersionChange[],
  { previous }: PlannedRelease,
): Notice[] {
  const changed = new Set(changes.map(({ manifest }) => manifest.folder));
  const kept = others
    .filter(
      ({ path, version, tags }) =>
        version !== undefined && !changed.has(path) && tags.every(({ name }) => isPlainTag(name)),
    )
    .map(({ name, version }) => `${name} ${version}`);
  if (kept.length === 0 || !previous) return [];
  const rest = kept.length > MOST_NAMED ? ` and ${kept.length - MOST_NAMED} more` : "";
  return [
    {
      message: `these versions stay, because they were not released as ${previous.tag}: ${kept.slice(0, MOST_NAMED).join(", ")}${rest}`,
    },
  ];
}

function changesIn(
  workspace: Workspace,
  release: PlannedRelease,
  state: PackageState,
  manifests: readonly Manifest[],
): VersionChanges {
  const changes: VersionChange[] = [];
  const outcomes: FieldOutcome[] = [];
  const isInLockstep = coversAllMembers(release.pkg, release.tag);
  const goesWithPackage = companionTest(release, manifests);
  for (const manifest of manifests) {
    const file = manifest.versionField && workspace.files.get(manifest.versionField.file);
    if (!file) continue;
    const field = spelledAsLastTime(manifest.versionField!, file, release);
    const isApart = !release.previous && standsApart(manifest, workspace.manifests.get(manifest.folder) ?? []);
    const subject = { file, field, state, isOwn: goesWithPackage(manifest) && !isApart, isPrivate: manifest.isPrivate };
    const outcome = rewriteVersion({ ...subject, release: fromOwnVersion(workspace, manifest, release) });
    if (manifest.folder === release.pkg.path || !outcome.isUnrelated) outcomes.push(outcome);
    if (outcome.rewrite && !file.isForeign)
      changes.push({ manifest, from: outcome.from, to: field.spell(release.version)!, isInLockstep });
  }
  for (const extra of workspace.extraFiles.get(release.pkg) ?? []) {
    const file = workspace.files.get(extra.file);
    outcomes.push(checkExtraFile(workspace, extra));
    if (file)
      outcomes.push(...extra.fields.map((field) => rewriteVersion({ file, field, release, state, isOwn: true })));
  }
  return {
    changes,
    rewrites: outcomes.flatMap(({ rewrite }) => rewrite ?? []),
    warnings: outcomes.flatMap(({ warning }) => warning ?? []),
    refusals: outcomes.flatMap(({ refusal }) => refusal ?? []),
  };
}

/** A member goes with the package if it has the package's version, or if the last release passed over all alike. */
function companionTest({ pkg, previous }: PlannedRelease, manifests: readonly Manifest[]): (each: Manifest) => boolean {
  const own = new Set(manifests.filter(({ folder }) => folder === pkg.path).map(({ version }) => version));
  const areAllBehind = !!previous && !manifests.some(({ version = "" }) => isSameVersion(version, previous.version));
  return ({ folder, version }) => folder === pkg.path || (!!pkg.isRepository && own.has(version)) || areAllBehind;
}

/** Where members may lag, the last version of one can be that of an older tag. */
function fromOwnVersion(
  { manifests }: Workspace,
  { folder, version }: Manifest,
  release: PlannedRelease,
): PlannedRelease {
  const { pkg, previous } = release;
  const mayLag = manifests.get("")?.some(({ ecosystem }) => ecosystem.letsMembersLag);
  if (!mayLag || !previous || !isPlainTag(previous.tag) || pkg.path === "" || folder !== pkg.path) return release;
  const own = pkg.tags.map(({ name }) => taggedVersion(name)).find((tagged) => tagged.version === version);
  return own ? { ...release, previous: { ...previous, version: own.version } } : release;
}

/** A fault in `version_files` stops the release. release-please goes on without such a file, and so do we. */
function checkExtraFile({ files }: Workspace, { file, fields, entry }: ExtraFile): FieldOutcome {
  const source = files.get(file)?.onDisk.source();
  const at = entry?.at;
  if (entry?.kind === "pattern" && !entry.isOptional) {
    if (!source)
      return {
        refusal: { message: `the version file ${file} does not exist`, at, hint: "give its path from the root" },
      };
    if (fields.some((field) => field.find(source).length > 0)) return {};
    const hint = "mend the pattern, or release with --no-manifests";
    return { refusal: { message: `the pattern finds no version in ${file}`, at, hint } };
  }
  if (entry?.kind !== "unsupported" || !source) return {};
  const message = `${file} keeps its version, because only plain paths in JSON, YAML, TOML and XML can be followed`;
  return { warning: { message, at, hint: "name it in version_files under [release] in .gitjournal.toml" } };
}
