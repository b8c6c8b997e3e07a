import { posix } from "node:path";
import type { CommandStage } from "../../config/release-settings";
import { readVersionScripts } from "../../manifest/npm/scripts";
import type { Project } from "../../project/project";
import { compileGlob } from "../../regex/glob";
import { UserError } from "../../support/errors";
import { commandsOf, describeCommands, runCommand } from "../commands";
import { plannedSections } from "../describe";
import { memberOf } from "../publish/members";
import type { Run, Step } from "./step";

/** Refuses a release from another branch than the project's own, and runs its `check` commands. */
export const check: Step = {
  name: "check",
  async check({ project, plan }) {
    await refuseOtherBranch(project);
    for (const { pkg } of plan.releases) await warnOfNpmScripts(project, pkg.path);
  },
  describe: ({ project }) => describeCommands(project, "check"),
  run: (run) => runAtRoot(run, "check"),
};

export async function refuseOtherBranch({ history, settings }: Project): Promise<void> {
  const { value: patterns, at } = settings.release?.branches ?? {};
  if (!patterns) return;
  const branch = await history.currentBranch();
  if (branch !== undefined && patterns.some((pattern) => compileGlob(pattern)(branch))) return;
  const here = branch === undefined ? "HEAD is detached" : `this is ${branch}`;
  throw new UserError(`releases are made only from ${patterns.join(", ")}, and ${here}`, {
    at,
    hint: 'switch to such a branch, or add this one to "branches"',
  });
}

/** Once for the whole release. Of several packages, the variables are those of the first. */
export async function runAtRoot({ project, place, plan }: Run, stage: CommandStage): Promise<void> {
  const commands = commandsOf(project, stage);
  if (commands.length === 0) return;
  const { pkg, version, previous, tag } = plan.releases[0]!;
  const { name } = await memberOf(project, pkg);
  const subject = { name, version, previous: previous?.version, tag, notes: plannedSections(plan)[0]! };
  for (const command of commands) await runCommand(project, place, { stage, command, subject });
}

/** Whoever comes from `npm version` expects these to run. */
async function warnOfNpmScripts({ files, settings, host }: Project, folder: string): Promise<void> {
  const scripts = await readVersionScripts(files, folder);
  const lines = Object.values(settings.release?.commands ?? {}).flatMap((list) => list.map(({ value }) => value));
  for (const { name, text, stage, command } of scripts) {
    if (lines.some((line) => line.includes(text) || new RegExp(`\\brun\\b.* ${name}(?!\\S)`).test(line))) continue;
    host.report.warn({
      message: `npm's "${name}" script is not run`,
      at: { file: files.name(posix.join(folder, "package.json")) },
      hint: `to run it, add ${stage} = ["${command}"] to [release.commands] in .gitjournal.toml`,
    });
  }
}
