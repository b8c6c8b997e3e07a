import { commitIds, type Hunk, hunksOf } from "../../git/file-versions";
import type { History, RawCommit } from "../../git/history";
import { type Document, tagsBySection } from "../document";
import { entriesOf, type Entry, parseBody } from "../document/body";
import { MARKER_LINES } from "../document/marker";
import { readTitle } from "../document/titles";
import type { Markup } from "../formats";
import { gistOf, pairAlike, pairByWords, without } from "../match/pairing";
import type { Tracked } from "./tracked";

/** What one commit wrote into a changelog by hand. */
export interface Addition {
  readonly commit: RawCommit;
  readonly items: readonly Entry[];
  /** By the item that it wrote in the place of another, that other. */
  readonly rewordings: ReadonlyMap<Entry, Entry>;
  /** The gists of all the items that it added, whoever wrote them. */
  readonly gists: ReadonlySet<string>;
  /** Whether it also added the title of a release. */
  readonly addsRelease: boolean;
}

/** A larger one imports or reformats the file. */
const LARGEST_HUNK = 200_000;

const NEWEST_VERSIONS = 20;

/** Those of the newest commits that changed the file since its last tagged release. */
export async function readRecentAdditions(history: History, tracked: Tracked, document: Document): Promise<Addition[]> {
  const tags = tagsBySection(document);
  const tag = tags.get(document.releases.findLast((section) => tags.has(section)));
  const range = [
    `-${NEWEST_VERSIONS}`,
    "--no-merges",
    "--full-history",
    ...tracked.tips,
    ...(tag ? [`^${tag.target}`] : []),
  ];
  return readAdditions(tracked, await history.lookUp(await commitIds(tracked.place, range, tracked.path)), document);
}

export async function readAdditions(
  { place, path, stored }: Tracked,
  commits: readonly RawCommit[],
  { rules, markup }: Document,
): Promise<Addition[]> {
  const changes = await hunksOf(place, commits, path, stored.encoding === "legacy" ? "latin1" : "utf8");
  return commits.flatMap((commit) => {
    const hunks = (changes.get(commit.id) ?? []).filter(
      ({ added, removed }) => added.length + removed.length < LARGEST_HUNK,
    );
    const { items, rewordings, gists } = writtenItems(hunks, markup);
    const addsRelease = hunks.some(({ added }) =>
      markup.scan(added).some((line) => readTitle(line, rules)?.name !== undefined),
    );
    return gists.size === 0 ? [] : { commit, items, rewordings, gists, addsRelease };
  });
}

/** An item that is moved, reformatted or reworded is not new, and one that a marker lists is not a person's. */
function writtenItems(hunks: readonly Hunk[], markup: Markup): Pick<Addition, "items" | "rewordings" | "gists"> {
  const itemsIn = (text: string): Entry[] => entriesOf(parseBody(text, markup)).filter(({ isItem }) => isItem);
  const changes = hunks.map(({ removed, added }) => ({ removed: itemsIn(removed), added: itemsIn(added) }));
  const markers = hunks.flatMap(({ added }) => added.match(MARKER_LINES) ?? []);
  const old = new Set([
    ...changes.flatMap(({ removed }) => removed.map(({ hash }) => hash)),
    ...markers.flatMap((marker) => marker.match(/\b[0-9a-f]{10}\b/g) ?? []),
  ]);
  const kept = new Set(changes.flatMap(({ added }) => added.map(({ hash }) => hash)));
  const own = changes.map(({ removed, added }) => ({ removed, fresh: added.filter(({ hash }) => !old.has(hash)) }));
  return {
    gists: new Set(changes.flatMap(({ added }) => added.map(gistOf))),
    items: own.flatMap(({ removed, fresh }) => without(fresh, pairAlike(fresh, removed).keys())),
    rewordings: new Map(
      own.flatMap(({ removed, fresh }) => [
        ...pairByWords(
          fresh,
          removed.filter(({ hash }) => !kept.has(hash)),
        ),
      ]),
    ),
  };
}
