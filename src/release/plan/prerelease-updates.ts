import type { Span } from "../../manifest/fields";
import type { Package } from "../../project/package";
import { parseVersion } from "../../version/version";
import type { Snapshot, Workspace } from "../snapshot";
import type { PlannedRelease } from "./model";
import { spansAtTag, stableTagBefore } from "./workspace";

/**
 * A stable release repeats the entries of its pre-releases. Those for updated dependencies have no commit to be read
 * from, so the ranges are compared with those of the last stable release.
 */
export function updatesOfPrereleases(
  { packages }: Snapshot,
  { manifests, members, files }: Workspace,
  releases: ReadonlyMap<Package, PlannedRelease>,
): { pkg: Package; name: string; version: string }[] {
  const newVersions = new Map([...releases.values()].map(({ pkg, version }) => [pkg.path, version]));
  const textOf = (spans: readonly Span[]): string => spans.map(({ value }) => value).join();
  return packages.flatMap((state) => {
    const { pkg } = state;
    const [release, stableTag] = [releases.get(pkg), stableTagBefore(state)];
    if (!release || stableTag === undefined || parseVersion(release.version)?.prerelease) return [];
    return (manifests.get(pkg.path) ?? []).flatMap(({ ecosystem, dependencies = [] }) =>
      dependencies.flatMap(({ name, kind, range }) => {
        const target = [...members].find(
          (member) => member.ecosystem === ecosystem && (member.id ?? member.name) === name,
        );
        const [file, version] = [files.get(range.file), target && (newVersions.get(target.folder) ?? target.version)];
        if (kind === "development" || !file || !version) return [];
        const before = textOf(spansAtTag(file, range, stableTag));
        return before === "" || before === textOf(range.find(file.onDisk.source()))
          ? []
          : { pkg, name: target!.name!, version };
      }),
    );
  });
}
