import { type DetailedUpdate, type Project, updateChangelogs } from "../../index";
import { plural } from "../../support/text";
import type { Invocation } from "../arguments";
import { tuneEngine } from "../engine";
import { reportOmissions } from "../omissions";
import { namedFile } from "../place";
import { packagesOf, withProjectOf } from "../project";
import type { Terminal } from "../terminal";

const MOST_VERSIONS_NAMED = 3;

export function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  tuneEngine();
  return withProjectOf(invocation, terminal, (project) => runOn(project, invocation, terminal));
}

async function runOn(project: Project, { args, flags }: Invocation, terminal: Terminal): Promise<number> {
  const packages = await packagesOf(project, flags, args.length === 0 && !flags.backfill && !flags.regenerate);
  for (const pkg of packages) if (!pkg.updatesChangelog) terminal.info(`${pkg.name} keeps no changelog.`);
  const updates = await updateChangelogs(project, {
    file: args[0] && namedFile(flags, args[0], terminal.surroundings),
    packages: packages.filter((pkg) => pkg.updatesChangelog),
    check: flags.check,
    backfill: flags.backfill,
    regenerate: flags.regenerate,
    tag: flags.tag,
    bump: (flags.bump ?? flags.pre) !== undefined,
    pre: flags.pre,
    tagMessage: flags["with-tag-message"],
  });
  reportOmissions(
    updates.flatMap(({ omissions }) => omissions),
    terminal,
  );
  for (const update of updates) {
    if (!flags.check) for (const repair of update.repairs) terminal.info(repair);
    if (!update.isStale) terminal.okay(`${update.file} is up to date.`);
    else if (!flags.check) terminal.okay(summaryOf(update));
    else {
      terminal.print(
        await (await import("../difference")).differenceOf(update.file, update.texts.before, update.texts.after),
      );
      terminal.error({ message: `${update.file} is out of date`, hint: "run the same command without --check" });
    }
  }
  return Number(!!flags.check && updates.some(({ isStale }) => isStale));
}

function summaryOf({ file, isNew, added }: DetailedUpdate): string {
  const releases = added.length > MOST_VERSIONS_NAMED ? plural(added.length, "release") : added.join(", ");
  return `${isNew ? "Created" : "Updated"} ${file}${releases && ` with ${releases}`}.`;
}
