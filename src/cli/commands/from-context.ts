import { resolve } from "node:path";
import { withNewestNamed } from "../../actions/naming";
import { loadStage } from "../../actions/project";
import { readContext } from "../../config/context";
import { requireSource, SIZE_LIMITS } from "../../support/read-file";
import type { Invocation } from "../arguments";
import { deliver } from "../deliver";
import { namedFile } from "../folder";
import { hostOf, projectOptionsOf } from "../project";
import { namingOf } from "../selection";
import type { Terminal } from "../terminal";

const STDIN = 0;

/** `--from-context`: renders releases from JSON, with or without a repository. */
export async function run({ flags }: Invocation, terminal: Terminal, file: string): Promise<number> {
  const host = hostOf(flags, terminal);
  const stage = await loadStage(host, await projectOptionsOf(flags, host));
  terminal.settings = stage.settings.terminal;
  const [place, name] = file === "-" ? [STDIN, "standard input"] : [resolve(host.cwd, namedFile(flags, file)), file];
  const given = readContext(requireSource(place, SIZE_LIMITS.document, "context", name), stage.settings.grammar);
  const releases = withNewestNamed(given, stage, namingOf(flags, stage), undefined);
  await deliver(stage, [{ releases, package: undefined, origin: stage.origin }], flags, terminal);
  return 0;
}
