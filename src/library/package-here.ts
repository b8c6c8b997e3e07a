import { liesIn, type Package } from "../project/package";
import { listPackages } from "../project/packages";
import type { Project } from "../project/project";
import { UserError } from "../support/errors";

const PLAIN_VERSION = /^[vV]?\d/;

/**
 * The package that a run in its folder means, if it has versions of its own. Either way the choice is told, since the
 * same command at the root means the whole repository.
 */
export async function packageHere(project: Project): Promise<Package | undefined> {
  const { history, host } = project;
  if (history.prefix === "") return undefined;
  const around = (await listPackages(project)).filter(({ path }) => path !== "" && liesIn(history.prefix, path));
  const [pkg] = around.toSorted((a, b) => b.path.length - a.path.length);
  if (!pkg) return undefined;
  if (pkg.tags.some(({ name }) => !PLAIN_VERSION.test(name))) {
    host.report.info(`Taking the package ${pkg.name}, since this is its folder.`);
    return pkg;
  }
  if (pkg.tags.length > 0) {
    host.report.info(`Taking the whole repository, whose tags ${pkg.name} shares; --package takes it alone.`);
    return undefined;
  }
  throw new UserError(`this is the folder of ${pkg.name}, which has no release yet`, {
    hint: `say --package ${pkg.name}, or run the command at the root for the whole repository`,
  });
}
