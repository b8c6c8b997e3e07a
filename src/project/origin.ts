import { dirname, resolve } from "node:path";
import type { ProjectFiles } from "../config/files";
import type { Settings } from "../config/settings";
import type { Origin } from "../forge/model";
import { originOf, parseRemoteUrl } from "../forge/origin";
import type { TokenRules } from "../forge/tokens";
import type { History } from "../git/history";
import type { Host } from "../support/host";
import { isInside, realPath } from "../support/paths";

export async function readOrigin({
  history,
  settings,
}: {
  history: History;
  settings: Settings;
}): Promise<Origin | undefined> {
  const { repositoryUrl, followsUpstream, kind } = settings.forges;
  if (repositoryUrl !== undefined) return parseRemoteUrl(repositoryUrl, kind);
  const [config, branch] = await Promise.all([history.config(), followsUpstream ? history.currentBranch() : undefined]);
  const upstream = branch && config.get(`remote.${config.get(`branch.${branch}.remote`)}.url`);
  return (upstream ? parseRemoteUrl(upstream, kind) : undefined) ?? originOf(config, kind);
}

export function tokenRulesOf({
  history,
  files,
  host,
}: {
  history: History;
  files: ProjectFiles;
  host: Host;
}): TokenRules {
  return {
    host,
    isUsersOwn: ({ file }) => !isInside(realPath(files.root), realPath(dirname(resolve(host.cwd, file)))),
    gitOrigin: async () => originOf(await history.config()),
  };
}
