import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { readChangelogSources } from "../../changelog";
import { indexEntries } from "../../git/staging";
import { messageRules } from "../../hooks/rules";
import { manifestFiles, manifestsIn, normalizeFolder } from "../../manifest";
import { lockFilesOf } from "../../manifest/edits";
import { manifestBytes } from "../../manifest/files";
import { usualGrammar } from "../../project/detect-convention";
import { isFixture, type Package } from "../../project/package";
import { gitPlaceOf, type Project } from "../../project/project";
import { unlessUserError } from "../../support/errors";
import { withoutSuffix } from "../../version/series";
import type { PlannedRelease, PlanOptions } from "../plan/model";
import type { Checkout, HiddenFiles, PackageState, Snapshot, Workspace } from "../snapshot";
import { withoutAddingCommits, withToolsChangelog } from "./change-files";
import { hasMessageRules, readFollowed } from "./followed";
import { withMovedTags } from "./placed-tags";

/** For the packages that are released. */
export async function readCheckout(
  project: Project,
  states: readonly PackageState[],
  snapshot: Snapshot & { readonly releases: readonly PlannedRelease[] },
  options: Pick<PlanOptions, "noChangelog">,
): Promise<Checkout> {
  const { history, settings } = project;
  const { workspace } = snapshot;
  const readyOf = new Map(snapshot.releases.map(({ pkg, ready }) => [pkg, ready]));
  const packages = states.map(({ pkg, movedTags }) =>
    withToolsChangelog(withPlainVersions(withMovedTags(pkg, movedTags)), readyOf.get(pkg)?.changelog, snapshot),
  );
  const hidden = await readHiddenFiles(project, workspace);
  const noChangelog = options.noChangelog || settings.release?.changelog === false;
  const sources = await readChangelogSources(withoutAddingCommits(project, snapshot), packages, {
    isRelease: true,
    noChangelog,
  });
  return {
    changelogs: new Map(states.map(({ pkg }, index) => [pkg, sources[index]!])),
    wording: {
      rules: await messageRules(settings),
      usualGrammar: await usualGrammar(history),
      branch: await history.currentBranch(),
      hasOwnRules: await hasMessageRules(project),
    },
    hidden,
    ...(await readFollowed(project, states, workspace, hidden.paths)),
  };
}

/** A changelog's titles do not have what follows the version in a tag. */
function withPlainVersions(pkg: Package): Package {
  const suffix = pkg.rules?.tagSuffix;
  return suffix ? { ...pkg, tags: pkg.tags.map((tag) => ({ ...tag, name: withoutSuffix(tag.name, suffix) })) } : pkg;
}

async function readHiddenFiles(project: Project, workspace: Workspace | undefined): Promise<HiddenFiles> {
  const { history, files } = project;
  const isSparse = /^(?:true|yes|on|1)$/i.test((await history.config()).get("core.sparsecheckout") ?? "");
  const entries = isSparse ? [...(await indexEntries(gitPlaceOf(project)))] : [];
  const paths = entries.flatMap(([path, { isOverlooked }]) =>
    isOverlooked && !existsSync(join(files.root, path)) ? path : [],
  );
  const hidden = new Set(paths);
  const whole = manifestFiles(files, (path) =>
    hidden.has(path) ? history.committedFile(path) : manifestBytes(files, path),
  );
  const folders = new Set([
    ...(workspace?.manifests.keys() ?? []),
    ...paths.map((path) => normalizeFolder(posix.dirname(path))),
  ]);
  const manifests: HiddenFiles["manifests"][number][] = [];
  for (const folder of workspace && paths.length > 0 ? [...folders].filter((each) => !isFixture(each)) : []) {
    for (const manifest of (await manifestsIn(whole, folder).catch(unlessUserError)) ?? []) {
      const own = [manifest.file, manifest.versionField?.file, ...lockFilesOf(manifest).map(({ file }) => file)];
      const file = own.find((each) => each !== undefined && hidden.has(each));
      if (file !== undefined) manifests.push({ file, manifest, source: (await whole.read(manifest.file))! });
    }
  }
  return { paths, manifests };
}
