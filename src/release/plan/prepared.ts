import type { PendingChange } from "../../changes/change";
import { isSameVersion } from "../../manifest/spelling";
import type { Notice } from "../../support/errors";
import { firstLine } from "../../support/text";
import { isStage } from "../../version/prerelease";
import { versionText } from "../../version/version";
import type { PackageState, PreparedRelease } from "../snapshot";
import type { PlannedRelease, ReleaseRequest } from "./model";

/** A release that an earlier commit has prepared, as `--no-tag` does, and that only lacks its tag. */

/** The prepared release, unless the request asks for something else. */
export function preparedFor({ prepared }: PackageState, { version, pre }: ReleaseRequest): PreparedRelease | undefined {
  const { prerelease = "" } = prepared?.version ?? {};
  if (version === "stable") return prerelease === "" ? prepared : undefined;
  return version === "auto" && (pre === undefined || isStage(prerelease, pre)) ? prepared : undefined;
}

/** The changes that it did not know of. */
export function lateChanges(changes: readonly PendingChange[], { covered }: PreparedRelease): PendingChange[] {
  return changes.filter(({ commit }) => !commit || !covered.has(commit.id));
}

/** Those that it may or may not have known of. They count for the version, and the section stays as it was edited. */
export function doubtfulChanges(changes: readonly PendingChange[], { doubtful }: PreparedRelease): PendingChange[] {
  return changes.filter(({ commit, isDue }) => isDue && doubtful.has(commit?.id ?? ""));
}

export function unlistedNotices(changes: readonly PendingChange[], { version }: PreparedRelease): Notice[] {
  return changes.map(({ commit, text }) => ({
    message: `the prepared section of ${versionText(version)} does not list ${commit!.id.slice(0, 7)} "${firstLine(text)}"`,
    hint: "if that was merged after the release was prepared, add its entry by hand",
  }));
}

/** A version that is set right after a release only opens the work on the next one. */
export function awaitsItsTag({ changes }: PackageState, prepared: PreparedRelease): boolean {
  return (
    prepared.hasSection ||
    changes.some(({ commit }) => commit !== prepared.commit && prepared.covered.has(commit?.id ?? ""))
  );
}

/** Whether its section is finished, whatever was edited in it, or is to become that of another version. */
export function relationToPrepared(
  { version, tag }: PlannedRelease,
  { prepared, changes }: PackageState,
): { isFinished?: boolean; supersedes?: string } {
  if (!prepared) return {};
  const own = versionText(prepared.version);
  if (!isSameVersion(own, version)) return { supersedes: tag.slice(0, tag.length - version.length) + own };
  return { isFinished: prepared.hasSection && !lateChanges(changes, prepared).some(({ isDue }) => isDue) };
}
