import { UserError } from "../../support/errors";
import type { Environment } from "../../support/host";
import { ADAPTERS, type Forge, FORGES, variableOf } from "../adapters";
import { webUrl } from "../http";
import type { Origin } from "../model";
import { serverOf } from "../origin";
import { type Remote, remoteSettingsOf } from "../remotes";
import type { ForgeSettings } from "../settings";
import { siteOf } from "../site";
import { type TokenRules, withGuardedToken } from "../tokens";
import type { WritingApi } from "./api";
import { giteaWriter } from "./gitea";
import { githubWriter } from "./github";
import { gitlabWriter } from "./gitlab";
import type { Writer } from "./writer";

interface Writable {
  readonly open: (api: WritingApi) => Writer;
  /** The API of a server of one's own. */
  readonly apiUrlAt: (server: string) => string;
}

const WRITABLE: Readonly<Partial<Record<Forge, Writable>>> = {
  github: {
    open: githubWriter,
    apiUrlAt: (server) => (server.endsWith(".ghe.com") ? server.replace("//", "//api.") : `${server}/api/v3`),
  },
  gitlab: { open: gitlabWriter, apiUrlAt: (server) => `${server}/api/v4` },
  gitea: { open: giteaWriter, apiUrlAt: (server) => server },
};

/** A repository that can be written to. */
export interface Destination extends Pick<Writable, "open"> {
  readonly remote: Remote;
  /** Its web page. */
  readonly site: string;
}

export interface DestinationRequest extends TokenRules {
  readonly settings: ForgeSettings;
  readonly origin: Origin | undefined;
  /** The configuration, for a message about its `repository_url`. */
  readonly source?: string;
}

/** The named repository, or else `origin`. An error is given back, and not thrown, where there is just none. */
export async function findDestination(request: DestinationRequest): Promise<Destination | UserError> {
  const { settings, origin, host } = request;
  if (settings.malformedName) throw new UserError(settings.malformedName.message, settings.malformedName);
  const site = siteOf(settings, origin);
  if (!site?.owner) return new UserError("the repository is on no forge", { hint: "add a remote named origin" });
  const job = jobOn(site, host.env);
  const forge = site.forge ?? job?.forge;
  if (forge === undefined) {
    const hint = 'set forge = "github", "gitlab" or "gitea" in .gitjournal.toml';
    return new UserError(`it is not known what kind of forge ${serverOf(site)} is`, { hint });
  }
  const writable = WRITABLE[forge];
  if (!writable) return new UserError(`git-journal makes no releases or pull requests on ${ADAPTERS[forge].name}`);
  const given = remoteSettingsOf(settings, forge, host);
  const server = serverOf(site).replace("//www.", "//");
  const isPublic = server === ADAPTERS[forge].site.publicUrl;
  const implied =
    job?.forge === forge
      ? { apiUrl: job.apiUrl }
      : { apiUrl: isPublic ? undefined : writable.apiUrlAt(server), apiUrlAt: { file: request.source ?? "origin" } };
  const named = given.owner && given.repo ? { owner: given.owner, repo: given.repo } : site;
  const remote = { ...given, ...(given.apiUrl ? {} : implied), forge, owner: named.owner, repo: named.repo };
  return { open: writable.open, site: site.url, remote: await withGuardedToken(withToken(remote, host.env), request) };
}

/** The forge at this site, as the variables of a CI job or of the user tell it. */
function jobOn(site: Origin, env: Environment): { forge: Forge; apiUrl: string } | undefined {
  const variables = [
    ...FORGES.map((forge) => [forge, env[variableOf(forge, "API_URL")]] as const),
    ["gitlab", env.CI_API_V4_URL] as const,
  ];
  const name = webUrl(site.url)?.hostname;
  const [forge, apiUrl] = variables.findLast(([, url]) => webUrl(url ?? "")?.hostname === name) ?? [];
  // The runners of Gitea and Forgejo set GitHub's variables.
  return forge && { forge: /\/api\/v1\/?$/.test(apiUrl!) ? "gitea" : forge, apiUrl: apiUrl! };
}

/** With no token of its own, a run takes the one that the job has for this very server. */
function withToken(remote: Remote, env: Environment): Remote {
  if (remote.token?.trim()) return remote;
  const api = webUrl(remote.apiUrl ?? ADAPTERS[remote.forge].api.publicUrl)?.origin;
  const isAt = (url: string | undefined): boolean => api !== undefined && webUrl(url ?? "")?.origin === api;
  if (remote.forge === "gitlab") {
    return isAt(env.CI_API_V4_URL) ? { ...remote, token: env.CI_JOB_TOKEN, tokenHeader: "job-token" } : remote;
  }
  const isGitHubs = isAt(env.GITHUB_API_URL ?? ADAPTERS.github.api.publicUrl);
  return isGitHubs ? { ...remote, token: env.GITHUB_TOKEN || env.GH_TOKEN } : remote;
}
