import { objectOf, restoreRef, setRef } from "../../git/write";
import { gitPlaceOf, type Project } from "../../project/project";
import { floatingTagsOf } from "../floating-tags";
import { saveProgress } from "./progress";
import { releasedCommit, type Run, type Step } from "./step";

/** Moves the tags such as `v2` to the release. They are bare, so that `git describe` still names the release. */
export const float: Step = {
  name: "floating tags",
  describe: async (run) => (await namesIn(run)).map((name) => `Would move the tag ${name}.`),
  async run(run) {
    const { project, place } = run;
    const names = await namesIn(run);
    if (names.length === 0) return;
    const olds = await Promise.all(names.map((name) => objectOf(place, `refs/tags/${name}`)));
    run.progress = { ...run.progress, floating: names.map((name, index) => ({ name, before: olds[index] })) };
    saveProgress(project, run.progress);
    for (const name of names) await setRef(place, `refs/tags/${name}`, releasedCommit(run.progress));
  },
  async undo(project, progress) {
    const [place, commit] = [gitPlaceOf(project), releasedCommit(progress)];
    for (const { name, before } of progress.floating ?? []) {
      const ref = `refs/tags/${name}`;
      if ((await objectOf(place, ref)) === commit) await restoreRef(place, ref, commit, before);
    }
    return undefined;
  },
};

/** Those that follow these tags, given the tags of this clone and any others. */
export async function floatingTags(
  { history, settings }: Project,
  tags: readonly string[],
  others: Iterable<string> = [],
): Promise<string[]> {
  const kinds = settings.release?.floatingTags ?? [];
  if (kinds.length === 0) return [];
  const existing = [...(await history.tags()).map(({ name }) => name), ...others];
  return tags.flatMap((tag) => floatingTagsOf(tag, kinds, existing));
}

function namesIn({ project, progress, remoteTags }: Run): Promise<string[]> {
  return floatingTags(
    project,
    progress.tags.map(({ name }) => name),
    remoteTags,
  );
}
