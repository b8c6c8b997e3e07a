import { PassThrough } from "node:stream";
import { type GitPlace, streamGit } from "./process";

export interface StoredObject {
  readonly id: string;
  readonly type: string;
  readonly bytes: Buffer;
}

export interface ObjectReader {
  /** What each name stands for now, such as `HEAD:a.txt`. Calls that are made together share one process. */
  read(names: readonly string[]): Promise<(StoredObject | undefined)[]>;
  /** Lets all calls share one process, until the function that it gives is called. */
  hold(): () => void;
}

export const OBJECT_HEADER = /^([0-9a-f]+) (\w+) (\d+)\n$/;

export function objectReader(place: GitPlace): ObjectReader {
  let running: CatFile | undefined;
  let holders = 0;
  let lastAnswer: Promise<unknown> = Promise.resolve();
  const hold = (): (() => void) => {
    holders++;
    return () => {
      if (--holders > 0) return;
      running?.end();
      running = undefined;
    };
  };
  const ask = (names: readonly string[]): Promise<(StoredObject | undefined)[]> => {
    if (!running || running.hasFailed) running = new CatFile(place);
    const [catFile, release] = [running, hold()];
    catFile.ask(names);
    const answer = lastAnswer.then(() => catFile.take(names.length));
    lastAnswer = answer.then(release, release);
    return answer;
  };
  const read: ObjectReader["read"] = (names) => {
    if (names.length === 0) return Promise.resolve([]);
    // Ctrl-C also ends a process that is only waiting, and undoing a release still needs answers.
    return running ? ask(names).catch(() => ask(names)) : ask(names);
  };
  return { read, hold };
}

/** `git cat-file --batch`, which answers in the order in which it is asked. */
class CatFile {
  private readonly input = new PassThrough();
  private readonly output: AsyncGenerator<Buffer>;
  private unread: Buffer = Buffer.alloc(0);
  private failure: Error | undefined;

  constructor(place: GitPlace) {
    this.output = streamGit(place, ["cat-file", "--batch"], { input: this.input });
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  ask(names: readonly string[]): void {
    this.input.write(`${names.join("\n")}\n`);
  }

  async take(count: number): Promise<(StoredObject | undefined)[]> {
    const objects: (StoredObject | undefined)[] = [];
    while (objects.length < count) {
      while (!this.unread.includes("\n")) await this.fill(this.unread.length + 1);
      const header = this.shift(this.unread.indexOf("\n") + 1).toString("latin1");
      const [, id = "", type = "", size] = OBJECT_HEADER.exec(header) ?? [];
      if (size !== undefined && this.unread.length <= Number(size)) await this.fill(Number(size) + 1);
      objects.push(size === undefined ? undefined : { id, type, bytes: this.shift(Number(size) + 1).subarray(0, -1) });
    }
    return objects;
  }

  end(): void {
    this.input.end();
    void this.output.return(undefined);
  }

  private shift(length: number): Buffer {
    const bytes = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    return bytes;
  }

  private async fill(length: number): Promise<void> {
    if (this.failure) throw this.failure;
    const chunks = [this.unread];
    try {
      for (let size = this.unread.length; size < length; size += chunks.at(-1)!.length) {
        const next = await this.output.next();
        if (next.done) throw new Error("git cat-file ended before it had answered");
        chunks.push(next.value);
      }
    } catch (error) {
      throw (this.failure = error as Error);
    }
    this.unread = Buffer.concat(chunks);
  }
}
