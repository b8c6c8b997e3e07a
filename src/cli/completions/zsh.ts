import { shellWord } from "../../support/quote";
import { type CommandSpec, listedOptions, type OptionSpec } from "../options";
import {
  ALL_COMMANDS,
  argumentValues,
  commandWords,
  LIST_REFS,
  NAMED_COMMANDS,
  spellings,
  type Values,
  valuesOf,
  wordsBeforeValues,
} from "./table";

const ACTIONS = { files: "_files", folders: "_files -/", refs: "__git_journal_refs" };

function action(values: Values): string {
  return typeof values === "object" ? `(${values.join(" ")})` : values ? ACTIONS[values] : " ";
}

function optionSpecs([name, spec]: [string, OptionSpec]): string[] {
  const help = spec.help.replace(/[[\]:\\]/g, "\\$&");
  const value = spec.value ? `${spec.implied === undefined ? ":" : "::"}${spec.value}:${action(valuesOf(spec))}` : "";
  return spellings(name, spec).map((word) => {
    const joint = !spec.value ? "" : word.startsWith("--") ? "=" : "+";
    return `${spec.repeats ? "*" : ""}${word}${joint}[${help}]${value}`;
  });
}

function commandCase(command: CommandSpec): string {
  const argument = command.completes ? [`2:argument:${action(argumentValues(command))}`] : [];
  const operands = command.name === "" ? ["*: :__git_journal_start"] : ["1:command: ", ...argument];
  const specs = [...listedOptions(command).flatMap(optionSpecs), ...operands].map(shellWord);
  return `    "${command.name}") _arguments -s -S \\\n      ${specs.join(" \\\n      ")} ;;`;
}

/** Zsh's completion of git calls `_git-journal` for `git journal`. The file can be sourced, or put on the `fpath`. */
export function zshCompletions(): string {
  return `#compdef git-journal
#description turn the history into a changelog
__git_journal_refs() {
  local -a refs=(HEAD \${(f)"$(${LIST_REFS})"}) expl
  compset -P '*..'
  _wanted refs expl ref compadd -a refs
}

__git_journal_start() {
  if (( \${words[(i)--]} < CURRENT )); then _files; return; fi
  local -a subcommands=(
${NAMED_COMMANDS.map(({ name, help }) => `    ${shellWord(`${name}:${help}`)}`).join("\n")}
  )
  local result=1
  _describe -t commands command subcommands && result=0
  __git_journal_refs && result=0
  return result
}

_git-journal() {
  local command index
  for (( index = 2; index < CURRENT; index++ )); do
    case $words[index] in
      --) break ;;
      ${wordsBeforeValues().join("|")}) (( index++ )) ;;
${NAMED_COMMANDS.map((spec) => `      ${commandWords(spec).join("|")}) command=${spec.name}; break ;;`).join("\n")}
    esac
  done
  case $command in
${ALL_COMMANDS.map(commandCase).join("\n")}
  esac
}

if [[ $zsh_eval_context[-1] == loadautofunc ]]; then
  _git-journal "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
  compdef _git-journal git-journal
fi
`;
}
