import { gitLines, type GitPlace, gitText } from "./process";

/** When a file came to hold a text. Paths are from the root. */

/** The text of these files in the first two parents of their commits, in one piece. */
export async function textBefore(
  place: GitPlace,
  files: readonly { readonly commitId: string; readonly path: string }[],
): Promise<string> {
  const names = files.flatMap(({ commitId, path }) => [1, 2].map((parent) => `${commitId}^${parent}:${path}\n`));
  return gitText(place, ["cat-file", "--batch", "--buffer"], { input: names.join("") });
}

/** The newest commit, from `commitId` down, that put the text into the file or took it out. */
export async function writerOf(
  place: GitPlace,
  commitId: string,
  path: string,
  text: string,
): Promise<string | undefined> {
  const options = ["-1", "--format=%H", "--no-show-signature", "--no-textconv", "--no-follow", "--encoding=UTF-8"];
  return (await gitLines(place, ["log", ...options, `-S${text}`, commitId, "--", `:(top,literal)${path}`]))[0];
}
