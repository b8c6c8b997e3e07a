import { FORGES, type ForgeSettings, type SettingsPatch } from "../config/settings";
import { splitNames } from "../message/tags";
import { compileRegex } from "../support/regex";
import type { Flags } from "./options";

/** The settings that options change. */
export function overridesOf(flags: Flags): SettingsPatch {
  const globs = (values: readonly string[] | undefined): { value: string[] } | undefined =>
    values && { value: values.flatMap((value) => value.split(" ")).filter(Boolean) };
  return {
    tags: {
      exclude: flags.exclude,
      pattern: flags["tag-pattern"] === undefined ? undefined : compileRegex(flags["tag-pattern"]),
    },
    commits: {
      firstParent: flags["first-parent"],
      oldestFirst: flags.sort && flags.sort === "oldest",
      ignoredTags: flags.ignore?.flatMap(splitNames),
      includePaths: globs(flags["include-path"]),
      excludePaths: globs(flags["exclude-path"]),
    },
    bump: { level: flags.bump === "auto" ? undefined : flags.bump },
    style: { short: flags.short },
    forges: { offline: flags.offline, remotes: remotesOf(flags) },
  };
}

function remotesOf(flags: Flags): ForgeSettings["remotes"] {
  const remotes = FORGES.flatMap((forge) => {
    const name = forge === "azure_devops" ? "azure-devops" : forge;
    const [, owner, repo] = /^(.+)\/([^/]+)$/.exec(flags[`${name}-repo`] ?? "") ?? [];
    const token = flags[`${name}-token`];
    return owner || token ? [[forge, { owner, repo, token }]] : [];
  });
  return Object.fromEntries(remotes);
}
