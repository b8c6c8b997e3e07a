// Git's configuration files. nodegit can look up one key, but crashes when asked to list them.
import { dirname, join, resolve, sep } from "node:path";
import { locate, UserError } from "../../support/errors";
import type { Environment } from "../../support/host";
import type { RepositoryPlace } from "../history";
import { readIfPresent } from "./files";
import { translateWildcards } from "./pathspec";

/** What decides which files count. */
export interface ConfigPlace extends Pick<RepositoryPlace, "gitDir" | "commonDir"> {
  readonly env: Environment;
  readonly branch: string | undefined;
}

const INCLUDE_DEPTH = 10;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", b: "\b", "\n": "" };
const SECTION = /\[(?<section>[\w.-]+)(?:\s+"(?<subsection>(?:\\.|[^"\\\n])*)")?\]/;
const SETTING = /(?<name>[a-z][\w-]*)[ \t]*(?:=(?<value>(?:\\[^]|"(?:\\[^]|[^"\\\n])*"|[^"\\#;\n])*))?/;
const STATEMENT = new RegExp(`\\s+|[#;][^\\n]*|${SECTION.source}|${SETTING.source}`, "iy");

export function isOn(value: string | undefined): boolean {
  return value !== undefined && !/^(?:0|false|no|off|)$/i.test(value);
}

export function readConfig(place: ConfigPlace): Map<string, string> {
  const { env, gitDir, commonDir } = place;
  const system = isOn(env.GIT_CONFIG_NOSYSTEM) ? [] : [env.GIT_CONFIG_SYSTEM ?? "/etc/gitconfig"];
  const xdg = join(env.XDG_CONFIG_HOME || expandHome("~/.config", env), "git", "config");
  const global = env.GIT_CONFIG_GLOBAL === undefined ? [xdg, expandHome("~/.gitconfig", env)] : [env.GIT_CONFIG_GLOBAL];
  const config = new Map([...system, ...global, join(commonDir, "config")].flatMap((file) => settingsIn(file, place)));
  if (isOn(config.get("extensions.worktreeconfig"))) {
    for (const [key, value] of settingsIn(join(gitDir, "config.worktree"), place)) config.set(key, value);
  }
  for (let index = 0; index < Number(env.GIT_CONFIG_COUNT); index++) {
    // Only a subsection keeps its case.
    const key = env[`GIT_CONFIG_KEY_${index}`]?.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());
    if (key) config.set(key, env[`GIT_CONFIG_VALUE_${index}`] ?? "");
  }
  return config;
}

export function expandHome(path: string, env: Environment): string {
  return path.replace(/^~(?=\/)/, () => env.HOME ?? env.USERPROFILE ?? "");
}

function settingsIn(file: string, place: ConfigPlace, depth = 0): [key: string, value: string][] {
  if (depth > INCLUDE_DEPTH) throw new UserError("git's configuration includes itself", { at: { file } });
  return parseSettings(file).flatMap((setting) => {
    const include = /^include(?:if\.(.+))?\.path$/.exec(setting[0]);
    if (!include || (include[1] !== undefined && !holds(include[1], file, place))) return [setting];
    return [setting, ...settingsIn(resolve(dirname(file), expandHome(setting[1], place.env)), place, depth + 1)];
  });
}

function parseSettings(file: string): [key: string, value: string][] {
  const text = readIfPresent(file).replaceAll("\r\n", "\n");
  const settings: [string, string][] = [];
  let prefix = "";
  for (let offset = 0; offset < text.length; offset = STATEMENT.lastIndex) {
    STATEMENT.lastIndex = offset;
    const statement = STATEMENT.exec(text);
    if (!statement)
      throw new UserError("this line of git's configuration is malformed", {
        at: { file, line: locate(file, text, offset).line },
      });
    const { section, subsection, name, value } = statement.groups!;
    if (section) prefix = `${section.toLowerCase()}.${subsection?.replace(/\\(.)/g, "$1").concat(".") ?? ""}`;
    if (name) settings.push([prefix + name.toLowerCase(), value === undefined ? "true" : unquote(value)]);
  }
  return settings;
}

function unquote(value: string): string {
  return value.trim().replace(/\\([^])|"/g, (_, escaped = "") => ESCAPES[escaped] ?? escaped);
}

function holds(condition: string, file: string, { gitDir, branch, env }: ConfigPlace): boolean {
  const [, kind, given = ""] = /^(gitdir|gitdir\/i|onbranch):(.*)/.exec(condition) ?? [];
  const subject = kind === "onbranch" ? branch : kind && gitDir.replaceAll(sep, "/");
  if (!subject) return false;
  let pattern = given.endsWith("/") ? `${given}**` : given;
  if (kind !== "onbranch") {
    pattern = expandHome(pattern, env)
      .replace(/^\.(?=\/)/, () => dirname(file))
      .replaceAll(sep, "/");
    if (!/^(?:\w:)?\//.test(pattern)) pattern = `**/${pattern}`;
  }
  return new RegExp(`^${translateWildcards(pattern, true)}$`, kind === "gitdir/i" ? "i" : "").test(subject);
}
