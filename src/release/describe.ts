import { sectionIn } from "../changelog";
import type { BumpLevel } from "../config/settings";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { renderForFile } from "../render/render";
import { withoutReports } from "../support/host";
import { textsOf } from "./edit-texts";
import type { PlannedRelease, ReleasePlan } from "./plan";
import { releaseFiles } from "./preflight";
import { readChangelogs } from "./read-changelogs";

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
  const [notes, files] = await Promise.all([plannedSections(project, plan), releaseFiles(project, plan.edits)]);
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

/** The section of each release in turn. A package that keeps no changelog gets the one that it would have. */
export async function plannedSections(project: Project, plan: ReleasePlan): Promise<string[]> {
  const edits = new Map(plan.edits.map((edit) => [edit.changelogOf, edit]));
  const withoutFile = plan.releases.filter(({ pkg }) => !edits.has(pkg));
  const rendered = await renderedSections(project, plan, withoutFile);
  return plan.releases.map(({ pkg, tag }) => {
    const edit = edits.get(pkg);
    const text = edit ? textsOf(edit).after : rendered.get(pkg)!;
    return sectionIn(text, pkg, tag);
  });
}

async function renderedSections(
  project: Project,
  plan: ReleasePlan,
  releases: readonly PlannedRelease[],
): Promise<Map<Package, string>> {
  const texts = new Map<Package, string>();
  if (releases.length === 0) return texts;
  const quiet = { ...project, host: withoutReports(project.host) };
  const packages = releases.map(({ pkg }) => pkg);
  const changelogs = await readChangelogs(quiet, { releases: 0, bump: true }, packages, plan);
  for (const [index, pkg] of packages.entries()) {
    const { sections, footer } = await renderForFile(quiet, changelogs[index]!);
    texts.set(pkg, sections.map(({ text }) => text).join("") + footer);
  }
  return texts;
}
