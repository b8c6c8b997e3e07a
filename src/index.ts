import { updatedBytes } from "./changelog";
import { loadHookContext } from "./hooks/rules";
import { verifyMessage as verifyMessageFile } from "./hooks/verify";
import type { Fault } from "./message/fault";
import type { Package } from "./project/package";
import { loadProject, type Project, type ProjectOptions } from "./project/project";
import { planUpdates, updateChangelogs as saveUpdates } from "./release/update";
import { decodeStored } from "./support/encoding";
import { createHost, type Environment, type Host, NO_REPORTS, type Reporter } from "./support/host";

export { readReleaseNotes } from "./changelog/show";
export { verifyRange } from "./hooks/verify-range";
export { parseMessage } from "./message/parse";
export { findPackages } from "./project/packages";
export { applyRelease } from "./release/steps/apply";
export { describeRelease } from "./release/describe";
export { planRelease } from "./release";
export { readChangelog } from "./release/read-changelogs";
export { recoverRelease } from "./release/steps/recover";
export { renderChangelog } from "./render/render";
export { UserError } from "./support/errors";

export type { NotesOptions } from "./changelog/show";
export type { Preset, Settings } from "./config/settings";
export type { RawCommit, Tag } from "./git/history";
export type { Change, Changelog, Omission, Release } from "./history/model";
export type { Selection } from "./history/selection";
export type { RangeResult } from "./hooks/verify-range";
export type { Fault } from "./message/fault";
export type { Footer, Grammar, Message } from "./message/model";
export type { Package } from "./project/package";
export type { Project } from "./project/project";
export type { AppliedRelease } from "./release/steps/apply";
export type { ApplyOptions } from "./release/steps/options";
export type { ReleaseSummary } from "./release/describe";
export type { CompletePlan, FileEdit, PlannedRelease, ReleasePlan } from "./release/plan/model";
export type { PlanOptions } from "./release/plan/model";
export type { Location, Notice } from "./support/errors";
export type { Reporter } from "./support/host";

export interface OpenOptions extends ProjectOptions {
  /** Any folder of the repository. The default is the current one. */
  readonly cwd?: string;
  readonly env?: Environment;
  /** As `--untrusted`. */
  readonly untrusted?: boolean;
  /** Warnings and status lines go here. By default they go nowhere. */
  readonly report?: Partial<Reporter>;
}

export interface VerifyOptions extends Pick<OpenOptions, "cwd" | "env" | "untrusted" | "report"> {
  /** A configuration file to use in place of the one that would be found. */
  readonly config?: string;
}

export interface UpdateOptions {
  /** From the current folder. The default is the changelog of the repository, or of each package. */
  readonly file?: string;
  /** The default is the whole repository. */
  readonly packages?: readonly Package[];
  /** Makes the unreleased changes a release of this name, or of the next version. */
  readonly tag?: string;
  readonly bump?: boolean;
  /** With `bump`, the name of a pre-release. */
  readonly pre?: string;
  readonly tagMessage?: string;
  /** Also adds the releases that are older than the file's newest. */
  readonly backfill?: boolean;
  /** Rebuilds the whole file, dropping what was written by hand. */
  readonly regenerate?: boolean;
  /** Writes nothing. */
  readonly check?: boolean;
}

export interface ChangelogUpdate {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
  /** Whether the file had another text. */
  readonly isStale: boolean;
  /** The versions that get a section, the newest first. */
  readonly added: readonly string[];
}

/** Finds a repository and reads its configuration. */
export async function openProject(options: OpenOptions = {}): Promise<Project> {
  return loadProject(hostOf(options), options);
}

/** Adds to each changelog what it lacks, as `update` does. */
export async function updateChangelogs(project: Project, options: UpdateOptions = {}): Promise<ChangelogUpdate[]> {
  const updates = await (options.check ? planUpdates : saveUpdates)(project, options);
  return updates.map((update) => {
    const { path, file, old, isStale, added } = update;
    return { path, text: old ? decodeStored(updatedBytes(update), file).text : update.text, isStale, added };
  });
}

/** The faults of a commit message, as `verify -` finds them. It reads no history, and needs no repository. */
export async function verifyMessage(message: string, options: VerifyOptions = {}): Promise<readonly Fault[]> {
  const context = await loadHookContext(hostOf(options), options.config);
  const { faults } = await verifyMessageFile(context, {
    file: "<message>",
    path: undefined,
    bytes: Buffer.from(message),
  });
  return faults;
}

function hostOf({ cwd = ".", env = process.env, report, untrusted }: Omit<VerifyOptions, "config">): Host {
  return createHost(cwd, env, { ...NO_REPORTS, ...report }, untrusted);
}
