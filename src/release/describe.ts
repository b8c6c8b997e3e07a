import { sectionIn } from "../changelog";
import type { BumpLevel } from "../config/settings";
import type { Project } from "../project/project";
import { decodeStored } from "../support/encoding";
import type { FileEdit, ReleasePlan } from "./plan/model";
import { releaseFiles } from "./steps/files";

/** A plan as `release --json` prints it. Scripts read this, so every key is always there. */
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
  }[];
  /** From the root. */
  readonly files: readonly string[];
}

export async function describeRelease(project: Project, plan: ReleasePlan): Promise<ReleaseSummary> {
  const [notes, files] = [plannedSections(plan), await releaseFiles(project, plan.edits)];
  return {
    releases: plan.releases.map(({ pkg, previous, version, tag, level }, index) => ({
      package: pkg.isRepository ? null : pkg.name,
      previous: previous?.version ?? null,
      version,
      tag,
      level: level ?? null,
      notes: notes[index]!,
    })),
    files: files.flatMap(({ paths }) => paths.slice(-1)),
  };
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
