import type { ForgeFacts, Origin } from "../forge/model";
import type { Person, RawCommit } from "../git/history";
import { tokenRulesOf } from "../project/origin";
import type { Project } from "../project/project";
import { contributorsOf, humansAmong } from "./contributors";
import type { Changelog, Needs, Release } from "./model";

/** The facts that are read only where a layout shows them. */

export async function readForgeFacts(
  project: Project,
  commits: readonly RawCommit[],
  origin: Origin | undefined,
  needs: Needs,
): Promise<ForgeFacts[] | undefined> {
  const { history, settings, host } = project;
  if (!needs.forge || settings.forges.offline) return undefined;
  const { fetchForgeFacts } = await import("../forge");
  const newcomers = needs.forge === "newcomers";
  const request = { settings: settings.forges, origin, commits, newcomers, gitDir: history.commonDir, host };
  return fetchForgeFacts({ ...request, ...tokenRulesOf(project), impliesGitHub: needs.impliesGitHub });
}

export async function readStatistics(
  { history, host }: Project,
  commits: readonly RawCommit[],
): Promise<Changelog["statistics"]> {
  host.report.progress(`Counting the changed lines of ${commits.length} commits`);
  const statistics = await history.diffStatistics(commits);
  return new Map(commits.map(({ id }, index) => [id, statistics[index]!]));
}

export async function withContributors(
  { history, settings }: Project,
  releases: readonly Release[],
): Promise<Release[]> {
  const keyOf = ({ name, email }: Person): string => `${name}<${email}`;
  const lists = releases.map(({ changes }) => contributorsOf(changes, settings.style.contributorFooters));
  const everyone = [...new Map(lists.flat().map((person) => [keyOf(person), person])).values()];
  const mapped = await history.mailmap(everyone);
  const canonical = new Map(everyone.map((person, index) => [keyOf(person), mapped[index]!]));
  return releases.map((release, index) => ({
    ...release,
    contributors: humansAmong(lists[index]!.map((person) => canonical.get(keyOf(person))!)),
  }));
}
