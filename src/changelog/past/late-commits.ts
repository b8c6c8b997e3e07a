import type { Tag } from "../../git/history";
import type { GitPlace } from "../../git/process";
import { filesHold, type Trace, writerOf } from "../../git/traces";
import type { Change } from "../../history/model";
import { readHistory } from "../../history/read";
import { gitPlaceOf, type Project } from "../../project/project";
import { groupBy } from "../../support/collections";
import type { Notice } from "../../support/errors";
import { firstLine, plural } from "../../support/text";
import { compareTagNames, parseVersion } from "../../version/version";
import { type Document, placeOf, reparse, type Section, tagsBySection } from "../document";
import type { ChangelogFile } from "../file/open";
import { pathsInRepository } from "../file/paths";
import { wordsOf } from "../match/pairing";
import { unlessGitIsMissing } from "./tracked";

const MOST_COMMITS_NAMED = 5;

/** The newest section of a file, and the tag that it has by now. */
interface Newest {
  readonly update: ChangelogFile;
  readonly section: Section;
  readonly tag: Tag;
  readonly path: string;
}

/** The changes between the commit that wrote a section and its tag, but for those that touched the file. */
export interface LateCommits {
  readonly tag: Tag;
  readonly changes: readonly Change[];
}

/** A section that was written before its tag lacks the commits made in between. */
export async function readLateCommits(
  project: Project,
  updates: readonly ChangelogFile[],
): Promise<(LateCommits | undefined)[]> {
  const sections = updates.flatMap((update) => newestOf(project, update) ?? []);
  const place = gitPlaceOf(project);
  const early = (await unlessGitIsMissing(writtenBeforeTag(place, sections))) ?? [];
  const late = new Map<ChangelogFile, LateCommits>();
  // Packages that are released together have their sections from one commit, and share one reading of the history.
  for (const [target, tagged] of groupBy(early, ({ tag }) => tag.target)) {
    for (const [writer, written] of await byWriter(place, target, tagged)) {
      if (writer === undefined) continue;
      const unlisted = await unlistedIn(project, written, [target, `^${writer}`]);
      written.forEach(({ update, tag }, index) => late.set(update, { tag, changes: unlisted[index]! }));
    }
  }
  return updates.map((update) => late.get(update));
}

function traceOf({ path, section }: Newest, revision: string): Trace {
  return { revision, path, text: section.title.text };
}

async function writtenBeforeTag(place: GitPlace, sections: readonly Newest[]): Promise<Newest[]> {
  const traces = sections.flatMap((section) =>
    [1, 2].map((parent) => traceOf(section, `${section.tag.target}^${parent}`)),
  );
  const found = await filesHold(place, traces);
  return sections.filter((_, index) => found[index * 2] || found[index * 2 + 1]);
}

/** By the commit that wrote their title. That of the first section is tried for all, which spares each a search. */
async function byWriter(
  place: GitPlace,
  target: string,
  sections: readonly Newest[],
): Promise<Map<string | undefined, Newest[]>> {
  const search = ({ path, section }: Newest): Promise<string | undefined> =>
    writerOf(place, target, path, section.title.text);
  const [first, ...others] = sections;
  const usual = await search(first!);
  const traces = usual ? others.flatMap((section) => [traceOf(section, usual), traceOf(section, `${usual}^`)]) : [];
  const found = await filesHold(place, traces);
  const writers = new Map([[first, usual]]);
  for (const [index, section] of others.entries()) {
    writers.set(section, found[index * 2] && !found[index * 2 + 1] ? usual : await search(section));
  }
  return groupBy(sections, (section) => writers.get(section));
}

/** `text` is the file as it will be. */
export function lateWarnings(document: Document, text: string, commits: LateCommits | undefined): Notice[] {
  const section = commits?.changes.length ? document.find(commits.tag.name) : undefined;
  if (!commits || !section) return [];
  const { tag, changes } = commits;
  const late = withoutListed(reparse(document, text).find(tag.name)?.body ?? "", changes);
  if (late.length === 0) return [];
  const list = commitList(late, MOST_COMMITS_NAMED);
  return [
    {
      message: `${tag.name} has ${plural(late.length, "commit")} that its section, written earlier, lacks: ${list}`,
      at: placeOf(document, section.title),
      hint: 'add the entries by hand, or hide a commit with "git notes --ref=journal add -m skip <commit>"',
    },
  ];
}

export function commitList(changes: readonly Change[], most: number): string {
  const named = changes
    .slice(0, most)
    .map(({ commit, text }) => `${commit.id.slice(0, 7)} "${firstLine(text)}"`.trimStart());
  return named.join(", ") + (changes.length > most ? ", …" : "");
}

function newestOf(project: Project, update: ChangelogFile): Newest | undefined {
  const { releases, tags, find } = update.document;
  const section = releases.at(-1);
  const tag = section && tags.find(({ name }) => find(name) === section);
  const path = tag && pathsInRepository(project, update.path).at(-1);
  return tag && path ? { update, section, tag, path } : undefined;
}

/** For each section, the changes in these revisions that it does not list. */
async function unlistedIn(
  project: Project,
  sections: readonly Newest[],
  revisions: readonly string[],
): Promise<Change[][]> {
  const packages = sections.map(({ update }) => update.pkg);
  const changelogs = await readHistory(project, { packages, selection: { revisions, releases: "all" } });
  const changes = changelogs.map(({ releases }) => releases.flatMap((release) => release.changes));
  const commits = [...new Set(changes.flat().map(({ commit }) => commit))];
  const touched = await project.history.changedPaths(commits, { under: sections.map(({ path }) => path) });
  const pathsOf = new Map(commits.map((commit, index) => [commit, touched[index]!]));
  return sections.map((section, index) => {
    // Whoever changes the changelog in a commit has had their say about it.
    return changes[index]!.filter(({ commit }) => !pathsOf.get(commit)!.includes(section.path));
  });
}

function withoutListed(body: string, changes: readonly Change[]): Change[] {
  const lines = body.split("\n").map((line) => new Set(wordsOf(line)));
  const isListed = ({ commit, message }: Change): boolean => {
    const words = wordsOf(firstLine(message.description).replace(/\(#\d+\)$/, ""));
    return body.includes(commit.id.slice(0, 7)) || lines.some((line) => words.every((word) => line.has(word)));
  };
  return changes.filter((change) => !isListed(change));
}

/** A version that waited for its tag, and that a higher one has overtaken, will never be released. */
export function overtakenWarnings(document: Document, added: readonly string[]): Notice[] {
  const section = document.releases.at(-1);
  if (!section || parseVersion(section.name!)?.prerelease || tagsBySection(document).has(section)) return [];
  const higher = added.find((version) => compareTagNames(version, section.name!) > 0);
  // A project that does not tag its releases has nothing to be warned of.
  if (higher === undefined || tagsBySection(document).size === 0) return [];
  return [
    {
      message: `${section.name} was never tagged, and ${higher} has overtaken it`,
      at: placeOf(document, section.title),
      hint: `if it was released, tag it; if not, move its entries to ${higher} and delete its title`,
    },
  ];
}
