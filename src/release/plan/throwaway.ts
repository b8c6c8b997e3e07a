import type { RawCommit } from "../../git/history";
import { UserError } from "../../support/errors";
import type { Snapshot } from "../snapshot";
import type { ReleasePlan } from "./model";
import type { RangeRule } from "./ranges";

/** What `--snapshot` makes: versions that are published once, from one commit, and never committed. */

/** All dependents are released, so that each needs exactly these versions of the others. */
export function withEveryDependent(snapshot: Snapshot): Snapshot {
  const { settings, changesets } = snapshot;
  return {
    ...snapshot,
    settings: { ...settings, release: { ...settings.release, dependents: "always" } },
    changesets: changesets && { ...changesets, config: { ...changesets.config, alwaysReleasesDependents: true } },
  };
}

/** `1.1.0-canary.20240601120000.g1a2b3c4`: later commits sort higher, and the `g` keeps the id from being a number. */
export function asThrowaway(plan: ReleasePlan, name: string, { id, committer }: RawCommit): ReleasePlan {
  if (!/^[a-z][a-z\d-]*$/i.test(name))
    throw new UserError(`"${name}" cannot be a part of a version`, { hint: 'use a word such as "canary"' });
  const time = new Date(committer.time * 1000).toISOString().replace(/\D|\d{3}Z/g, "");
  const releases = plan.releases.map(({ pkg, previous, manifestVersion, level, reason, ...next }) => {
    const version = `${/^[\d.]*\d/.exec(next.version)?.[0]}-${name}.${time}.g${id.slice(0, 7)}`;
    return {
      pkg,
      previous,
      manifestVersion,
      level,
      reason,
      version,
      tag: next.tag.replace(next.version, version),
      isTagged: false,
    };
  });
  return { ...plan, releases, edits: [], isThrowaway: true };
}

/** `workspace:*` is exact by itself, and a path has no version. */
export const exactRanges: RangeRule = (usual) =>
  usual.map((dependent) => {
    const { syntax, publishedOperator } = dependent.dependency;
    const namesVersions = (range: string): boolean =>
      publishedOperator !== "" && (syntax.isRange(range) || /^[*^~]$/.test(range));
    const exact = syntax.exactOperator + dependent.version;
    return { ...dependent, raised: ({ value }) => (namesVersions(value) && dependent.isLinked(value) ? exact : value) };
  });
