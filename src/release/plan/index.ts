import { type Notice, UserError } from "../../support/errors";
import type { Snapshot } from "../snapshot";
import { withChangeFiles } from "./change-files";
import { withChangelogs } from "./changelogs";
import { planChangesets } from "./changesets";
import { nextCommit, releaseMessage } from "./commit-message";
import { withDependents } from "./dependents";
import { withLooseFilesUsedUp } from "./loose-files";
import { withManifestEdits } from "./manifest-edits";
import type { Plan, PlanOptions, ReleasePlan } from "./model";
import { refusePartialCheckout, unseenPackages } from "./partial-checkout";
import { checkTags } from "./tag-guards";
import { withTwinTags } from "./twin-tags";
import { asThrowaway, exactRanges, withEveryDependent } from "./throwaway";
import { planVersions } from "./versions";

/**
 * The one place that decides a release. It reads and prints nothing: the same snapshot and request give the same plan.
 * A release that could not be whole is refused with a `UserError`.
 */
export function planFromSnapshot(given: Snapshot, request: PlanOptions): Plan {
  const snapshot = request.snapshot === undefined ? given : withEveryDependent(given);
  const notes = request.notes?.trim() || undefined;
  const withoutFiles = (plan: ReleasePlan): Plan => ({ ...plan, notes, commitMessage: "", details: [] });
  const { plan: versions, ranges } = snapshot.changesets
    ? planChangesets(snapshot, snapshot.changesets, request)
    : { plan: withChangeFiles(withDependents(planVersions(snapshot, request), snapshot, request), snapshot, notes) };
  if (versions.releases.length === 0)
    return withoutFiles({ ...versions, goesByFiles: !!(snapshot.changesets ?? snapshot.towncrier) });
  if (request.snapshot !== undefined) {
    const throwaway = asThrowaway(
      { ...versions, warnings: checkWorkspace(snapshot, request) },
      request.snapshot,
      snapshot.head!,
    );
    return withoutFiles(withManifestEdits(throwaway, snapshot, exactRanges));
  }

  const tagged = withWarnings(versions, [
    ...(snapshot.settings.release?.unfollowed ?? []),
    ...checkWorkspace(snapshot, request),
    ...checkTags(versions, snapshot),
  ]);
  const { checkout } = snapshot;
  if (!checkout) return withoutFiles(tagged);

  const unseen = request.onlyDue ? unseenPackages(tagged, checkout.hidden) : [];
  const { begins, ...edited } = withManifestEdits(
    withWarnings(withTwinTags(tagged, snapshot), unseen),
    snapshot,
    ranges,
  );
  const plan = withLooseFilesUsedUp(withChangelogs(edited, snapshot, checkout, { ...request, notes }), snapshot);
  refusePartialCheckout(plan, checkout.hidden, snapshot);
  const details = [...checkout.changelogs.values()].flatMap(({ styleNotes }) => styleNotes);
  const next = begins && !request.noNext ? nextCommit(begins, snapshot, checkout) : undefined;
  return { ...plan, notes, details, commitMessage: releaseMessage(plan, snapshot, checkout), ...(next && { next }) };
}

function withWarnings(plan: ReleasePlan, warnings: readonly Notice[]): ReleasePlan {
  return { ...plan, warnings: [...plan.warnings, ...warnings] };
}

/** A manifest that cannot be read stops a release. Whoever only looks is warned. */
function checkWorkspace({ workspaceFault: fault, isRelease }: Snapshot, { isPreview }: PlanOptions): Notice[] {
  if (!fault) return [];
  if (isRelease && (!isPreview || fault.stopsPreview)) throw new UserError(fault.message, fault);
  const hint = isRelease
    ? "the release would stop here; mend the file, or add --no-manifests, as this preview does"
    : "mend the file; until then, packages that only depend on a changed one keep their version here";
  return [{ message: fault.message, at: fault.stopsPreview ? undefined : fault.at, hint }];
}
