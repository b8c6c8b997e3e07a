import { mergeChangelogs } from "../../changelog";
import type { RawCommit } from "../../git/history";
import { differingEntries } from "../../git/staging";
import {
  bytesOf,
  entriesAt,
  type Entry,
  mergeBase,
  mergeEntries,
  mergeLines,
  type Sides,
  signsCommits,
  storeCommit,
  treeWith,
} from "../../git/trees";
import { gitPlaceOf, type Project } from "../../project/project";
import { decodeStored, encodeStored } from "../../support/encoding";
import { UserError } from "../../support/errors";
import { escapeRegExp } from "../../support/text";
import type { RequestRecord } from "./record";

/** Carries what people did on a request's branch over to the release commit that replaces the last one. */

export interface Refresh {
  readonly branch: string;
  readonly record: RequestRecord;
  /** The branch as people left it. */
  readonly tip: string;
  /** The new release commit, and the one that it is made on. */
  readonly generated: string;
  readonly base: string;
  /** For a file, each version that we had written into it, with the one that takes its place. */
  renamesIn(path: string): readonly (readonly [from: string, to: string])[];
  readonly changelogs: ReadonlySet<string>;
}

/** Gives the new tip: the release commit, with one more for all that people changed, if they did. */
export async function withPeoplesEdits(project: Project, refresh: Refresh): Promise<string> {
  const { record, tip, generated, base, branch } = refresh;
  if (tip === record.generated) return generated;
  const place = gitPlaceOf(project);
  // A rebase or a merge has brought the base's later commits, which are no edits.
  const start = (await mergeBase(place, tip, base)) ?? record.base;
  const changes = [differingEntries(place, record.base, record.generated), differingEntries(place, start, tip)];
  const paths = new Set((await Promise.all(changes)).flatMap((entries) => [...entries.keys()]));
  const [old, proposed, moved, edited, fresh] = await Promise.all(
    [record.base, record.generated, start, tip, generated].map((commit) => entriesAt(place, commit, paths)),
  );
  const contents = new Map<string, Entry>();
  for (const path of paths) {
    const [before, ours, theirs] = [old!.get(path), edited!.get(path), fresh!.get(path)];
    const merge = (from: Entry, one: Entry, other: Entry): Promise<Entry | null> =>
      mergeEntries(place, { base: from, ours: one, theirs: other }, (sides) =>
        mergeAnyway(project, refresh, { path, before }, sides),
      );
    const unedited = await merge(before, proposed!.get(path), moved!.get(path));
    // Where that conflicted, whoever resolved it has decided on the whole file.
    const merged = await merge(unedited === null ? proposed!.get(path) : unedited, ours, theirs);
    if (merged === null) {
      throw new UserError(`the edits on ${branch} conflict with later changes, so that branch is left as it is`, {
        at: { file: path },
        hint: `merge the base into ${branch} and resolve that, or close the request to start afresh`,
      });
    }
    if (merged !== theirs) contents.set(path, merged);
  }
  if (contents.size === 0) return generated;
  return commitEdits(project, refresh, start, await treeWith(place, generated, contents));
}

/** For what git cannot merge. `before` is the file as it was before any release commit. */
async function mergeAnyway(
  project: Project,
  refresh: Refresh,
  { path, before }: { path: string; before: Entry },
  sides: Sides<Buffer>,
): Promise<Buffer | undefined> {
  const place = gitPlaceOf(project);
  const rename = renamer(await bytesOf(place, before), refresh.renamesIn(path));
  const renamed = { ...sides, base: rename(sides.base), ours: rename(sides.ours) };
  const merged = await mergeLines(place, renamed);
  if (merged || !refresh.changelogs.has(path)) return merged;
  const [base, ours, theirs] = [renamed.base, renamed.ours, renamed.theirs].map((bytes) => decodeStored(bytes, path));
  const text = mergeChangelogs(path, { base: base!.text, ours: ours!.text, theirs: theirs!.text });
  return text === undefined ? undefined : encodeStored({ ...theirs!, text });
}

/** Gives the lines that the release added their new version, so that the change of version is no conflict. */
export function renamer(before: Buffer, renames: ReturnType<Refresh["renamesIn"]>): (bytes: Buffer) => Buffer {
  if (renames.length === 0) return (bytes) => bytes;
  const old = new Set(before.toString("latin1").split("\n"));
  const newOf = new Map(renames);
  const version = new RegExp(`(?<!\\d|\\d\\.)(?:${[...newOf.keys()].map(escapeRegExp).join("|")})(?![.-]?\\w)`, "g");
  return (bytes) => {
    const lines = bytes.toString("latin1").split("\n");
    const renamed = lines.map((line) => (old.has(line) ? line : line.replace(version, (from) => newOf.get(from)!)));
    return Buffer.from(renamed.join("\n"), "latin1");
  };
}

/** The commit has the message and the author of the first edit, and credits the others. */
async function commitEdits(project: Project, refresh: Refresh, start: string, tree: string): Promise<string> {
  const { history } = project;
  const { record, tip, generated } = refresh;
  const [own] = await history.lookUp([record.generated]);
  const commits: RawCommit[] = [];
  for await (const batch of history.commits({ revisions: [tip, `^${start}`] })) commits.push(...batch);
  const edits = commits.filter(({ parents, message }) => parents.length === 1 && message !== own!.message).reverse();
  const { author, message } = edits[0] ?? commits[0]!;
  const others = edits.flatMap((edit) => (edit.author.email === author.email ? [] : edit.author));
  const credits = [...new Set(others.map(({ name, email }) => `Co-authored-by: ${name} <${email}>`))];
  const missing = credits.filter((line) => !message.includes(line));
  const gap = /\n[\w-]+-by: .*\s*$/i.test(message) ? "\n" : "\n\n";
  const place = gitPlaceOf(project);
  const env = { ...place.env, GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email };
  return storeCommit(
    { ...place, env },
    {
      tree,
      parents: [generated],
      message: missing.length > 0 ? `${message.trimEnd()}${gap}${missing.join("\n")}\n` : message,
      isSigned: signsCommits(await history.config()),
    },
  );
}
