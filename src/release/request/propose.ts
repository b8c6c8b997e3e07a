import { pathsInRepository, sectionIn } from "../../changelog";
import type { Publisher } from "../../forge/writing/publisher";
import type { PullRequest } from "../../forge/writing/writer";
import { differingEntries } from "../../git/staging";
import type { WritingPlace } from "../../git/write";
import { ownsPath } from "../../project/package";
import type { Project } from "../../project/project";
import { decodeStored } from "../../support/encoding";
import { UserError } from "../../support/errors";
import { firstLine } from "../../support/text";
import { plannedSections } from "../describe";
import type { CompletePlan } from "../plan/model";
import { commitApart } from "../steps/apply";
import { pushBranch, type RequestBranch } from "./branch";
import { withPeoplesEdits } from "./edits";
import type { ProposedRelease, RequestRecord } from "./record";

/** Bringing the branch and its request up to date with a plan. */
export interface Proposal {
  readonly project: Project;
  readonly place: WritingPlace;
  readonly forge: Publisher;
  readonly branch: RequestBranch;
  readonly open: PullRequest | undefined;
  /** The number of the last request that has ended. */
  readonly after: number;
  readonly plan: CompletePlan;
  /** The packages whose version a person chose. */
  readonly chosen: ReadonlySet<string>;
  readonly held: readonly string[];
}

const INTRODUCTION =
  "Merging this makes the release. To change its notes or its version, edit the files on this branch: your edits are kept.";

/** Gives the request, and each release's section as the branch has it. */
export async function propose(proposal: Proposal): Promise<{ request: PullRequest; sections: string[] }> {
  const { project, forge, branch, open, plan } = proposal;
  const tip = await updateBranch(proposal);
  const files = changelogsOf(project, plan);
  const sections = plannedSections(plan);
  for (const [index, { pkg, tag }] of plan.releases.entries()) {
    const bytes = files.has(pkg.name) && (await project.history.committedFile(files.get(pkg.name)!, tip));
    if (bytes) sections[index] = sectionIn(decodeStored(bytes, pkg.changelog).text, pkg, tag) || sections[index]!;
  }
  const isShared = (tag: string): boolean => plan.releases.filter((release) => release.tag === tag).length > 1;
  const blocks = plan.releases.map(({ pkg, tag }, index) =>
    `## \`${isShared(tag) ? `${pkg.name} ${tag}` : tag}\`\n\n${sections[index]}`.trimEnd(),
  );
  const text = { title: firstLine(plan.commitMessage), body: [INTRODUCTION, ...blocks].join("\n\n") };
  const request = await forge.propose(branch, { ...text, file: [...files.values()][0] }, open);
  return { request, sections };
}

/** Gives its tip. A push would dismiss reviews and start every check again, so there is none without a change. */
async function updateBranch(proposal: Proposal): Promise<string> {
  const { project, place, branch, open, plan, chosen, after, held } = proposal;
  const { record: old, tip } = branch;
  if (open && tip !== undefined && !old) {
    throw new UserError(`the open request from ${branch.head} was not made by git-journal, so it is left as it is`, {
      hint: `merge or close ${open.url}`,
    });
  }
  const files = changelogsOf(project, plan);
  const releases = plan.releases.map(({ pkg, previous, version, tag, isTagged }): ProposedRelease => ({
    ...{ package: pkg.name, previous: previous?.version, version, tag },
    hasNoTag: isTagged === false || undefined,
    changelog: files.get(pkg.name),
    isChosen: chosen.has(pkg.name) || undefined,
  }));
  const isSame =
    old !== undefined && JSON.stringify([old.releases, old.notes]) === JSON.stringify([releases, plan.notes]);
  const generated = isSame && old.base === plan.base ? old.generated : await commitApart(project, plan, place.signal);
  const record = { generated, base: plan.base, after, releases, held, notes: plan.notes };
  // Edits end with their request.
  if (!open || !old || tip === undefined) {
    await pushBranch(place, branch, generated, record);
    return generated;
  }
  if (isSame && (await haveSameFiles(place, old, record))) return tip;
  const changelogs = new Set(files.values());
  const renamesIn = (path: string): [string, string][] => renames(old, plan, path);
  const edited = await withPeoplesEdits(project, {
    ...record,
    branch: branch.head,
    record: old,
    tip,
    changelogs,
    renamesIn,
  });
  await pushBranch(place, branch, edited, record);
  return edited;
}

/** Whether two release commits give the same files the same contents. */
async function haveSameFiles(place: WritingPlace, ...records: readonly RequestRecord[]): Promise<boolean> {
  const [a, b] = await Promise.all(records.map(({ base, generated }) => differingEntries(place, base, generated)));
  return JSON.stringify([...a!]) === JSON.stringify([...b!]);
}

/** Where packages had the same version and now differ, a file goes by the one that it belongs to. */
function renames(old: RequestRecord, plan: CompletePlan, path: string): [string, string][] {
  const pairs = plan.releases
    .toSorted((a, b) => Number(ownsPath(a.pkg, path)) - Number(ownsPath(b.pkg, path)))
    .flatMap(({ pkg, version }) =>
      old.releases.filter((each) => each.package === pkg.name).map((each): [string, string] => [each.version, version]),
    );
  return [...new Map(pairs)].filter(([from, to]) => from !== to);
}

/** By package, from the root. */
function changelogsOf(project: Project, { edits }: CompletePlan): Map<string, string> {
  return new Map(
    edits.flatMap(({ changelogOf, path }) =>
      changelogOf ? [[changelogOf.name, pathsInRepository(project, path).at(-1)!]] : [],
    ),
  );
}
