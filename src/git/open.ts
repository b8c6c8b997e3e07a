import { statSync } from "node:fs";
import { UserError } from "../support/errors";
import { GitMissingError } from "./failures";
import type { History } from "./history";
import type { GitPlace } from "./process";
import { openGitHistory } from "./reader";

export const READERS = ["git", "libgit2"] as const;
export type Reader = (typeof READERS)[number];

/** Opens the repository around `place.cwd`: with `git`, which is faster, or with libgit2 where `git` is missing. */
export async function openHistory(place: GitPlace, reader?: Reader): Promise<History> {
  if (!statSync(place.cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${place.cwd} is not a folder`, { hint: "check the path of the repository" });
  }
  if (reader !== "libgit2") {
    try {
      return await openGitHistory(place);
    } catch (error) {
      if (reader === "git" || !(error instanceof GitMissingError)) throw error;
    }
  }
  const { openLibgit2History } = await import("./libgit2");
  const history = await openLibgit2History(place);
  if (history) return history;
  if (reader === undefined) throw new GitMissingError();
  throw new UserError("this installation has no libgit2 reader", {
    hint: "it comes with the native executable; leave out --reader to use git",
  });
}
