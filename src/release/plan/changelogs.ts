import { type ChangelogPlan, planChangelog } from "../../changelog";
import { withoutSuffix } from "../../version/series";
import { issuesClosedBy, standingMessages } from "../threads";
import type { Checkout, Snapshot } from "../snapshot";
import { checkEntries } from "./entries";
import { changesFile, type FileEdit, type PlanOptions, type ReleasePlan } from "./model";
import { relationToPrepared } from "./prepared";

/** Gives each release its section, and adds the edits of the changelogs. */
export function withChangelogs(
  plan: ReleasePlan,
  { packages, now, changesets, looseFiles = [] }: Snapshot,
  { changelogs }: Checkout,
  { notes, onlyDue, noTag, keepsSections }: PlanOptions,
): ReleasePlan {
  const stateOf = new Map(packages.map((state) => [state.pkg, state]));
  const sections = plan.releases.map((release) => {
    const { pkg, tag, messages, ready } = release;
    const next = {
      tag: withoutSuffix(tag, pkg.rules?.tagSuffix),
      time: now,
      notes,
      messages,
      section: ready,
      isForced: noTag,
      ...relationToPrepared(release, stateOf.get(pkg)!),
      ...(keepsSections && { isFinished: true }),
    };
    const planned = planChangelog(changelogs.get(pkg)!, next);
    return { ...planned, warnings: [...planned.warnings, ...checkEntries(release, planned, changelogs.get(pkg)!)] };
  });
  const toldByFiles = new Set(looseFiles.flatMap(({ addedBy }) => addedBy));
  // A new commit for the dates alone would keep a merged pull request from being tagged on a protected branch.
  const keepsDates =
    !!onlyDue && !plan.edits.some(changesFile) && sections.every(({ edit, isPrepared }) => !edit || isPrepared);
  return {
    ...plan,
    releases: plan.releases.map((release, index) => ({
      ...release,
      section: sections[index]!.section,
      leftOut:
        release.ready || changesets
          ? []
          : sections[index]!.omissions.map(({ commit }) => commit.id).filter((id) => !toldByFiles.has(id)),
      issues: issuesClosedBy(standingMessages(stateOf.get(release.pkg)!.commits)),
    })),
    edits: [...plan.edits, ...sections.flatMap((section, index) => editOf(section, plan, index, keepsDates))],
    warnings: [
      ...plan.warnings,
      ...new Map(
        sections.flatMap(({ warnings }) => warnings).map((notice) => [`${notice.at?.file} ${notice.message}`, notice]),
      ).values(),
    ],
  };
}

function editOf({ edit }: ChangelogPlan, { releases }: ReleasePlan, index: number, isLeft: boolean): FileEdit[] {
  if (!edit) return [];
  const { path, file, before, texts } = edit;
  const after = isLeft ? before! : edit.after;
  const shown = { before: texts.before, after: isLeft ? texts.before : texts.after, of: after };
  return [{ path, file, before, after, changelogOf: releases[index]!.pkg, shown }];
}
