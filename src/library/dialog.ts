import { listPackages } from "../project/packages";
import type { Package } from "../project/package";
import type { Project } from "../project/project";
import { planRelease } from "../release";
import { plannedSections } from "../release/describe";
import { askForNotes, editChangelogs, type EditorOptions } from "../release/editor";
import { planFromSnapshot } from "../release/plan";
import type { CompletePlan, PlannedRelease, PlanOptions, ReleaseRequest } from "../release/plan/model";
import { releaseNames } from "../release/plan/new-tag";
import { readSnapshot } from "../release/read";
import type { Snapshot } from "../release/snapshot";
import { unlessUserError, UserError } from "../support/errors";
import { nameInPrefix, versionTags } from "../version/series";

/** The questions of a release by hand. An answer that cancels is thrown. */
export interface ReleaseDialog {
  /** Gives the names of one or more. */
  packages(
    choices: readonly { readonly name: string; readonly next: string | undefined }[],
  ): Promise<readonly string[]>;
  /** Gives one of the choices, of which the first is the suggestion, or any other version. */
  version(question: VersionQuestion): Promise<string>;
  /** `entries` are given when they have changed since they were shown. */
  confirm(question: { names: readonly string[]; entries?: string; edits: readonly Edit[] }): Promise<"release" | Edit>;
}

type Edit = "entries" | "notes";

export interface VersionQuestion {
  /** Absent for the whole repository. */
  readonly name: string | undefined;
  readonly previous: string | undefined;
  readonly entries: string;
  readonly choices: readonly { readonly version: string; readonly reason: string }[];
}

const ALTERNATIVES: readonly (readonly [string, ReleaseRequest])[] = [
  ["stable", { version: "stable" }],
  ["patch", { version: "patch" }],
  ["minor", { version: "minor" }],
  ["major", { version: "major" }],
  ["pre-release", { version: "auto", pre: "beta" }],
];

/** Asks for the packages where they have versions of their own, and for each one's version. */
export async function askForRequest(
  project: Project,
  dialog: ReleaseDialog,
  given: PlanOptions & { readonly packages: readonly Package[] },
  picksPackages: boolean,
): Promise<PlanOptions> {
  const packages = (picksPackages && (await askForPackages(project, dialog, given))) || given.packages;
  const snapshot = await readSnapshot(project, packages, { isRelease: true, noManifests: given.noManifests });
  const versions = new Map<string, string>();
  const request = { ...given, packages, onlyDue: false, versions };
  // A package that was chosen is released, also if nothing calls for that.
  const idle = planFromSnapshot(snapshot, request).unchanged.flatMap(({ pkg }) => (packages.includes(pkg) ? pkg : []));
  for (const pkg of idle) versions.set(pkg.name, alone(snapshot, pkg, { version: "patch", pre: given.pre })!.version);
  let plan = await planRelease(project, request);
  const settled = new Set<string>();
  for (const pkg of packages) {
    const index = plan.releases.findIndex((release) => release.pkg === pkg);
    const { previous, version, tag, reason } = plan.releases[index]!;
    if (settled.has(tag)) continue;
    const suggestion = { version, reason: idle.includes(pkg) ? "nothing calls for a release" : reason };
    const question = {
      ...{ name: pkg.isRepository ? undefined : pkg.name, previous: previous?.version },
      entries: plannedSections(plan)[index]!,
      choices: choicesFor(snapshot, pkg, suggestion),
    };
    const sharing = plan.releases.filter((release) => release.tag === tag).map((release) => release.pkg.name);
    for (let answer; (answer = await dialog.version(question)) !== version;) {
      const tried = new Map([...versions, ...sharing.map((name) => [name, answer] as const)]);
      const changed = await planIfValid(project, { ...request, versions: tried }, () =>
        alone(snapshot, pkg, { version: answer }),
      );
      if (!changed) continue;
      for (const name of sharing) versions.set(name, answer);
      plan = changed;
      break;
    }
    settled.add(plan.releases.find((release) => release.pkg === pkg)!.tag);
  }
  return request;
}

/** Gives the plan with all that the person has edited, once they say yes. */
export async function askToRelease(
  project: Project,
  dialog: ReleaseDialog,
  first: { readonly plan: CompletePlan; readonly request: PlanOptions },
  editor: EditorOptions,
): Promise<CompletePlan> {
  let { plan } = first;
  let edits: Edit[] = [];
  if (editor.hasTerminal || project.host.env.GIT_EDITOR) {
    edits = plan.edits.some(({ changelogOf }) => changelogOf) ? ["entries", "notes"] : ["notes"];
  }
  for (let entries: string | undefined; ; entries = plannedSections(plan).join("\n\n")) {
    const answer = await dialog.confirm({ names: releaseNames(plan), entries, edits });
    if (answer === "release") {
      const [before, now] = [plannedSections(first.plan), plannedSections(plan)];
      const lost = plan.releases.find((_, index) => before[index] !== "" && now[index] === "");
      if (!lost) return plan;
      project.host.report.warn({
        message: `the changelog no longer has entries under ${lost.version}`,
        hint: "edit it again and keep that title; for another version, start again and pick it",
      });
    } else if (answer === "notes") {
      plan = await planRelease(project, { ...first.request, notes: await askForNotes(project, plan, editor) });
    } else {
      plan = await editChangelogs(project, plan, editor);
      // New notes would need a new plan, which would lose these edits.
      edits = ["entries"];
    }
  }
}

async function askForPackages(
  project: Project,
  dialog: ReleaseDialog,
  request: PlanOptions,
): Promise<Package[] | undefined> {
  const whole = request.packages?.[0]?.isRepository;
  const packages = whole ? await listPackages(project) : request.packages!;
  const hasOwnTags = ({ tags }: Package): boolean =>
    versionTags(tags).some(({ version }) => nameInPrefix(version) !== "");
  if (packages.length < 2 || (whole && !packages.some(hasOwnTags))) return undefined;
  const snapshot = await readSnapshot(project, packages, { isRelease: true, noManifests: request.noManifests });
  const { releases } = planFromSnapshot(snapshot, { ...request, onlyDue: true });
  const nextOf = new Map(releases.map(({ pkg, version }) => [pkg, version]));
  const names = await dialog.packages(packages.map((pkg) => ({ name: pkg.name, next: nextOf.get(pkg) })));
  return packages.filter(({ name }) => names.includes(name));
}

function choicesFor(
  snapshot: Snapshot,
  pkg: Package,
  first: VersionQuestion["choices"][number],
): VersionQuestion["choices"] {
  const others = ALTERNATIVES.flatMap(([reason, request]) => {
    try {
      const release = alone(snapshot, pkg, request);
      return release ? { version: release.version, reason } : [];
    } catch (error) {
      return unlessUserError(error) ?? [];
    }
  });
  return [first, ...others].filter(
    ({ version }, index, all) => all.findIndex((each) => each.version === version) === index,
  );
}

function alone(snapshot: Snapshot, pkg: Package, request: ReleaseRequest): PlannedRelease | undefined {
  return planFromSnapshot({ ...snapshot, packages: snapshot.packages.filter((state) => state.pkg === pkg) }, request)
    .releases[0];
}

/** What is wrong with an answer is a warning, and the question comes again. */
async function planIfValid(
  project: Project,
  request: PlanOptions,
  check: () => unknown,
): Promise<CompletePlan | undefined> {
  try {
    check();
    return await planRelease(project, request);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return void project.host.report.warn(error);
  }
}
