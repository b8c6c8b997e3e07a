import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../lib/run";
import type { Bench, Subject } from "./jobs";
import type { Contender } from "./measure";

/** A command that writes the changelog. Before each run, the file holds every release but the newest. */
export function changelogJob({ program }: Bench, subjects: readonly Subject[], ...args: string[]): Contender[] {
  return subjects.map(({ label, cwd }) => {
    const git = (...words: string[]): string => run(["git", ...words], { cwd }).trim();
    const file = join(cwd, "CHANGELOG.md");
    const newest = git("describe", "--tags", "--abbrev=0");
    git("config", "user.name", "Author");
    git("config", "user.email", "author@example.com");
    git("reset", "--quiet", "--hard");
    writeFileSync(file, run([program, "-au", `${newest}~1`], { cwd }));
    git("add", file);
    git("commit", "--quiet", "--message", "docs: begin the changelog");
    const start = git("rev-parse", "HEAD");
    const prepare = (): void => {
      const released = git("tag", "--points-at", "HEAD");
      if (released !== "") git("tag", "--delete", released);
      git("reset", "--quiet", "--hard", start);
    };
    const name = `${label}, ${(statSync(file).size / 1e6).toFixed(1)} MB`;
    return { name, command: [program, ...args], cwd, prepare };
  });
}
