import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PRESETS } from "../../src/config/settings";
import { type Command, run } from "../lib/run";
import { pinnedNode } from "../lib/toolchain";
import type { Contender } from "./measure";
import { commitlint, conventionalChangelog, FLOOR, FLOOR_WITH_PATHS, gitCliff } from "./rivals";

export interface Bench {
  /** Our native executable. */
  readonly program: string;
  readonly scratch: string;
}

/** A history to measure on. */
export interface Subject {
  readonly label: string;
  readonly cwd: string;
}

const RACED = "2.12.0";

/** A clone that shares its objects, so that nothing is written into the source. */
export function subjectOf(source: string, { scratch }: Bench): Subject {
  const cwd = mkdtempSync(join(scratch, "clone-"));
  const git = (...args: string[]): string => run(["git", ...args], { cwd }).trim();
  git("clone", "--quiet", "--shared", "--no-checkout", source, ".");
  git("remote", "set-url", "origin", "https://github.com/example/example.git");
  const [commits, tags] = [Number(git("rev-list", "--count", "HEAD")), git("tag").split("\n").filter(Boolean).length];
  return { label: `${commits.toLocaleString("en")} commits, ${tags.toLocaleString("en")} tags`, cwd };
}

/** The file that git-cliff writes with `--init`, for both tools to read. */
function cliffConfig({ scratch }: Bench): string[] {
  const cwd = mkdtempSync(join(scratch, "config-"));
  run([...gitCliff(RACED), "--init"], { cwd });
  return ["--config", join(cwd, "cliff.toml")];
}

export function within({ cwd }: Subject, commands: Record<string, Command>): Contender[] {
  return Object.entries(commands).map(([name, command]) => ({ name, command, cwd }));
}

export function cliffJob(bench: Bench, subject: Subject, versions: readonly string[]): Contender[] {
  const config = cliffConfig(bench);
  const rivals = versions.map((version): [string, Command] => [
    `git-cliff ${version}`,
    [...gitCliff(version), ...config],
  ]);
  return within(subject, { "git-journal": [bench.program, ...config], ...Object.fromEntries(rivals) });
}

export function presetJob({ program }: Bench, subject: Subject): Contender[] {
  const presets = PRESETS.map((preset): [string, Command] => [
    `\`-a --preset ${preset}\``,
    [program, "-a", "--preset", preset],
  ]);
  return within(subject, {
    "the floor": FLOOR,
    "`-a`, no configuration": [program, "-a"],
    ...Object.fromEntries(presets),
    "conventional-changelog": conventionalChangelog(),
  });
}

export function plainJob({ program }: Bench, subject: Subject): Contender[] {
  return within(subject, {
    "`git log --name-only`": FLOOR_WITH_PATHS,
    "`-a --preset keepachangelog`": [program, "-a", "--preset", "keepachangelog"],
  });
}

/** Each folder under `packages/` is a package. */
export function workspaceJob({ program, scratch }: Bench, subject: Subject): Contender[] {
  const folders = run(["git", "ls-tree", "-d", "--name-only", "HEAD", "packages/"], { cwd: subject.cwd })
    .split("\n")
    .filter(Boolean);
  const entries = folders.map(
    (path) => `[[packages]]\nname = ${JSON.stringify(path.split("/")[1])}\npath = ${JSON.stringify(path)}\n`,
  );
  const config = join(scratch, "packages.toml");
  writeFileSync(config, `convention = "conventional"\n${entries.join("")}`);
  const whole: Command = [program, "-a", "--config", config];
  return folders.length === 0
    ? []
    : within(subject, {
        "`-a`": whole,
        [`\`-a --workspaces\`, ${folders.length} packages`]: [...whole, "--workspaces"],
      });
}

export function pathJob(bench: Bench, subject: Subject, glob: string): Contender[] {
  const flags = [...cliffConfig(bench), "--include-path", glob];
  // git-cliff keeps the paths of each commit in a cache in the repository; both start without one.
  const prepare = (): void => rmSync(join(subject.cwd, ".git", "git-cliff-core"), { recursive: true, force: true });
  const contenders = within(subject, {
    "git-journal": [bench.program, ...flags],
    [`git-cliff ${RACED}`]: [...gitCliff(RACED), ...flags],
  });
  return contenders.map((contender) => ({ ...contender, prepare }));
}

/** One command on histories of several sizes. */
export function sizeJob({ program }: Bench, subjects: readonly Subject[], ...args: string[]): Contender[] {
  return subjects.map(({ label, cwd }) => ({ name: label, command: [program, ...args], cwd }));
}

export function verifyJob({ program, scratch }: Bench): Contender[] {
  const cwd = mkdtempSync(join(scratch, "verify-"));
  run(["git", "init", "--quiet"], { cwd });
  writeFileSync(join(cwd, ".gitjournal.toml"), 'convention = "conventional"\n');
  const file = ".git/COMMIT_EDITMSG";
  writeFileSync(
    join(cwd, file),
    "fix(cart): round totals once\n\nThey were rounded for each line.\n\n# On branch main\n",
  );
  return within(
    { label: "", cwd },
    {
      "`git-journal verify`": [program, "verify", file],
      "`node -e 0`": [pinnedNode(), "-e", "0"],
      commitlint: commitlint(file),
    },
  );
}
