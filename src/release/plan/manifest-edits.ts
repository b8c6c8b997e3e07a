import { type Edits, type FileLookup, repeatVersion, repeatVersionApart, rewriteRange } from "../../manifest/edits";
import type { Rewrite } from "../../manifest/fields";
import { replaceSpans } from "../../manifest/files";
import { groupBy } from "../../support/collections";
import { type Notice, UserError } from "../../support/errors";
import type { FileState, Snapshot, TrackedFile, Workspace } from "../snapshot";
import { followedEdits, tagEdits } from "./followed";
import type { FileEdit, ReleasePlan } from "./model";
import { minimumEdits } from "./modules";
import { type NextVersion, nextVersionOf } from "./next-version";
import { newlyNoted } from "./noted-versions";
import { type Dependent, dependentFinder, type RangeRule } from "./ranges";
import { versionChanger } from "./version-changes";

const USUAL_REASON = "in its usual or configured place";

/** Adds the edits that carry the new versions into manifests, ranges, lock files and version lines. */
export function withManifestEdits(
  plan: ReleasePlan,
  snapshot: Snapshot,
  ranges: RangeRule = (usual) => usual,
): ReleasePlan & { begins?: NextVersion } {
  const { workspace, checkout } = snapshot;
  if (!workspace) return plan;
  const versions = plan.releases.map(versionChanger(snapshot, workspace, plan));
  const [refusal] = versions.flatMap(({ refusals }) => refusals);
  if (refusal) throw new UserError(refusal.message, refusal);
  const changes = [
    ...new Map(versions.flatMap((each) => each.changes).map((change) => [change.manifest, change])).values(),
  ];
  const dependentsOf = dependentFinder(snapshot, workspace);
  const decided: Edits[] = [
    ...versions,
    ...changes.map(({ manifest, from, to }) => repeatVersion(manifest, from, to, lookupIn(workspace))),
    ...changes.map(({ manifest, from, to }) => repeatVersionApart(manifest, from, to, workspace.lockedApart ?? [])),
    ...ranges(changes.flatMap(dependentsOf)).map((dependent) => raisedRange(workspace, dependent)),
    ...plan.releases.map((release) => tagEdits(release, workspace)),
    minimumEdits(plan, workspace),
    newlyNoted(plan),
  ];
  const files = new Map([...workspace.files, ...(checkout?.followedFiles ?? [])]);
  const followed = followedEdits(
    plan,
    snapshot,
    files,
    decided.flatMap(({ rewrites }) => rewrites),
  );
  const all = [followed, ...decided];
  const rewrites = all.flatMap((each) => each.rewrites);
  const edits = fileEdits(files, rewrites, followed.reasons);
  const foreign = new Set([...files.values()].filter(({ isForeign }) => isForeign).map(({ path }) => path));
  const notices = [
    ...followed.warnings,
    // A lock file whose lines follow is kept up as the last release kept it up.
    ...decided.flatMap(({ warnings }) => warnings).filter(({ at }) => !followed.lockFiles.has(at?.file)),
    ...edits.filter(({ path }) => foreign.has(path)).map(inSubmodule),
  ];
  const warnings = new Map(notices.map((notice) => [`${notice.at?.file} ${notice.message}`, notice]));
  return {
    ...plan,
    edits: [...plan.edits, ...edits.filter(({ path }) => !foreign.has(path))],
    warnings: [...plan.warnings, ...warnings.values()],
    begins: checkout && nextVersionOf(plan, checkout, files, rewrites),
  };
}

function lookupIn({ files }: Workspace): FileLookup {
  return (path) => {
    const file = files.get(path);
    return file && { name: file.name, source: file.onDisk.source };
  };
}

function inSubmodule({ file }: FileEdit): Notice {
  const hint = "change it in that repository, and commit the submodule's new state here";
  return { message: "this file stays as it is, because it lies in a submodule", at: { file }, hint };
}

function raisedRange(workspace: Workspace, dependent: Dependent): Edits {
  const { manifest, dependency, version: to } = dependent;
  const { range, name } = dependency;
  const file = workspace.files.get(range.file);
  const states = file ? [file.onDisk, file.at.get("HEAD") ?? file.onDisk] : [];
  const ranges = states.flatMap((state) => range.find(state.source()));
  const stuck = ranges.find((span) => dependent.raised(span) === undefined);
  if (stuck) {
    const message = `the range "${stuck.value}" on ${name} does not admit ${to}, and cannot be raised to it`;
    return { rewrites: [], warnings: [{ message, at: { file: file!.name }, hint: "change it by hand" }] };
  }
  if (ranges.every((span) => dependent.raised(span) === span.value)) return { rewrites: [], warnings: [] };
  return rewriteRange(manifest, dependency, (span) => dependent.raised(span) ?? span.value, lookupIn(workspace));
}

/** The same rewrites go into the file on disk and into the one in `HEAD`, so other edits stay out of the commit. */
function fileEdits(
  files: Workspace["files"],
  rewrites: readonly Rewrite[],
  reasons: ReadonlyMap<string, string>,
): FileEdit[] {
  const byPath = groupBy(
    rewrites.filter(({ file }) => files.has(file)),
    ({ file }) => files.get(file)!.path,
  );
  return [...byPath.values()].flatMap((own) => {
    const edit = fileEdit(files.get(own[0]!.file)!, own);
    return edit ? { ...edit, reason: reasons.get(own[0]!.file) ?? USUAL_REASON } : [];
  });
}

function fileEdit({ path, name, onDisk, staged, at }: TrackedFile, rewrites: readonly Rewrite[]): FileEdit | undefined {
  const rewritten = ({ bytes, source }: FileState): Buffer =>
    replaceSpans(
      bytes,
      name,
      rewrites.flatMap((rewrite) => rewrite.find(source())),
    );
  const inHead = at.get("HEAD") ?? onDisk;
  const after = rewritten(onDisk);
  const committed = inHead === onDisk ? after : rewritten(inHead);
  if (after.equals(onDisk.bytes) && committed.equals(inHead.bytes)) return undefined;
  return {
    path,
    file: name,
    before: onDisk.bytes,
    after,
    ...(committed.equals(after) ? {} : { committed }),
    ...(staged && { staged: rewritten(staged) }),
  };
}
