import { contributorsOf, humansAmong } from "../changelog/contributors";
import type { Changelog, ForgeFacts, Needs, Origin, Release } from "../changelog/model";
import { originOf, parseRemoteUrl } from "../changelog/origin";
import type { Person, RawCommit } from "../git/history";
import type { Project } from "./project";

/** The facts that are read only where a layout shows them. */

export async function readOrigin({ history, settings }: Project): Promise<Origin | undefined> {
  const { repositoryUrl } = settings.forges;
  return repositoryUrl === undefined ? originOf(await history.config()) : parseRemoteUrl(repositoryUrl);
}

export async function readForgeFacts(
  { history, settings, host }: Project,
  commits: readonly RawCommit[],
  origin: Origin | undefined,
  needs: Needs,
): Promise<ForgeFacts[] | undefined> {
  if (!needs.forge || settings.forges.offline) return undefined;
  const { fetchForgeFacts } = await import("../forge");
  const newcomers = needs.forge === "newcomers";
  return fetchForgeFacts({ settings: settings.forges, origin, commits, newcomers, gitDir: history.commonDir, host });
}

export async function readStatistics(
  { history, host }: Project,
  releases: readonly Release[],
): Promise<Changelog["statistics"]> {
  const commits = [...new Set(releases.flatMap(({ changes }) => changes.map(({ commit }) => commit)))];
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
