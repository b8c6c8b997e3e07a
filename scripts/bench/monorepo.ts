import { run } from "../lib/run";
import { randomBelow } from "./history";
import type { Bench } from "./jobs";
import type { Contender } from "./measure";
import { changesetVersion } from "./rivals";
import { numbers, repositoryOf, Stream } from "./stream";

const PACKAGES = 200;
const COMMITS_PER_ROUND = 600;

interface Member {
  readonly name: string;
  readonly dependency: Member | undefined;
  /** The sections of its changelog, one for each release, the newest first. */
  readonly sections: string[];
  unreleased: string[];
}

/** An npm workspace in which each round of fixes but the last ends with a release of the packages that they changed. */
function writeMonorepo(stream: Stream, commits: number, seed: number): Member[] {
  const below = randomBelow(seed);
  const members: Member[] = [];
  for (const id of numbers(PACKAGES)) {
    members.push({ name: `p${id}`, dependency: members[below(id)], sections: [], unreleased: [] });
  }
  stream.commit("chore: start", {
    "package.json": '{ "name": "root", "private": true, "workspaces": ["packages/*"] }\n',
    // Changesets tells the kind of a workspace by its lock file.
    "package-lock.json": '{ "lockfileVersion": 3, "packages": {} }\n',
    ...Object.fromEntries(members.flatMap(filesOf)),
  });
  for (const id of numbers(commits)) {
    const member = members[below(PACKAGES)]!;
    member.unreleased.push(`handle case ${id}`);
    stream.commit(`fix: handle case ${id}`, { [`packages/${member.name}/index.js`]: String(id) });
    if (id % COMMITS_PER_ROUND === 0 && id < commits) release(stream, members);
  }
  return members;
}

function release(stream: Stream, members: readonly Member[]): void {
  const changed = members.filter(({ unreleased }) => unreleased.length > 0);
  for (const member of changed) {
    const entries = member.unreleased.map((summary) => `- ${summary}\n`).join("");
    member.sections.unshift(`\n## [1.0.${member.sections.length + 1}] - 2014-05-13\n\n### Fixed\n\n${entries}`);
    member.unreleased = [];
  }
  stream.commit("chore(release): publish", Object.fromEntries(changed.flatMap(filesOf)));
  for (const member of changed) stream.tag(`${member.name}@${versionOf(member)}`);
}

function versionOf({ sections }: Member): string {
  return `1.0.${sections.length}`;
}

function filesOf(member: Member): [path: string, content: string][] {
  const { name, dependency, sections } = member;
  const dependencies = dependency && { [dependency.name]: `^${versionOf(dependency)}` };
  return [
    [
      `packages/${name}/package.json`,
      `${JSON.stringify({ name, version: versionOf(member), dependencies }, null, 2)}\n`,
    ],
    [`packages/${name}/CHANGELOG.md`, `# Changelog\n${sections.join("")}`],
  ];
}

/** Changesets gets a file for each unreleased commit. For one that is not committed, it would search the whole history. */
function changesetsContender(stream: Stream, members: readonly Member[], scratch: string): Contender {
  const changesets = members.flatMap(({ name, unreleased }) =>
    unreleased.map((summary, index) => [
      `.changeset/${name}-${index}.md`,
      `---\n"${name}": patch\n---\n\n${summary}\n`,
    ]),
  );
  stream.commit("chore: add changesets", {
    ".changeset/config.json": '{ "baseBranch": "main" }',
    ...Object.fromEntries(changesets),
  });
  const cwd = repositoryOf(stream, scratch);
  const prepare = (): void => void run(["git", "reset", "--quiet", "--hard"], { cwd });
  return { name: "`changeset version`", command: changesetVersion(), cwd, prepare };
}

export function monorepoJob({ program, scratch }: Bench, commits: number, seed: number): Contender[] {
  const stream = new Stream();
  const members = writeMonorepo(stream, commits, seed);
  const cwd = repositoryOf(stream, scratch);
  const { name } = members.findLast(({ unreleased }) => unreleased.length > 0)!;
  const dryRun = [program, "release", "auto", "--dry-run"] as const;
  return [
    { name: "One package", command: [...dryRun, "--package", name], cwd },
    { name: `All ${PACKAGES}`, command: [...dryRun, "--workspaces"], cwd },
    changesetsContender(stream, members, scratch),
  ];
}
