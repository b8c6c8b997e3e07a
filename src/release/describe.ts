import { sectionIn } from "../changelog";
import type { BumpLevel } from "../config/settings";
import type { Project } from "../project/project";
import { decodeStored } from "../support/encoding";
import type { FileEdit, PlannedRelease, ReleasePlan } from "./plan/model";
import { memberOf } from "./publish/members";
import { isPrivate, needsOf } from "./publish/order";
import { releaseFiles } from "./steps/files";

/** A plan as `release --json` prints it. Scripts read this, so every key but `url` is always there. */
export interface ReleaseSummary {
  readonly releases: readonly {
    /** Null for the whole repository. */
    readonly package: string | null;
    readonly previous: string | null;
    readonly version: string;
    readonly tag: string;
    readonly level: BumpLevel | null;
    /** Its section of the changelog, as `show` prints it. */
    readonly notes: string;
    /** Its folder from the root, which is `.`. */
    readonly path: string;
    readonly private: boolean;
    /** The released packages that it depends on. */
    readonly needs: readonly string[];
    /** The numbers of the issues that it closes. */
    readonly issues: readonly number[];
    /** Its page on the forge, once it is published. */
    readonly url?: string;
  }[];
  /** From the root. */
  readonly files: readonly string[];
}

interface ReleaseFacts extends Pick<PlannedRelease, "pkg" | "version" | "tag" | "issues"> {
  readonly previous: string | undefined;
  readonly level?: BumpLevel;
  readonly notes: string;
  readonly url?: string;
}

export async function describeRelease(project: Project, plan: ReleasePlan): Promise<ReleaseSummary> {
  const [notes, files] = [plannedSections(plan), await releaseFiles(project, plan.edits)];
  const facts = plan.releases.map((each, index) => ({
    ...each,
    previous: each.previous?.version,
    notes: notes[index]!,
  }));
  return { releases: await summariesOf(project, facts), files: files.flatMap(({ paths }) => paths.slice(-1)) };
}

export async function summariesOf(
  project: Project,
  releases: readonly ReleaseFacts[],
): Promise<ReleaseSummary["releases"]> {
  const members = await Promise.all(releases.map(({ pkg }) => memberOf(project, pkg)));
  return releases.map(({ pkg, previous, version, tag, level, notes, issues = [], url }, index) => ({
    package: pkg.isRepository ? null : pkg.name,
    previous: previous ?? null,
    version,
    tag,
    level: level ?? null,
    notes,
    path: pkg.path || ".",
    private: isPrivate(members[index]!),
    needs: needsOf(members[index]!, members).map(({ name }) => name),
    issues,
    ...(url !== undefined && { url }),
  }));
}

/** The section of each release in turn. Where a caller has changed a changelog's edit, it is read from that. */
export function plannedSections({ releases, edits }: ReleasePlan): string[] {
  const changed = new Map(
    edits.filter(({ shown, after }) => shown?.of !== after).map((edit) => [edit.changelogOf, edit]),
  );
  return releases.map(({ pkg, tag, section = "" }) =>
    changed.has(pkg) ? sectionIn(textsOf(changed.get(pkg)!).after, pkg, tag) : section,
  );
}

/** For showing an edit. */
export function textsOf({ file, before, after, shown }: FileEdit): { readonly before: string; readonly after: string } {
  const textOf = (bytes: Uint8Array | undefined): string =>
    bytes ? decodeStored(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), file).text : "";
  return shown?.of === after ? shown : { before: textOf(before), after: textOf(after) };
}
