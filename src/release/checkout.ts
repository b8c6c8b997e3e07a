import { projectFiles } from "../config/files";
import { openHistory } from "../git/open";
import { withCheckoutOf } from "../git/trees";
import { gitPlaceOf, type Project } from "../project/project";

/** Gives `work` the project as it is in a commit, with the settings of this run, in a temporary checkout. */
export function withProjectAt<Result>(
  project: Project,
  commit: string,
  work: (there: Project) => Promise<Result>,
): Promise<Result> {
  return withCheckoutOf(gitPlaceOf(project), commit, async (cwd) => {
    const env = Object.entries(project.host.env).filter(([name]) => !/^GIT_(?:DIR|WORK_TREE|INDEX_FILE)$/.test(name));
    const host = { ...project.host, cwd, env: Object.fromEntries(env) };
    const history = await openHistory(host, "git");
    return work({ history, host, files: projectFiles(host, history), settings: project.settings });
  });
}
