import diff from "semver/functions/diff";
import valid from "semver/functions/valid";
import { printPreState } from "../../../changes/changesets/config";
import { type ChangesetEntry, type ChangesetSection, printChangesetSection } from "../../../changes/changesets/section";
import { BUMP_LEVELS } from "../../../config/settings";
import type { Package } from "../../../project/package";
import { groupBy } from "../../../support/collections";
import { UserError } from "../../../support/errors";
import type { ChangesetsProject, PendingFile } from "../../change-files";
import type { PackageState, Snapshot } from "../../snapshot";
import { UNRELEASED } from "../change-files";
import { deletionOf } from "../entries";
import type { FileEdit, PlannedRelease, PlanOptions, ReleasePlan } from "../model";
import { givenTag, taggedVersion } from "../new-tag";
import type { Dependent, RangeRule } from "../ranges";
import { VERSION_KEYWORDS } from "../versions";
import { isUpdated, type Need, needsAmong, raisedRange } from "./needs";
import { type Course, type Outcomes, outcomesOf, type Wish } from "./outcomes";
import { preparedReleases, releasesOf, stillUntagged, unchangedOf } from "./releases";

/** Such a line of a file is no part of its entry. */
const CORRECTION = /^[ \t]*(?:pr|pull(?: request)?|commit|author|user):.*/gim;

/** The versions, ranges and sections that changesets would make of its files, and what becomes of those. */
export function planChangesets(
  snapshot: Snapshot,
  project: ChangesetsProject,
  request: PlanOptions,
): { plan: ReleasePlan; ranges?: RangeRule } {
  const { config, members, pre } = project;
  const course = courseOf(snapshot, project, request);
  const needs = needsAmong(members, config);
  const isUsedUp = ({ id }: PendingFile): boolean => !course.ends && !!pre?.state.changesets.includes(id);
  const pending = project.files.filter((file) => !isUsedUp(file));
  const { files, outcomes } = settle(pending, snapshot, (chosen) => outcomesOf(chosen, project, needs, course));

  const moved = releasesOf(outcomes, snapshot, project);
  const needsOf = groupBy(needs, ({ pkg }) => pkg);
  const withSection = (release: PlannedRelease): PlannedRelease => {
    const section = sectionOf(release.pkg, files, outcomes, needsOf.get(release.pkg) ?? [], project);
    const [text, unreleased] = [release.version, UNRELEASED].map((title) =>
      printChangesetSection({ ...section, title, notes: request.notes?.trim() }, project.style),
    ) as [string, string];
    const opening = `# ${members.get(release.pkg)!.name}\n`;
    const entries = section.entries.map(({ file, text }) => ({ file, text: text.replace(CORRECTION, "") }));
    return { ...release, ready: { text, unreleased, opening, entries: config.changelog ? entries : [] } };
  };
  const releases = moved.length > 0 ? moved : preparedReleases(snapshot, project, request);
  const written = releases.map(withSection);
  const released = new Set(releases.map(({ pkg }) => pkg));
  const unchanged = unchangedOf(
    snapshot.packages.filter(({ pkg }) => !released.has(pkg)),
    snapshot,
    project,
  );
  if (moved.length === 0) return { plan: { releases: written, unchanged, edits: [], warnings: [] } };
  return {
    plan: {
      releases: written,
      unchanged,
      edits: editsOf(files, project, course),
      warnings: [...project.warnings, ...stillUntagged(released, snapshot, project, request)],
    },
    ranges: rangeRule(needs, outcomes, project),
  };
}

/** `--pre` and `stable` do what `changeset pre` does. */
function courseOf(snapshot: Snapshot, { pre, held, members, files }: ChangesetsProject, request: PlanOptions): Course {
  const { packages, companions, settings } = snapshot;
  const isGiven = !VERSION_KEYWORDS.includes(request.version);
  const ends = request.pre === undefined && (request.version === "stable" || pre?.state.mode === "exit");
  const isNamed = (pkg: Package): boolean => files.some(({ levels }) => levels.get(pkg));
  // Asked for all packages, a level or a version goes to those that have changes.
  const takesAll = !request.onlyDue && (members.size === 1 || !!companions?.size);
  const askedOf = (state: PackageState): [Package, Wish][] => {
    const { pkg } = state;
    const chosen = request.versions?.get(pkg.name);
    const word = chosen ?? request.version;
    const isMeant = chosen !== undefined || (!companions?.has(pkg) && (takesAll || isNamed(pkg)));
    if (!members.has(pkg) || held.has(pkg) || !isMeant) return [];
    const level = BUMP_LEVELS.find((each) => each === word);
    if (VERSION_KEYWORDS.includes(word)) return level ? [[pkg, { level }]] : [];
    const { version } = taggedVersion(givenTag(settings, state, { ...request, version: word }, VERSION_KEYWORDS).tag);
    if (!valid(version)) throw new UserError(`npm takes no version such as ${version}`, { hint: "give three numbers" });
    const part = diff(members.get(pkg)!.version!, version) ?? "";
    return [[pkg, { version, level: BUMP_LEVELS.find((each) => part.endsWith(each)) ?? "patch" }]];
  };
  const stage = request.pre ?? (ends ? undefined : pre?.state.tag);
  const asked = new Map(packages.filter(({ pkg }) => !isGiven || isOfGivenTag(pkg, request.version)).flatMap(askedOf));
  return { stage, ends, asked };
}

function isOfGivenTag({ name, isRepository }: Package, typed: string): boolean {
  return !!isRepository || /^v?\d/.test(typed) || typed.startsWith(`${name}@`);
}

/** The files of the packages that are asked for, and of all that their release takes along. */
function settle(
  pending: readonly PendingFile[],
  { packages, companions }: Snapshot,
  outcomesFor: (files: readonly PendingFile[]) => Outcomes,
): { files: PendingFile[]; outcomes: Outcomes } {
  const wanted = new Set(packages.map(({ pkg }) => pkg).filter((pkg) => !companions?.has(pkg)));
  for (;;) {
    const files = pending.filter(
      ({ levels }) => levels.size === 0 || [...levels.keys()].some((pkg) => wanted.has(pkg)),
    );
    const outcomes = outcomesFor(files);
    const count = wanted.size;
    for (const [pkg, { level }] of outcomes) if (level) wanted.add(pkg);
    if (wanted.size === count) return { files, outcomes };
  }
}

function sectionOf(
  pkg: Package,
  files: readonly PendingFile[],
  outcomes: Outcomes,
  needs: readonly Need[],
  { config }: ChangesetsProject,
): Omit<ChangesetSection, "title" | "entries"> & { entries: (ChangesetEntry & { file: string })[] } {
  const listed = (table: string, on: Package): Need | undefined =>
    needs.find((need) => need.on === on && need.dependency.listed!.table === table);
  const updated = [...outcomes].filter(([on, outcome]) => {
    const need = listed("dependencies", on) ?? listed("peerDependencies", on);
    return need && isUpdated(need, outcome, config);
  });
  return {
    entries: files.flatMap((file) => {
      const level = file.levels.get(pkg);
      return level ? { ...file.provenance, level, text: file.text, file: file.file } : [];
    }),
    dependencies: updated.map(([{ name }, { version }]) => `${name}@${version}`),
    dependencyChanges: files
      .filter(({ levels }) => updated.some(([on]) => levels.has(on)))
      .map(({ provenance }) => provenance ?? {}),
  };
}

/** Ranges change in the members that the release touches. Any other manifest goes by the usual rules. */
function rangeRule(needs: readonly Need[], outcomes: Outcomes, { members, config }: ChangesetsProject): RangeRule {
  const own = needs.flatMap((need): Dependent | [] => {
    const { pkg, on, dependency, isLinked } = need;
    const outcome = outcomes.get(on);
    const isWritten = isLinked && dependency.publishedOperator === undefined;
    if (!isWritten || !outcome || !outcomes.has(pkg) || !isUpdated(need, outcome, config)) return [];
    const { version } = outcome;
    return {
      manifest: members.get(pkg)!,
      dependency,
      version,
      isLinked: () => true,
      raised: ({ value }) => raisedRange(value, version),
    };
  });
  const files = new Set([...members.values()].map(({ file }) => file));
  return (usual) => [...own, ...usual.filter(({ manifest }) => !files.has(manifest.file))];
}

/** Pre-releases leave the files for the stable release, and note which they have had. */
function editsOf(used: readonly PendingFile[], project: ChangesetsProject, { stage }: Course): FileEdit[] {
  const { pre, prePlace, members, held, files } = project;
  if (stage === undefined) {
    const done = used.filter(({ levels }) => ![...levels.keys()].some((pkg) => held.has(pkg)));
    return [...done, ...(pre ? [pre] : [])].map(deletionOf);
  }
  const initialVersions = { ...pre?.state.initialVersions };
  for (const { name, version } of members.values()) if (version) initialVersions[name] ??= version;
  const ids = new Set([...(pre?.state.changesets ?? []), ...used.map(({ id }) => id)]);
  const changesets = files.map(({ id }) => id).filter((id) => ids.has(id));
  const after = Buffer.from(printPreState({ mode: "pre", tag: stage, initialVersions, changesets }));
  return [{ ...prePlace, before: pre?.bytes, after, isAdded: true }];
}
