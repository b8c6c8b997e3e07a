import { parseCommitObject } from "./commit-object";
import { noCommits, unknownRevision, unreadableObject } from "./failures";
import { isOneTip, type RawCommit, type Signature, type Walk } from "./history";
import { objectReader } from "./object-reader";
import { GitFailure, type GitPlace, streamGit } from "./process";

// `rev-list` reads none of the `log.*`, `format.*` or colour settings. Only the message can hold a line end, and
// nothing can hold a NUL, so no commit can imitate this framing.
const LIST = ["rev-list", "--encoding=UTF-8", "--format=%P%n%an <%ae> %at%n%cn <%ce> %ct%n%B%x00"];
const RECORD_START = "commit ";
const WIDE_BYTE = /[\x80-\xff]/g;

export async function* walkCommits(place: GitPlace, walk: Walk): AsyncGenerator<RawCommit[]> {
  const args = [...LIST];
  if (walk.firstParent) args.push("--first-parent");
  if (walk.limit !== undefined) args.push(`--max-count=${walk.limit}`);
  let isEmpty = true;
  try {
    for await (const batch of parseStream(streamGit(place, [...args, "--end-of-options", ...walk.revisions, "--"]))) {
      isEmpty = false;
      yield batch;
    }
  } catch (error) {
    throw error instanceof GitFailure ? explainRevision(error, walk) : error;
  }
  // Git passes over a tree or a blob without a word.
  if (isEmpty && walk.limit !== 0 && isOneTip(walk.revisions)) throw unknownRevision(walk.revisions[0]!);
}

function explainRevision(failure: GitFailure, { revisions }: Walk): Error {
  const refused = /bad revision '(.*)'|(?:bad object|Invalid (?:revision range|symmetric difference expression)) (\S+)/;
  const match = refused.exec(failure.message);
  if (!match) return failure;
  const revision = match[1] ?? match[2]!;
  if (revision === "HEAD") return match[1] ? noCommits() : unreadableObject("HEAD");
  return revisions.some((given) => given.includes(revision)) ? unknownRevision(revision) : unreadableObject(revision);
}

/** `hasGrafts` says that git may walk other parents than a commit has stored, as at the edge of a shallow clone. */
export async function lookUpCommits(
  place: GitPlace,
  revisions: readonly string[],
  reader = objectReader(place),
  hasGrafts = true,
): Promise<RawCommit[]> {
  // `:/text` searches for all that follows it, so the suffix that peels a tag cannot be added there.
  const queries = revisions
    .filter((name) => !name.includes("\n"))
    .map((name) => name.replace(/^(?!:\/).*/, "$&^{commit}"));
  const found = new Map((await reader.read(queries)).flatMap((object) => (object ? [[object.id, object.bytes]] : [])));
  // Git knows more encodings than we do.
  const asksGit = [...found.values()].some((bytes) => hasGrafts || bytes.includes("\nencoding "));
  if (!asksGit) return [...found].map(([id, bytes]) => parseCommitObject(id, bytes));
  const ids = [...found.keys()];
  const output = streamGit(place, [...LIST, "--no-walk=unsorted", "--stdin"], { input: `${ids.join("\n")}\n` });
  const batches: RawCommit[][] = [];
  for await (const batch of parseStream(output)) batches.push(batch);
  return batches.flat();
}

async function* parseStream(output: AsyncIterable<Buffer>): AsyncGenerator<RawCommit[]> {
  let unfinished: Buffer[] = [];
  for await (const chunk of output) {
    const end = chunk.lastIndexOf(0) + 1;
    if (end > 0) {
      yield parseRecords(Buffer.concat([...unfinished, chunk.subarray(0, end)]));
      unfinished = [];
    }
    unfinished.push(chunk.subarray(end));
  }
}

/** Only fields beyond ASCII are decoded as UTF-8, or one accent would double the size of every string in the batch. */
function parseRecords(bytes: Buffer): RawCommit[] {
  const text = bytes.toString("latin1");
  const commits: RawCommit[] = [];
  const findWideByte = (from: number): number => {
    WIDE_BYTE.lastIndex = from;
    return WIDE_BYTE.test(text) ? WIDE_BYTE.lastIndex - 1 : text.length;
  };
  let position = 0;
  let wideByte = findWideByte(0);
  const upTo = (terminator: string): string => {
    const start = position;
    const end = text.indexOf(terminator, start);
    position = end + 1;
    if (wideByte > end) return text.slice(start, end);
    wideByte = findWideByte(end);
    return bytes.toString("utf8", start, end);
  };
  while (position < text.length) {
    position = text.indexOf(RECORD_START, position) + RECORD_START.length;
    const id = upTo("\n");
    const parents = upTo("\n");
    const parentIds = parents.length === id.length ? [parents] : parents === "" ? [] : parents.split(" ");
    commits.push(new ListedCommit(id, parentIds, upTo("\n"), upTo("\n"), upTo("\0")));
  }
  return commits;
}

/** Few layouts show people, and parsing them for every commit would double what the garbage collector has to move. */
class ListedCommit implements RawCommit {
  constructor(
    readonly id: string,
    readonly parents: readonly string[],
    private readonly authorLine: string,
    private readonly committerLine: string,
    readonly message: string,
  ) {}

  get author(): Signature {
    return signatureOf(this.authorLine);
  }

  get committer(): Signature {
    return signatureOf(this.committerLine);
  }

  toJSON(): RawCommit {
    const { id, parents, author, committer, message } = this;
    return { id, parents, author, committer, message };
  }
}

function signatureOf(line: string): Signature {
  const emailStart = line.indexOf("<");
  const emailEnd = line.lastIndexOf(">");
  return {
    name: line.slice(0, emailStart - 1),
    email: line.slice(emailStart + 1, emailEnd),
    time: Number(line.slice(emailEnd + 2)),
  };
}
