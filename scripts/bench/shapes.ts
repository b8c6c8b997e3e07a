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

export const SHAPES: readonly Shape[] = [
  {
    name: "packages",
    size: 100,
    args: ["--workspaces", "--bumped-version"],
    write(stream, size) {
      const manifests = numbers(size).map((id) => [`packages/p${id}/package.json`, `{"name":"p${id}"}`]);
      stream.commit("chore: start", {
        "package.json": '{"workspaces":["packages/*"]}',
        ...Object.fromEntries(manifests),
      });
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
        stream.tag(`v1.0.${id}`);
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
];

export function shapeJob({ program, scratch }: Bench, shape: Shape): Contender[] {
  return [shape.size, shape.size * 10].map((size) => {
    const stream = new Stream();
    shape.write(stream, size);
    const cwd = repositoryOf(stream, scratch);
    return { name: `${size.toLocaleString("en")} ${shape.name}`, command: [program, ...shape.args], cwd };
  });
}
