import type { RawCommit } from "../git/history";
import type { Changelog, Omission } from "../history/model";
import type { ReleasePlan } from "../release/plan/model";
import type { Renderer } from "../render/renderer";
import { groupBy } from "../support/collections";
import type { Notice } from "../support/errors";
import { plural } from "../support/text";

/** The commits that these changelogs leave out, each once. */
export function omissionsOf(changelogs: readonly Changelog[], renderer: Renderer): Omission[] {
  const omitted = new Map<RawCommit, Omission>();
  for (const changelog of changelogs) {
    for (const release of changelog.releases) {
      for (const omission of release.omissions) omitted.set(omission.commit, omission);
      for (const { commit } of renderer.changesOf?.(release, changelog) ?? []) omitted.delete(commit);
    }
  }
  return [...omitted.values()];
}

/** How many commits a release's notes leave out, if any. */
export function leftOutNote({ releases }: ReleasePlan): string | undefined {
  const ids = [...new Set(releases.flatMap(({ leftOut = [] }) => leftOut))].filter(Boolean);
  if (ids.length === 0) return undefined;
  return `Left out of the notes: ${plural(ids.length, "commit")}. "git journal explain COMMIT" says why.`;
}

/** For each cause, why most commits have no entry, and what to try. */
const EMPTY_BECAUSE: Readonly<Record<Omission["cause"], readonly [why: string, hint: string]>> = {
  unparsed: [
    "fit no convention that is read",
    'set "list_plain = true" in .gitjournal.toml, or "filter_unconventional = false" under [git] for a template',
  ],
  type: [
    "are of types that are not listed",
    '"--preset detailed" lists upkeep too, and accept_types chooses the types',
  ],
  merge: ["are merges with no title", '"--all" prints every release'],
  revert: ["are undone in the same release", 'set "cancel_reverts = false" to list them'],
  rule: ["are hidden by a rule", '"git journal explain <commit>" names the rule'],
};

const NO_SECTION = ["the template has no section for their tags", 'add a section with tag = "default"'] as const;

/** A changelog with no entry never goes without a word. */
export function whyEmpty(changelogs: readonly Changelog[], renderer: Renderer): Notice | undefined {
  const changes = changelogs.flatMap((changelog) =>
    changelog.releases.flatMap((release) => renderer.changesOf?.(release, changelog) ?? release.changes),
  );
  if (changes.some((change) => renderer.sectionsOf(change).length > 0)) return undefined;
  const omissions = changelogs.flatMap(({ releases }) => releases.flatMap((release) => release.omissions));
  const [why, hint] = changes.length > 0 ? NO_SECTION : whyNoChanges(omissions);
  return { message: `there are no entries, because ${why}`, hint };
}

function whyNoChanges(omissions: readonly Omission[]): readonly [why: string, hint: string] {
  const [most] = [...groupBy(omissions, ({ cause }) => cause)].sort((a, b) => b[1].length - a[1].length);
  if (!most) return ["the range and the paths select no commits", '"git journal --all" prints every release'];
  const [cause, { length }] = most;
  const [why, hint] = EMPTY_BECAUSE[cause];
  return [`the commits ${why} (${length} of ${omissions.length})`, hint];
}
