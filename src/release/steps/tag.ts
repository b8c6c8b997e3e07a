import type { Tag } from "../../git/history";
import { createTag, restoreRef } from "../../git/write";
import { gitPlaceOf, type Project } from "../../project/project";
import { UserError } from "../../support/errors";
import { ownCommit } from "./own-commit";
import { type Progress, scratchFile } from "./progress";
import { MEND_AND_RETRY, releasedCommit, type Step } from "./step";

/** Puts an annotated tag for each release on the release's commit. */
export const tag: Step = {
  name: "tag",
  describe: ({ progress }) => progress.tags.map(({ name }) => `Would make the tag ${name}.`),
  async run({ project, place, progress }) {
    for (const { name, message } of progress.tags) {
      if (!(await createTag(place, name, releasedCommit(progress), scratchFile(project, `${message}\n`))))
        throw new UserError(`git could not make the tag ${name}`, { hint: MEND_AND_RETRY });
    }
  },
  async undo(project, progress) {
    for (const { name, object } of await ownTags(project, progress))
      await restoreRef(gitPlaceOf(project), `refs/tags/${name}`, object!, undefined);
    return undefined;
  },
};

/** Someone else may have made a tag of the same name meanwhile. */
export async function ownTags(project: Project, progress: Progress): Promise<Tag[]> {
  const { history } = project;
  const commit = (await ownCommit(project, progress))?.id ?? progress.base;
  const words = (text = ""): string => text.replace(/\s+/g, "");
  const messages = new Map(progress.tags.map(({ name, message }) => [name, words(message)]));
  const tags = (await history.tags()).filter(({ name, target }) => messages.has(name) && target === commit);
  const annotations = await history.annotations(tags);
  return tags.filter(({ name }) => words(annotations.get(name)?.message) === messages.get(name));
}
