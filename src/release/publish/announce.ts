import type { Publisher } from "../../forge/writing/publisher";
import type { Thread } from "../../forge/writing/writer";
import { groupBy } from "../../support/collections";
import { issuesClosedBy } from "../threads";

export interface News {
  readonly tag: string;
  readonly url: string;
  readonly threads: readonly Thread[];
  readonly unnamed: readonly string[];
}

/** Each costs a request, and a workflow's token has 1,000 an hour. */
const MOST_COMMITS_ASKED = 100;

/** Gives each issue and pull request one comment, which names all the releases that it is in. */
export async function announce(forge: Publisher, news: readonly News[]): Promise<void> {
  const told: { thread: Thread; release: News }[] = news.flatMap((release) =>
    release.threads.map((thread) => ({ thread, release })),
  );
  const commits = groupBy(
    news.flatMap((release) => release.unnamed.map((id) => ({ id, release }))),
    ({ id }) => id,
  );
  for (const [id, same] of [...commits].slice(0, MOST_COMMITS_ASKED)) {
    const number = await forge.requestOfCommit(id);
    if (number !== undefined)
      told.push(...same.map(({ release }) => ({ thread: { kind: "pull", number } as const, release })));
  }
  const threads: typeof told = [];
  for (const same of groupBy(told, keyOf).values()) {
    const { kind, number } = same[0]!.thread;
    // Most issues are closed by the description of a pull request, which no commit repeats.
    const description = kind === "pull" ? await forge.descriptionOf(number) : "";
    // "(#12)" after a summary is not always a pull request.
    if (description === undefined) continue;
    const closed = issuesClosedBy([description]).map((issue): Thread => ({ kind: "issue", number: issue }));
    threads.push(...same, ...same.flatMap(({ release }) => closed.map((thread) => ({ thread, release }))));
  }
  for (const same of groupBy(threads, keyOf).values()) {
    await forge.announce(same[0]!.thread, [...new Map(same.map(({ release }) => [release.tag, release])).values()]);
  }
}

function keyOf({ thread }: { readonly thread: Thread }): string {
  return `${thread.kind} ${thread.number}`;
}
