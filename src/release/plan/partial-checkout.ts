import { posix } from "node:path";
import { CHANGESETS_FOLDER } from "../../changes/changesets/config";
import { isSameVersion } from "../../manifest/spelling";
import { type Notice, UserError } from "../../support/errors";
import { plural } from "../../support/text";
import type { HiddenFiles, Snapshot } from "../snapshot";
import type { FileEdit, PlannedRelease, ReleasePlan } from "./model";
import { coversAllMembers } from "./workspace";

const CHANGELOG = /^(?:docs?\/)?(?:change[-_]?log|changes|history|news|release[-_]?notes|releases)(?:\.\w+)?$/i;

/** A sparse checkout may hide a file that the release has to change. */
export function refusePartialCheckout(
  { releases, edits }: ReleasePlan,
  hidden: HiddenFiles,
  { towncrier }: Snapshot,
): void {
  if (hidden.paths.length === 0) return;
  const fragments = [...(towncrier?.values() ?? [])].flatMap(({ config }) =>
    config.sections.map(({ folder }) => folder),
  );
  const [file] = [
    ...hidden.paths.filter((path) => [CHANGESETS_FOLDER, ...fragments].includes(posix.dirname(path))),
    ...releases.flatMap((release) => neededManifests(release, hidden)),
    ...edits.flatMap((edit) => likelierChangelogs(edit, hidden)),
  ];
  if (file === undefined) return;
  throw new UserError("the release has to change this file, which the sparse checkout leaves out", {
    at: { file },
    hint: `run "git sparse-checkout add ${posix.dirname(file)}", or "git sparse-checkout disable"`,
  });
}

/** A release of all that is due cannot see the packages that are hidden. */
export function unseenPackages({ releases }: ReleasePlan, { manifests }: HiddenFiles): Notice[] {
  const unseen = manifests.filter(({ file, manifest }) => file === manifest.file && !manifest.isPrivate);
  if (unseen.length === 0 || releases.some(({ pkg }) => pkg.isRepository)) return [];
  const message = `the sparse checkout leaves out ${plural(unseen.length, "package")}, such as that in ${unseen[0]!.manifest.folder}, which may be due too`;
  return [{ message, hint: 'run "git sparse-checkout disable", and release again' }];
}

/** Those that have its version, or a range on it that the new version breaks. */
function neededManifests({ pkg, tag, previous, version }: PlannedRelease, { manifests }: HiddenFiles): string[] {
  return manifests.flatMap(({ file, manifest, source }) => {
    const isOwn = manifest.folder === pkg.path || coversAllMembers(pkg, tag);
    const hasVersion = isOwn && !!previous && isSameVersion(manifest.version ?? "", previous.version);
    const needsOld = manifest.dependencies?.some(
      ({ name, range, syntax }) =>
        name === pkg.name &&
        range.file === manifest.file &&
        range.find(source).some(({ value }) => !syntax.admits(value, version)),
    );
    return hasVersion || needsOld ? file : [];
  });
}

/** A changelog is not begun where the package seems to have one. */
function likelierChangelogs({ changelogOf: pkg, before }: FileEdit, { paths }: HiddenFiles): string[] {
  if (!pkg || before) return [];
  const folder = pkg.path === "" ? "" : `${pkg.path}/`;
  return paths.filter((path) => path.startsWith(folder) && CHANGELOG.test(path.slice(folder.length)));
}
