import { run } from "../lib/run";
import type { Bench } from "./jobs";
import type { Contender } from "./measure";
import { numbers, repositoryOf, Stream } from "./stream";

/** Histories that grow in one dimension each, to show that no cost grows faster than it. */

export interface Shape {
  readonly name: string;
  readonly size: number;
  readonly args: readonly string[];
  write(stream: Stream, size: number): void;
}

function workspace(size: number, fieldsOf: (id: number) => object): Record<string, string> {
  const manifests = numbers(size).map((id) => [
    `packages/p${id}/package.json`,
    JSON.stringify({ name: `p${id}`, ...fieldsOf(id) }),
  ]);
  return { "package.json": '{"workspaces":["packages/*"]}', ...Object.fromEntries(manifests) };
}

function changelog(size: number): string {
  const sections = numbers(size).map((id) => `\n## 1.0.${id} (2014-05-13)\n\n* change ${id}\n`);
  return `# Changelog\n${sections.reverse().join("")}`;
}

export const SHAPES: readonly Shape[] = [
  {
    name: "packages",
    size: 100,
    args: ["--workspaces", "--bumped-version"],
    write(stream, size) {
      stream.commit(
        "chore: start",
        workspace(size, () => ({})),
      );
      for (const round of numbers(3)) {
        for (const id of numbers(size)) {
          stream.commit(`fix: change ${round}`, { [`packages/p${id}/index.js`]: String(round) });
          stream.tag(`p${id}@1.0.${round}`);
        }
      }
    },
  },
  {
    name: "tags",
    size: 1000,
    args: ["-a"],
    write(stream, size) {
      for (const id of numbers(size)) {
        stream.commit(`fix: change ${id}`);
        // Versions that fall are the hardest to put in order.
        stream.tag(`v1.0.${size - id}`);
      }
    },
  },
  {
    name: "reverted merges",
    size: 400,
    args: ["-a"],
    write(stream, size) {
      stream.commit("feat: start");
      for (const id of numbers(size)) {
        const summary = `Merge pull request #${id} from author/branch`;
        stream.commit(summary, {}, stream.beside(`feat: change ${id}`));
        stream.commit(`Revert "${summary}"`);
      }
    },
  },
  {
    name: "cherry-picks",
    size: 1000,
    args: ["-a"],
    write(stream, size) {
      const start = stream.commit("feat: start");
      const originals = numbers(size).map((id) => stream.commit(`fix: change ${id}`));
      const main = stream.tip;
      stream.tip = start;
      originals.forEach((mark, index) => (stream.tip = stream.beside(`fix: change ${index + 1}`, {}, undefined, mark)));
      stream.tag("v1.0.1");
      const hotfix = stream.tip;
      stream.tip = main;
      stream.commit("Merge branch 'hotfix'", {}, hotfix);
    },
  },
  {
    name: "notes",
    size: 1000,
    args: ["-a"],
    write: (stream, size) => stream.notes(numbers(size).map((id) => stream.commit(`fix: change ${id}`))),
  },
  {
    name: "dependents in a chain",
    size: 100,
    args: ["release", "auto", "--workspaces", "--dry-run"],
    write(stream, size) {
      stream.commit(
        "chore: start",
        workspace(size, (id) => ({ version: "1.0.0", dependencies: { [`p${id - 1}`]: "1.0.0" } })),
      );
      for (const id of numbers(size)) stream.tag(`p${id}@1.0.0`);
      stream.commit("fix: change", { "packages/p1/index.js": "" });
    },
  },
  {
    name: "commits in one squash",
    size: 2000,
    args: ["update", "--regenerate", "--preset", "github"],
    write(stream, size) {
      const commits = numbers(size).map((id) => `* fix: change ${id}\n\n`);
      stream.commit(`Many changes (#1)\n\n${commits.join("")}`);
    },
  },
  {
    name: "nested merges",
    size: 1000,
    args: ["-a"],
    write(stream, size) {
      const start = stream.commit("feat: start");
      for (const id of numbers(size)) {
        const branch = stream.commit(`Add part ${id}`);
        stream.tip = start;
        stream.commit(id < size ? "Merge branch 'parts'" : "Merge pull request #1 from author/parts", {}, branch);
      }
    },
  },
  {
    name: "sections in a file",
    size: 1000,
    args: ["update"],
    write(stream, size) {
      for (const id of numbers(size)) {
        stream.commit(`fix: change ${id}`);
        stream.tag(`v1.0.${id}`);
      }
      stream.commit("feat: more", { "CHANGELOG.md": changelog(size), "index.js": "" });
    },
  },
  {
    name: "sections with no tag",
    size: 300,
    args: ["update"],
    write(stream, size) {
      stream.commit("feat: start", { "CHANGELOG.md": changelog(size) });
      for (const id of numbers(size)) stream.commit(`fix: change ${id}`);
    },
  },
];

export function shapeJob({ program, scratch }: Bench, shape: Shape): Contender[] {
  return [shape.size, shape.size * 10].map((size) => {
    const stream = new Stream();
    shape.write(stream, size);
    const cwd = repositoryOf(stream, scratch);
    const prepare = (): void => void run(["git", "reset", "--quiet", "--hard"], { cwd });
    return { name: `${size.toLocaleString("en")} ${shape.name}`, command: [program, ...shape.args], cwd, prepare };
  });
}
