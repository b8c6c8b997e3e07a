import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PRESETS } from "../../src/config/settings";
import type { Bench } from "./jobs";
import type { Contender } from "./measure";
import { repositoryOf, Stream } from "./stream";

const SIZE = 10_000_000;

/** Each message breaks something, so that every preset prints all of it. */
export const LARGE_MESSAGES: Readonly<Record<string, readonly [opening: string, piece: string]>> = {
  "code spans in its summary": ["feat!: rename", " `name` to"],
  "code spans in its body": ["feat!: rename the options\n\n", "`name` <- "],
  "list items": ["feat!: rename the options\n\n", "- rename an option\n"],
};

export function messageJob({ program, scratch }: Bench, [opening, piece]: readonly [string, string]): Contender[] {
  const message = opening + piece.repeat(SIZE / piece.length);
  const stream = new Stream();
  stream.commit(message);
  const cwd = repositoryOf(stream, scratch);
  writeFileSync(join(cwd, "message"), message);
  return [...PRESETS.map((preset) => ["--preset", preset]), ["update", "--regenerate"], ["verify", "message"]].map(
    (args) => ({ name: `\`${args.join(" ")}\``, command: [program, ...args], cwd }),
  );
}
