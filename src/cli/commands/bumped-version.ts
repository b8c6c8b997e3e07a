import type { Project } from "../../project/project";
import { readChangelogs, readNextTags } from "../../release/read-changelogs";
import type { Invocation } from "../arguments";
import { deliverData, newestVersion } from "../deliver";
import { packagesOf } from "../project";
import { selectionOf } from "../selection";
import type { Terminal } from "../terminal";

const NO_FACTS = { annotations: false, contributors: false, statistics: false, forge: undefined };

/** `--bumped-version`. Where nothing calls for a new version, the current one stands. */
export async function run(project: Project, invocation: Invocation, terminal: Terminal): Promise<number> {
  const { flags } = invocation;
  const [packages, selection] = await Promise.all([packagesOf(project, flags), selectionOf(invocation, project)]);
  const tags =
    flags.tag === undefined
      ? await readNextTags(project, packages, selection)
      : (await readChangelogs(project, { ...selection, needs: NO_FACTS }, packages)).map(newestVersion);
  const withNames = packages.length > 1 || flags.workspaces;
  const lines = packages.map(({ name }, index) => `${withNames ? `${name} ` : ""}${tags[index]}\n`);
  await deliverData(project, lines.join(""), flags, terminal);
  return 0;
}
