import { changesFromCommits } from "../../changes/from-commits";
import type { Release } from "../../history/model";
import type { RenderEnvironment } from "../../project/project";
import { wholeRepository } from "../../project/repository-package";
import { versionTags } from "../../version/series";
import type { PackageState, Snapshot } from "../snapshot";

/** For releases that were read from JSON. All that those know of tags is the one before the newest release. */
export function snapshotOfContext({ settings, host }: RenderEnvironment, unreleased: Release): Snapshot {
  const { previous: latest, commits } = unreleased;
  const tags = versionTags(latest ? [{ name: latest.version, target: latest.commitId, object: undefined }] : []);
  const state: PackageState = {
    pkg: wholeRepository(settings, []),
    changes: changesFromCommits(unreleased, settings.bump),
    commits,
    latest,
    tags,
    movedTags: [],
    foreignTags: [],
    base: tags[0],
    highest: tags[0],
    manifestVersions: [],
  };
  return { settings, now: host.now, isRelease: false, tags, packages: [state] };
}
