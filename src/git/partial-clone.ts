import { readdirSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../support/collections";
import { unlessUserError } from "../support/errors";
import type { History } from "./history";
import { gitBytes, type GitPlace } from "./process";

interface Wanted {
  readonly path: string;
  readonly revision: string;
}

/** So few files of one commit are as quickly fetched one by one. */
const FEWEST_IN_BULK = 3;
/** Windows allows a command line of 32,000 characters. */
const PATHS_PER_COMMAND = 200;

/** A blobless clone makes one request for each file that it is asked for, but only one for all the files of a difference. */
export function fetchingInBulk(
  place: GitPlace,
  commonDir: string,
  read: History["committedFile"],
): History["committedFile"] {
  let isPartial: boolean | undefined;
  let batch: { wanted: Wanted[]; fetched: Promise<void> } | undefined;
  const fetchSoon = async (wanted: readonly Wanted[]): Promise<void> => {
    await new Promise(setImmediate);
    batch = undefined;
    for (const [revision, files] of groupBy(wanted, (each) => each.revision)) {
      for (let start = 0; files.length >= FEWEST_IN_BULK && start < files.length; start += PATHS_PER_COMMAND) {
        const paths = files.slice(start, start + PATHS_PER_COMMAND).map(({ path }) => `:(top,literal)${path}`);
        const args = [
          "diff-tree",
          "-r",
          "--shortstat",
          "--no-renames",
          "--end-of-options",
          "HEAD",
          revision,
          "--",
          ...paths,
        ];
        // The reading itself reports what is wrong.
        await gitBytes(place, args).catch(unlessUserError);
      }
    }
  };
  return async (path, revision = "HEAD") => {
    if (revision === "HEAD" || !place.mayFetch?.() || !(isPartial ??= hasPromisorPack(commonDir)))
      return read(path, revision);
    const wanted = batch?.wanted ?? [];
    wanted.push({ path, revision });
    await (batch ??= { wanted, fetched: fetchSoon(wanted) }).fetched;
    return read(path, revision);
  };
}

function hasPromisorPack(commonDir: string): boolean {
  try {
    return readdirSync(join(commonDir, "objects/pack")).some((name) => name.endsWith(".promisor"));
  } catch {
    return false;
  }
}
