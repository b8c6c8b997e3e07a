import type { Settings } from "../../config/settings";
import { type Forge, FORGES } from "../../forge/adapters";
import type { Origin } from "../../forge/model";
import type { ForgeSettings } from "../../forge/settings";
import type { Changelog, Needs, Release } from "../../history/model";
import type { ValueRecord } from "../../tera/value";
import { withoutSuffix } from "../../version/series";
import { parseVersion } from "../../version/version";
import { contributorViews, type Shown, shownReleases } from "./release";

type Wants = (name: string) => boolean;

const DEFAULT_TIMEOUT_SECONDS = 30;
const COMMIT_FORGE_FIELDS = ["username", "pr_author", "pr_title", "pr_number", "pr_numbers", "pr_labels"];

/** What must be read for templates that use these names. */
export function contextNeeds(wants: Wants): Needs {
  const asksForge = wants("contributors") || COMMIT_FORGE_FIELDS.some(wants);
  return {
    annotations: wants("release.message"),
    statistics: ["files_changed", "additions", "deletions"].some(wants),
    origin: wants("remote") || wants("release_link"),
    forge: wants("is_first_time") ? "newcomers" : asksForge ? "commits" : undefined,
    impliesGitHub: wants("github") || wants("remote"),
  };
}

/** The releases as git-cliff's templates see them, or as release-plz's do. */
export function releaseContexts(changelog: Changelog, settings: Settings, now: number, wants: Wants): Shown[] {
  const layout = settings.layout.kind === "release-template" ? settings.layout : undefined;
  const options = { rules: settings.commits, now, wants, rendersEmpty: layout?.rendersEmpty ?? false };
  const shown = shownReleases(changelog, options);
  if (layout?.view !== "release-plz") return shown;
  const name = changelog.package?.name ?? layout.packageName ?? changelog.origin?.repo ?? "";
  const { tagSuffix } = (changelog.package ?? settings.workspace.defaultsOf?.(name))?.rules ?? {};
  return shown.map(({ release, view }) => ({
    release,
    view: () =>
      release.given ? view() : { ...releasePlzView(view(), release, changelog, now, tagSuffix), package: name },
  }));
}

/** What all three templates see. */
export function sharedContext({ origin, package: pkg }: Changelog, { commits, forges }: Settings): ValueRecord {
  const remotes = FORGES.map((forge) => [forge, remoteView(forge, forges, origin)]);
  return {
    commit_parsers_groups: [...new Set(commits.processing?.parsers.flatMap(({ group }) => group ?? []))],
    remote: { offline: forges.offline, ...Object.fromEntries(remotes) },
    package: pkg?.name,
  };
}

/** With no remote configured, git-cliff takes the repository's own for one on GitHub, whatever its host. */
function remoteView(forge: Forge, { remotes }: ForgeSettings, origin: Origin | undefined): ValueRecord {
  const remote = remotes[forge];
  const isAnySet = Object.values(remotes).some(({ owner, repo }) => owner && repo);
  const found = !isAnySet && (forge === "github" || forge === origin?.forge) ? origin : undefined;
  return {
    owner: (forge === "github" ? found?.owner.split("/").at(-1) : found?.owner) ?? remote?.owner ?? "",
    repo: found?.repo ?? remote?.repo ?? "",
    is_custom: remote?.owner !== undefined,
    api_url: remote?.apiUrl ?? null,
    http_timeout: `${remote?.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS}s`,
    native_tls: remote?.nativeTls ?? null,
  };
}

function releasePlzView(
  view: ValueRecord,
  release: Release,
  changelog: Changelog,
  now: number,
  suffix = "",
): ValueRecord {
  const { origin, forgeFacts = [] } = changelog;
  const { version, previous } = release;
  const contributors = forgeFacts
    .flatMap((facts) => contributorViews(release, facts))
    .filter(({ username }) => username !== null);
  const tagOf = (name: string): string => withoutSuffix(name, suffix) + suffix;
  const own = version && tagOf(version);
  const page = previous ? `compare/${tagOf(previous.version)}...${own ?? "HEAD"}` : own && `releases/tag/${own}`;
  return {
    ...view,
    version: version === undefined ? "Unreleased" : bareVersion(version),
    timestamp: release.time ?? now,
    previous: previous ? { ...(view.previous as ValueRecord), version: bareVersion(previous.version) } : null,
    release_link: origin && page && `${origin.url}/${page}`,
    remote: origin && { owner: origin.owner, repo: origin.repo, link: origin.url, contributors },
  };
}

function bareVersion(tag: string): string {
  return tag.slice(parseVersion(tag)?.prefix.length);
}
