import { shellWord } from "../support/quote";

/** The shell text of the hooks. It names no path of this machine, so a hook can be committed. */

export const HOOKS = ["commit-msg", "prepare-commit-msg"] as const;
export type Hook = (typeof HOOKS)[number];

/** How this program was started: an executable alone, or Node with a script. */
export interface Launch {
  readonly program: string;
  readonly script?: string;
}

/** Inside the common git folder. */
export const STATE_FOLDER = "git-journal";
export const LAUNCH_FILE = "launch.sh";
export const NEW_HOOK = "#!/bin/sh\n# Created by git-journal.\n";
/** Under Yarn's Plug'n'Play there is no node_modules, and packages stay in archives that only Yarn can start. */
export const YARN_PNP_FILE = ".pnp.cjs";
export const YARN_COMMAND = "yarn run -B git-journal";

const BEGIN = '# >>> git-journal: "git journal setup --uninstall" removes these lines';
const END = "# <<< git-journal";
const BLOCK = /^# >>> git-journal\b[^]*?^# <<< git-journal\r?(?:\n|$)/m;
const RUST_CALL = /^(git journal (?:v \$1|p \$1 \$2))(?=\r?$)/gm;
const COMMENTED_OUT = ": # replaced by git-journal: ";
/** The lines that must stay first: the interpreter, and the start-up of husky before version 9. */
const PREAMBLE = /^(?:#!.*\r?(?:\n|$))?(?:(?:\r?\n)*\. .*husky\.sh"?\r?(?:\n|$))?/;

const FIND_PROGRAM = `git_journal() (
  launch="$(git rev-parse --git-common-dir)/${STATE_FOLDER}/${LAUNCH_FILE}"
  # shellcheck source=/dev/null
  if [ -f "$launch" ]; then . "$launch"; fi
  if [ -x node_modules/.bin/git-journal ]; then exec node_modules/.bin/git-journal "$@"; fi
  if [ -f ${YARN_PNP_FILE} ] && grep -qs '"git-journal" *:' package.json && command -v yarn >/dev/null; then
    exec ${YARN_COMMAND} "$@"
  fi
  if command -v git-journal >/dev/null; then exec git-journal "$@"; fi
  echo '[git-journal] [ERROR] This hook cannot find git-journal any more.' >&2
  echo '  hint: run "npm install" if the project depends on it, or else "npx git-journal setup";' >&2
  echo '  "git commit --no-verify" skips the check once, and "npx git-journal setup --uninstall" for good' >&2
  exit 1
)`;

// Git runs prepare-commit-msg even under --no-verify, so it never refuses: commit-msg sees a -m message next.
const CALLS: Readonly<Record<Hook, string>> = {
  "commit-msg": 'git_journal verify "$1" || exit',
  "prepare-commit-msg": 'if [ -z "${2-}" ]; then git_journal prepare "$1" || :; fi',
};

/** The hook's own lines may edit the message, and may end in `exit` or `exec`, so they run first, in a process apart. */
function afterOwnLines(call: string): string {
  return `if [ -z "\${GIT_JOURNAL_OWN_LINES-}" ]; then
  # The rest of this file runs first.
  GIT_JOURNAL_OWN_LINES=1 "$0" "$@" || exit
  ${call}
  exit 0
fi
unset GIT_JOURNAL_OWN_LINES`;
}

/** `isRunByGit` is false where a manager feeds the script to a shell, so that it cannot start itself again. */
export function withOurLines(script: string, hook: Hook, isRunByGit: boolean): string {
  const own = withoutOurLines(script).replace(RUST_CALL, `${COMMENTED_OUT}$1`);
  const preamble = PREAMBLE.exec(own)![0];
  const rest = own.slice(preamble.length);
  const call = isRunByGit && /^(?!: #)[ \t]*[^#\s]/m.test(rest) ? afterOwnLines(CALLS[hook]) : CALLS[hook];
  return `${preamble.replace(/[^\n]$/, "$&\n")}${[BEGIN, FIND_PROGRAM, call, END].join("\n")}\n${rest}`;
}

export function withoutOurLines(script: string): string {
  return script.replace(BLOCK, "").replaceAll(COMMENTED_OUT, "");
}

/** What to add to a hook that cannot take our lines. */
export function manualLine(hook: Hook, command: string): string {
  return hook === "commit-msg" ? `${command} verify "$1" || exit` : `[ -n "$2" ] || ${command} prepare "$1"`;
}

/** Whether the user has wired the program in by hand. */
export function callsUs(script: string): boolean {
  const own = withoutOurLines(script).replace(RUST_CALL, "");
  return /^[^#\n]*git[ -]journal\S* +(?:v|verify|p|prepare)\b/m.test(own);
}

export function isShellScript(script: string): boolean {
  if (script.includes("\0") || script.startsWith("\xef\xbb\xbf")) return false;
  return !script.startsWith("#!") || /^#!.*[/ ](?:ba|da|a|k|z)?sh(?:\.exe)?(?:\s|$)/.test(script);
}

/** What the hooks try first. It stays in the git folder, since only this machine has these paths. */
export function launchScript({ program, script }: Launch): string {
  const word = (path: string): string => shellWord(/^[A-Za-z]:\\/.test(path) ? path.replaceAll("\\", "/") : path);
  if (script === undefined) return `if [ -x ${word(program)} ]; then exec ${word(program)} "$@"; fi\n`;
  return `for node in ${word(program)} node; do
  if [ -f ${word(script)} ] && command -v "$node" >/dev/null; then exec "$node" ${word(script)} "$@"; fi
done
`;
}
