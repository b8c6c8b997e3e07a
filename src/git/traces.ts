import { type ObjectPiece, streamObjects } from "./objects";
import { gitLines, type GitPlace } from "./process";

/** When a file came to hold a text. Paths are from the root. */

export interface Trace {
  readonly revision: string;
  readonly path: string;
  readonly text: string;
}

/** For each in turn, whether the file has the text in that revision. One process serves all, and no file is kept. */
export async function filesHold(place: GitPlace, traces: readonly Trace[]): Promise<boolean[]> {
  const found = traces.map(() => false);
  const names = traces.map(({ revision, path }) => `${revision}:${path}`);
  let last: ObjectPiece | undefined;
  for await (const piece of streamObjects(place, names)) {
    const sought = Buffer.from(traces[piece.index]!.text);
    const seam = last?.index === piece.index ? last.bytes.subarray(-sought.length) : Buffer.alloc(0);
    last = { index: piece.index, bytes: Buffer.concat([seam, piece.bytes]) };
    found[piece.index] ||= last.bytes.includes(sought);
  }
  return found;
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
