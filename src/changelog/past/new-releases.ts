import type { History, Tag } from "../../git/history";
import { remembering } from "../../support/lazily";
import { compareTagNames } from "../../version/version";
import type { Document } from "../document";

/** The newest release may have been made on another branch, so a few more are asked. */
const RELEASES_TO_ASK = 20;

type IsNew = (tag: Tag) => boolean;

/**
 * For each file, tells the tags that are news to it: it lacks them, and none of its releases contains them. What is older
 * has been archived or left out on purpose. `tips` are the revisions whose history is read.
 */
export async function findNewReleases(
  history: History,
  documents: readonly Document[],
  tips: readonly string[],
): Promise<IsNew[]> {
  const targets = documents.map((document) =>
    document.tags.every(({ name }) => document.find(name)) ? [] : newestTargets(document),
  );
  // Packages that are released together share one walk, and all share one look at what their tags name.
  const commitIds = new Set((await history.lookUp([...new Set(targets.flat())])).map(({ id }) => id));
  const idsSince = remembering(async (listed: string) => {
    const since = new Set<string>();
    for await (const batch of history.commits({ revisions: [...tips, ...listed.split(" ").map((id) => `^${id}`)] })) {
      for (const { id } of batch) since.add(id);
    }
    return since;
  });
  const tests: IsNew[] = [];
  for (const [index, document] of documents.entries()) {
    const listed = targets[index]!.filter((target) => commitIds.has(target));
    tests.push(newsTest(document, listed.length > 0 ? await idsSince(listed.join(" ")) : undefined));
  }
  return tests;
}

function newestTargets({ releases, tags, find }: Document): string[] {
  const newest = new Set(releases.slice(-RELEASES_TO_ASK));
  return [...new Set(tags.filter(({ name }) => newest.has(find(name)!)).map(({ target }) => target))];
}

/** `since` has the commits that the file's newest tags do not contain, if it has any such tags. */
function newsTest({ releases, tags, find }: Document, since: ReadonlySet<string> | undefined): IsNew {
  const newest = new Set(releases.slice(-RELEASES_TO_ASK));
  const lacking = new Set(tags.filter(({ name }) => !find(name)).map(({ name }) => name));
  if (newest.size === 0 || lacking.size === 0) return ({ name }) => lacking.has(name);
  if (!since) {
    // With no tag to go by, the version numbers decide.
    const top = releases.at(-1)!.name!;
    return ({ name }) => lacking.has(name) && compareTagNames(name, top) > 0;
  }
  // A second version on the commit of a listed one is no older than that.
  const listedAt = new Map(tags.flatMap(({ name, target }) => (find(name) ? [[target, name]] : [])));
  const outranks = ({ name, target }: Tag): boolean =>
    newest.has(find(listedAt.get(target) ?? "")!) && compareTagNames(name, listedAt.get(target)!) > 0;
  return (tag) => lacking.has(tag.name) && (since.has(tag.target) || outranks(tag));
}
