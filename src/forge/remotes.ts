import { UserError } from "../support/errors";
import type { Host } from "../support/host";
import { type Forge, variableOf } from "./adapters";
import type { Origin } from "./model";
import type { ForgeSettings, RemoteSettings } from "./settings";
import { namedForges } from "./site";

/** A repository to ask about. Without an `apiUrl`, it is on the forge's public service. */
export interface Remote extends RemoteSettings {
  readonly forge: Forge;
  readonly owner: string;
  readonly repo: string;
  /** A header of its own that takes the token, as for a job token of GitLab's. */
  readonly tokenHeader?: string;
}

/** A token alone asks for nothing, and the `origin` URL never decides where a request goes. */
export function remotesToAsk(settings: ForgeSettings, implied: Origin | undefined, host: Host): Remote[] {
  if (settings.offline) return [];
  if (settings.malformedName) throw new UserError(settings.malformedName.message, settings.malformedName);
  const remoteOf = (forge: Forge): RemoteSettings => remoteSettingsOf(settings, forge, host);
  const named = namedForges(settings).map((forge) => ({ ...remoteOf(forge), forge }) as Remote);
  if (named.length > 0 || !implied?.owner) return named;
  const github = remoteOf("github");
  if (github.apiUrl !== undefined || /^https?:\/\/(?:www\.)?github\.com\//i.test(implied.url)) {
    return [{ ...github, forge: "github", owner: implied.owner, repo: implied.repo }];
  }
  host.report.warn({
    message: "the template uses pull-request data, but no forge is configured and origin is not on github.com",
    hint: "set owner, repo and api_url in a [remote.*] table, or pass --offline",
  });
  return [];
}

/** The variable for the API URL wins over a configuration. */
export function remoteSettingsOf({ remotes }: ForgeSettings, forge: Forge, { env }: Host): RemoteSettings {
  const apiUrl = env[variableOf(forge, "API_URL")];
  return apiUrl ? { ...remotes[forge], apiUrl, apiUrlAt: undefined } : { ...remotes[forge] };
}
