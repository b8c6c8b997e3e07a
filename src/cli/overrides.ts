import { compileRegex, FORGES, type Regex, type Settings, type SettingsPatch } from "../index";
import { defined } from "../support/collections";
import { UserError } from "../support/errors";
import type { Environment } from "../support/host";
import { countFlag } from "./arguments";
import type { Flags } from "./options";
import { optionOf } from "./options/forge";

/** The settings that options change. */
export async function overridesOf(flags: Flags, env: Environment): Promise<SettingsPatch> {
  const words = (values: readonly string[] | undefined): string[] | undefined =>
    values?.flatMap((value) => value.split(" ")).filter(Boolean);
  const globs = (name: "include-path" | "exclude-path"): { value: string[] } | undefined =>
    flags[name] && { value: words(flags[name])! };
  const skipped = await regexFlag(flags, "skip-tags");
  return {
    tags: {
      exclude: flags.exclude,
      pattern: await regexFlag(flags, "tag-pattern"),
      skipped: skipped && { value: skipped },
      ignored: await regexFlag(flags, "ignore-tags"),
      counted: await regexFlag(flags, "count-tags"),
      limit: countFlag("limit-tags", flags["limit-tags"]),
      branchOnly: flags["use-branch-tags"],
      rangesBy: flags["topo-order"] && "version",
    },
    commits: {
      firstParent: flags["first-parent"],
      oldestFirst: flags.sort && flags.sort === "oldest",
      ignoredTags: flags.ignore?.flatMap((names) => names.split(",").map((name) => name.trim())).filter(Boolean),
      ignoredIds: words(flags["skip-commit"])?.map((value) => ({ value })),
      includePaths: globs("include-path"),
      excludePaths: globs("exclude-path"),
    },
    bump: { level: flags.bump === "auto" ? undefined : flags.bump },
    style: { short: flags.short },
    output: {
      stripsHeader: flags.strip && flags.strip !== "footer",
      stripsFooter: flags.prepend !== undefined || (flags.strip && flags.strip !== "header"),
      runsCommands: flags["no-exec"] && false,
    },
    forges: { offline: flags.offline, ...remotesOf(flags, env) },
  };
}

async function regexFlag(
  flags: Flags,
  name: `${"skip" | "ignore" | "count"}-tags` | "tag-pattern",
): Promise<Regex | undefined> {
  const pattern = flags[name];
  if (pattern === undefined) return undefined;
  // An empty pattern of tags to drop matches none, and still replaces the configuration's.
  const dropsNone = pattern.trim() === "" && (name === "skip-tags" || name === "ignore-tags");
  try {
    return await compileRegex(dropsNone ? "^$" : pattern);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`--${name}: ${error.message}`, { hint: error.hint }) : error;
  }
}

function remotesOf(flags: Flags, env: Environment): Pick<Settings["forges"], "remotes" | "malformedName"> {
  let malformedName: UserError | undefined;
  const timeoutSeconds = countFlag("http-timeout", flags["http-timeout"]);
  const remotes = FORGES.flatMap(({ id: forge, repositoryForm, variables }) => {
    const given = flags[optionOf(forge, "repo")];
    const path = given?.replace(/^https?:\/\/[^/]+\/(.*?)(?:\.git)?\/?$/, "$1");
    const [, owner, repo] = /^([^/\s].*)\/([^/]+)$/.exec(path ?? "") ?? [];
    if (given !== undefined && !owner) {
      malformedName = new UserError(`--${optionOf(forge, "repo")} (or ${variables.repo}) must be ${repositoryForm}`, {
        hint: "give the path of the repository's web page",
      });
      // Other programs use variables of these names too.
      if (given !== env[variables.repo]) throw malformedName;
    }
    const remote = defined({
      owner,
      repo,
      token: flags[optionOf(forge, "token")],
      timeoutSeconds,
      nativeTls: flags["use-native-tls"],
    });
    return Object.keys(remote).length > 0 ? [[forge, remote]] : [];
  });
  return { remotes: Object.fromEntries(remotes), malformedName };
}
