import { join, relative } from "node:path";
import type { CommandStage } from "../../config/release-settings";
import type { Publisher } from "../../forge/writing/publisher";
import type { ForgeRelease } from "../../forge/writing/writer";
import { changedFiles, indexHolds } from "../../git/staging";
import { declarePackages } from "../../project/declared-packages";
import { gitPlaceOf, type Project } from "../../project/project";
import { groupBy } from "../../support/collections";
import { withProjectAt } from "../checkout";
import { commandsOf, runCommand } from "../commands";
import { announce } from "./announce";
import { type AssetPlace, assetsOf, findAssets } from "./assets";
import { membersOf, type NamedMember } from "./members";
import type { PublishOptions } from "./options";
import { dependenciesFirst, isPrivate } from "./order";
import { hasRun, noteRun } from "./record";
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
  for (const [commit, group] of groupBy(releases, (release) => release.commit)) {
    await inTaggedTree(run.project, commit, async (tree) => {
      for (const parts of await partsInOrder(tree, group)) {
        const url = await publishTag(run, tree, parts, group.length > 1);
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
async function inTaggedTree(project: Project, commit: string, work: (tree: Project) => Promise<void>): Promise<void> {
  const place = gitPlaceOf(project);
  const isSeen = async (): Promise<boolean> => (await changedFiles(place)).size === 0 && indexHolds(place, commit);
  if (commandsOf(project, "publish").length === 0 || (await isSeen())) return work(project);
  project.host.report.info("The checkout differs from the tag, so the publish commands get a fresh one of the tag.");
  return withProjectAt(project, commit, work);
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
  run: Publishing,
  tree: Project,
  parts: readonly Part[],
  hasSiblings: boolean,
): Promise<string | undefined> {
  const { project, forge } = run;
  const releases = [...new Set(parts.map(({ release }) => release))];
  const { tag, isPrerelease, isLatest, file } = releases[0]!;
  await forge?.requireTag(tag);
  const found = await forge?.findRelease(tag);
  await runCommands(run, tree, parts, found);
  if (!forge) return undefined;
  const own = parts.map(({ path }) => path);
  const folders = hasSiblings ? (await declarePackages(tree)).map(({ path }) => path) : [];
  const files = findAssets(run.assets ?? [], [placeIn(tree, project), placeIn(project, project)]);
  const wanted = { tag, notes: notesOf(releases), file, isPrerelease, isLatest, isDraft: run.draft ?? false };
  const { url } = await forge.release(wanted, assetsOf(files, own, folders), found);
  return url;
}

async function runCommands(
  { project, signal }: Publishing,
  tree: Project,
  parts: readonly Part[],
  found: ForgeRelease | undefined,
): Promise<void> {
  const commands = commandsOf(project, "publish");
  const { report } = project.host;
  if (found && commands.length > 0) {
    return report.info(`${found.tag} has its release on the forge, so its publish commands do not run again.`);
  }
  for (const { path, name, release } of parts.filter((part) => !isPrivate(part))) {
    for (const command of commands) {
      const step = { tag: release.tag, commit: release.commit, folder: path, command: command.value };
      if (hasRun(project, step)) {
        report.info(`${command.value} has already run for ${release.tag}.`);
        continue;
      }
      const place = { cwd: join(tree.files.root, path), env: tree.host.env, signal };
      await runCommand(tree, place, { stage: "publish", command, subject: { ...release, name } });
      noteRun(project, step);
    }
  }
}

/** Packages that share a tag share its notes. */
function notesOf(releases: readonly Pick<TaggedRelease, "pkg" | "notes">[]): string {
  if (releases.length === 1) return releases[0]!.notes;
  return releases.map(({ pkg, notes }) => `## ${pkg.name}\n\n${notes}`.trimEnd()).join("\n\n");
}

function placeIn({ files }: Project, { host, files: own }: Project): AssetPlace {
  return { root: files.root, cwd: join(files.root, relative(own.root, host.cwd)) };
}
