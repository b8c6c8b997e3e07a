import { join, relative } from "node:path";
import type { Command, CommandStage } from "../../config/release-settings";
import type { Publisher } from "../../forge/writing/publisher";
import type { ForgeRelease } from "../../forge/writing/writer";
import { listRemote } from "../../git/push";
import { changedFiles, indexHolds, untrackedFiles } from "../../git/staging";
import { declarePackages } from "../../project/declared-packages";
import { gitPlaceOf, type Project } from "../../project/project";
import { groupBy } from "../../support/collections";
import { UserError } from "../../support/errors";
import { plural } from "../../support/text";
import { withProjectAt } from "../checkout";
import { commandsOf, runCommand } from "../commands";
import { remoteFor } from "../steps/remote";
import { announce } from "./announce";
import { type AssetPlace, assetsOf, findAssets } from "./assets";
import { membersOf, type NamedMember } from "./members";
import type { PublishOptions } from "./options";
import { dependenciesFirst, isPrivate } from "./order";
import { type CommandRun, dropNotes, hasRun, type Ledger, noteRun } from "./record";
import type { TaggedRelease } from "./tagged";

/** What happens to a release once it is pushed. None of it is undone, and none of it is done twice. */

export interface Publishing extends PublishOptions {
  readonly project: Project;
  readonly forge: Publisher | undefined;
  readonly signal?: AbortSignal;
  /** Whether this run has just pushed the tags. */
  readonly isPushed?: boolean;
  /** The number of the request that brought the release. */
  readonly pull?: number;
}

type Part = NamedMember & { readonly release: TaggedRelease };

/** Gives the address of each tag's release on the forge. */
export async function publishReleases(
  run: Publishing,
  releases: readonly TaggedRelease[],
): Promise<Map<string, string>> {
  const urls = new Map<string, string>();
  const ledger = await openLedger(run);
  for (const [commit, group] of groupBy(releases, (release) => release.commit)) {
    await inTaggedTree(run, commit, async (tree) => {
      for (const parts of await partsInOrder(tree, group)) {
        const url = await publishTag({ ...run, ledger }, tree, parts, group.length > 1);
        if (url !== undefined) urls.set(parts[0]!.release.tag, url);
      }
    });
  }
  if (run.comment && run.draft) run.project.host.report.info("A draft is not out, so nobody is told of it yet.");
  else if (run.comment) {
    await announce(
      run.forge!,
      releases.map((release) => ({ ...release, url: urls.get(release.tag)! })),
    );
  }
  return urls;
}

/** Refuses a pattern that matches nothing, unless a command that is still to run may make its files. */
export function checkAssets({ project, assets = [] }: Publishing, toCome: readonly CommandStage[]): void {
  if (toCome.every((stage) => commandsOf(project, stage).length === 0)) findAssets(assets, [placeIn(project, project)]);
}

/** The checkout itself where it holds just the tagged files, since it has what was installed and built. */
async function inTaggedTree(
  { project, assets = [] }: Publishing,
  commit: string,
  work: (tree: Project) => Promise<void>,
): Promise<void> {
  const place = gitPlaceOf(project);
  const hasCommands = commandsOf(project, "publish").length > 0;
  const isSeen = async (): Promise<boolean> => (await changedFiles(place)).size === 0 && indexHolds(place, commit);
  if ((!hasCommands && assets.length === 0) || (await isSeen())) return work(project);
  if (hasCommands)
    project.host.report.info("The checkout differs from the tag, so the publish commands get a fresh one of the tag.");
  return withProjectAt(project, commit, work);
}

async function openLedger({ project, signal }: Publishing): Promise<Ledger> {
  const place = { ...gitPlaceOf(project), signal };
  const remote = commandsOf(project, "publish").length > 0 ? await remoteFor(project) : undefined;
  const refs = remote === undefined ? undefined : await listRemote(place, remote);
  if (remote !== undefined && !refs) throw new UserError(`git could not ask ${remote} which commands have run`);
  return { project, place, remote, refs: new Set(refs?.keys()) };
}

/** For each tag, its packages. */
async function partsInOrder(tree: Project, releases: readonly TaggedRelease[]): Promise<Part[][]> {
  const parts: Part[] = [];
  for (const release of releases) {
    parts.push(...(await membersOf(tree, release.pkg, release.version)).map((member) => ({ ...member, release })));
  }
  const sorted = dependenciesFirst(parts);
  const tags = [...groupBy(sorted, ({ release }) => release.tag).values()];
  return tags.sort((a, b) => sorted.indexOf(a.at(-1)!) - sorted.indexOf(b.at(-1)!));
}

/** The commands come first, so that a release on the forge tells any clone that they have run. */
async function publishTag(
  run: Publishing & { readonly ledger: Ledger },
  tree: Project,
  parts: readonly Part[],
  hasSiblings: boolean,
): Promise<string | undefined> {
  const { project, forge } = run;
  const releases = [...new Set(parts.map(({ release }) => release))];
  const { tag, isPrerelease, isLatest, file } = releases[0]!;
  await forge?.requireTag(tag);
  const found = await forge?.findRelease(tag);
  await runCommands(run.ledger, tree, parts, found);
  if (!forge) return undefined;
  const own = parts.map(({ path }) => path);
  const folders = hasSiblings ? (await declarePackages(tree)).map(({ path }) => path) : [];
  const files = findAssets(run.assets ?? [], [placeIn(tree, project), placeIn(project, project)]);
  const wanted = { tag, notes: notesOf(releases), file, isPrerelease, isLatest, isDraft: run.draft ?? false };
  const { url } = await forge.release(wanted, assetsOf(files, own, folders), found);
  await dropNotes(
    run.ledger,
    parts.flatMap((part) => commandsOf(project, "publish").map((command) => runOf(part, command))),
  );
  return url;
}

async function runCommands(
  ledger: Ledger,
  tree: Project,
  parts: readonly Part[],
  found: ForgeRelease | undefined,
): Promise<void> {
  const commands = commandsOf(tree, "publish");
  const { report } = tree.host;
  if (commands.length === 0) return;
  if (found) return report.info(`${found.tag} has its release on the forge, so its publish commands do not run again.`);
  for (const part of parts.filter((each) => !isPrivate(each))) {
    const { path, name, release } = part;
    const left = commands.filter((command) => !hasRun(ledger, runOf(part, command)));
    if (left.length < commands.length) report.info(`What has run for ${name || release.tag} does not run again.`);
    const place = { cwd: join(tree.files.root, path), env: tree.host.env, signal: ledger.place.signal };
    if (left.length > 0) warnOfUntracked(tree, await untrackedFiles(place));
    for (const command of left) {
      await runCommand(tree, place, { stage: "publish", command, subject: { ...release, name } });
      await noteRun(ledger, runOf(part, command));
    }
  }
}

function runOf({ path: folder, release: { tag, commit } }: Part, { value: command }: Command): CommandRun {
  return { tag, commit, folder, command };
}

/** A job makes such files on purpose, so they are no reason for a fresh checkout. */
function warnOfUntracked({ host }: Project, [first, ...others]: readonly string[]): void {
  if (first === undefined) return;
  const more = others.length > 0 ? ` and ${plural(others.length, "other file")}` : "";
  host.report.warn({
    message: `the publish commands also see ${first}${more}, which git neither tracks nor ignores`,
    hint: "remove what must not be published",
  });
}

/** Packages that share a tag share its notes. */
function notesOf(releases: readonly Pick<TaggedRelease, "pkg" | "notes">[]): string {
  if (releases.length === 1) return releases[0]!.notes;
  return releases.map(({ pkg, notes }) => `## ${pkg.name}\n\n${notes}`.trimEnd()).join("\n\n");
}

function placeIn({ files }: Project, { host, files: own }: Project): AssetPlace {
  return { root: files.root, cwd: join(files.root, relative(own.root, host.cwd)) };
}
