import type { Reporter } from "../support/host";
import { COMMANDS, optionsOf } from "./options";

/** What these letters stand for in git-cliff. */
const IN_GIT_CLIFF = { u: "unreleased", t: "tag", p: "prepend", s: "strip", i: "init" };

/** Says what each of these short options means here, for those whose habits come from git-cliff. */
export function hintAtShortFlags(letters: Iterable<string>, report: Reporter): void {
  const given = new Set(letters);
  for (const [letter, theirs] of Object.entries(IN_GIT_CLIFF).filter(([key]) => given.has(key))) {
    const [ours] = optionsOf(COMMANDS[0]).find(([, { short }]) => short === letter)!;
    report.warn({ message: `-${letter} means --${ours} here`, hint: `for git-cliff's -${letter}, write --${theirs}` });
  }
}
