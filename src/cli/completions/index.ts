import type { SHELLS } from "../options";
import { bashCompletions } from "./bash";
import { fishCompletions } from "./fish";
import { zshCompletions } from "./zsh";

/** Each script serves both `git-journal` and `git journal`. */
export const COMPLETIONS: Readonly<Record<(typeof SHELLS)[number], () => string>> = {
  bash: bashCompletions,
  fish: fishCompletions,
  zsh: zshCompletions,
};
