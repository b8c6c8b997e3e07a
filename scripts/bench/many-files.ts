import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Bench } from "./jobs";
import type { Contender } from "./measure";
import { numbers, repositoryOf, Stream } from "./stream";

const FILES = 50_000;
const MODULES = 100;
const COMMITS_PER_RELEASE = 50;
const FILES_PER_COMMIT = 100;

/** What learning from the last releases adds. A tenth of the files change in each, and every module has a version line. */
export function followJob({ program, scratch }: Bench): Contender[] {
  const sources = (ids: readonly number[], state: string): Record<string, string> =>
    Object.fromEntries(
      ids.map((id) => [
        `m${id % MODULES}/d${id % 1000}/f${id}.c`,
        `/* ${state} */\n${`int f${id}(void);\n`.repeat(50)}`,
      ]),
    );
  const versions = (version: string): Record<string, string> =>
    Object.fromEntries(numbers(MODULES).map((id) => [`m${id - 1}/about.h`, `#define VERSION "${version}"\n`]));
  const stream = new Stream();
  stream.commit("feat: start", { ...sources(numbers(FILES), "new"), ...versions("1.0.0") });
  stream.tag("v1.0.0");
  let changed = 0;
  for (const minor of numbers(4)) {
    for (const id of numbers(COMMITS_PER_RELEASE)) {
      const ids = numbers(FILES_PER_COMMIT).map(() => ++changed);
      stream.commit(`feat: change ${id}`, sources(ids, "changed"));
    }
    if (minor === 4) break;
    stream.commit(`Release 1.${minor}.0`, versions(`1.${minor}.0`));
    stream.tag(`v1.${minor}.0`);
  }
  const cwd = repositoryOf(stream, scratch);
  return [false, true].map((follow) => {
    const config = join(scratch, `follow-${follow}.toml`);
    writeFileSync(config, `convention = "conventional"\n[release]\nfollow = ${follow}\n`);
    return {
      name: `\`follow = ${follow}\``,
      command: [program, "release", "auto", "--dry-run", "--config", config],
      cwd,
    };
  });
}
