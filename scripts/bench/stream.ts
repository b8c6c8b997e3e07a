import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { run } from "../lib/run";

/** Writes a `git fast-import` stream. Commits are known by their marks. */
export class Stream {
  text = "";
  /** The newest commit of the main line. */
  tip = 0;
  private marks = 0;

  commit(message: string, files: Readonly<Record<string, string>> = {}, merged?: number): number {
    return (this.tip = this.beside(message, files, merged));
  }

  /** A child of the tip that the main line does not have yet. `writtenAt` is the mark of the commit that it copies. */
  beside(message: string, files: Readonly<Record<string, string>> = {}, merged?: number, writtenAt?: number): number {
    const mark = ++this.marks;
    this.text += `commit refs/heads/main\nmark :${mark}\nauthor ${person(writtenAt ?? mark)}\ncommitter ${person(mark)}\n`;
    this.text += data(message) + (this.tip ? `from :${this.tip}\n` : "") + (merged ? `merge :${merged}\n` : "");
    for (const [path, content] of Object.entries(files)) this.text += `M 644 inline ${path}\n${data(content)}`;
    return mark;
  }

  tag(name: string): void {
    this.text += `reset refs/tags/${name}\nfrom :${this.tip}\n`;
  }

  notes(marks: readonly number[]): void {
    this.text += `commit refs/notes/journal\ncommitter ${person(0)}\n${data("notes")}`;
    for (const mark of marks) this.text += `N inline :${mark}\n${data(`fix: reworded ${mark}`)}`;
  }
}

function person(mark: number): string {
  return `Author <author@example.com> ${1_400_000_000 + mark * 60} +0000`;
}

function data(text: string): string {
  return `data ${Buffer.byteLength(text)}\n${text}\n`;
}

export function numbers(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

/** A new repository below `scratch`, with the stream's history checked out. */
export function repositoryOf(stream: Stream, scratch: string): string {
  const cwd = mkdtempSync(join(scratch, "stream-"));
  run(["git", "init", "--quiet", "--initial-branch=main"], { cwd });
  run(["git", "fast-import", "--quiet"], { cwd, input: stream.text });
  run(["git", "checkout", "--quiet", "--force", "main"], { cwd });
  run(["git", "pack-refs", "--all"], { cwd });
  return cwd;
}
