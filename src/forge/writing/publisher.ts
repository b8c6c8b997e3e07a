import { UserError } from "../../support/errors";
import type { Host } from "../../support/host";
import { withUnixLineEnds } from "../../support/text";
import { variableOf } from "../adapters";
import { Refusal } from "../api";
import { RequestFailure } from "../failure";
import { shownUrl } from "../http";
import { encodePath } from "../origin";
import { WritingApi } from "./api";
import type { Destination } from "./destination";
import { shortened } from "./shorten";
import type {
  Asset,
  Branches,
  ForgeRelease,
  NewRelease,
  PullRequest,
  RequestText,
  Rights,
  Thread,
  Writer,
} from "./writer";

/** The file that has the whole of a text that may be too long for the forge. */
interface Excerpt {
  readonly file?: string;
}

export interface Announcement {
  readonly tag: string;
  readonly url: string;
}

/** A thread that is gone, moved or locked. */
const NO_COMMENTS = [403, 404, 410, 423];

/** Brings a forge to a state. Whatever is there already is left, so each of these can be done again after a failure. */
export class Publisher {
  readonly name: string;
  private readonly api: WritingApi;
  private readonly writer: Writer;

  constructor(
    private readonly destination: Destination,
    private readonly host: Host,
  ) {
    this.api = new WritingApi(destination.remote, host);
    this.writer = destination.open(this.api);
    this.name = this.api.name;
  }

  /** Also stops what is under way. */
  close(): void {
    this.api.close();
  }

  async requireRights(rights: Rights): Promise<void> {
    const { forge, token } = this.destination.remote;
    const variable = variableOf(forge, "TOKEN");
    if (rights.drafts && !this.writer.hasDraftReleases) {
      throw new UserError(`${this.name} has no draft releases`, { hint: "leave out --draft" });
    }
    if (!token?.trim()) {
      throw new UserError(`there is no token for ${this.name}; nothing has changed`, { hint: `set ${variable}` });
    }
    const missing = await this.trying("check the token", () => this.writer.missingRight(rights));
    if (missing === undefined) return;
    throw new UserError(`the token for ${this.name} may not do this; nothing has changed`, {
      hint: `${variable} needs ${missing}`,
    });
  }

  openRequest(branches: Branches): Promise<PullRequest | undefined> {
    return this.trying("read the pull requests", () => this.writer.openRequest(branches));
  }

  lastEndedRequest(branches: Branches): Promise<PullRequest | undefined> {
    return this.trying("read the pull requests", async () => {
      const request = await this.writer.lastEndedRequest(branches);
      if (request?.state !== "merged" || request.commit !== undefined) return request;
      return { ...request, commit: await this.writer.mergeCommitOf?.(request) };
    });
  }

  /** Opens a request with this text, or gives it to the one that is `open`, which stays a draft if it is one. */
  propose(branches: Branches, text: RequestText & Excerpt, open: PullRequest | undefined): Promise<PullRequest> {
    const { writer } = this;
    const body = this.fitted(text.body, writer.limits.body, text.file, "branch", branches.head);
    return this.trying("write the pull request", async () => {
      const create = (): Promise<PullRequest> => writer.createRequest(branches, { title: text.title, body });
      const request = open ?? (await this.api.makeOnce(() => writer.openRequest(branches), create));
      const title = (writer.draftMark?.exec(request.title)?.[0] ?? "") + text.title;
      const isCurrent = request.title === title && withUnixLineEnds(request.body).trim() === body.trim();
      if (!isCurrent) await writer.editRequest(request.number, { title, body });
      return request;
    });
  }

  closeRequest({ number }: PullRequest): Promise<void> {
    return this.trying("close the pull request", () => this.writer.closeRequest(number));
  }

  descriptionOf(number: number): Promise<string | undefined> {
    return this.trying(`read pull request ${number}`, () => this.writer.descriptionOf(number));
  }

  requestOfCommit(id: string): Promise<number | undefined> {
    return this.trying(`find the pull request of ${id.slice(0, 7)}`, () => this.writer.requestOfCommit(id));
  }

  findRelease(tag: string): Promise<ForgeRelease | undefined> {
    return this.trying(`look for the release ${tag}`, () => this.writer.findRelease(tag));
  }

  /** Given a release for a tag that it lacks, a forge would make that tag on its default branch. */
  async requireTag(tag: string): Promise<void> {
    if (await this.trying(`look for the tag ${tag}`, () => this.writer.hasTag(tag))) return;
    throw new UserError(`${this.subject()} does not have the tag ${tag}`, {
      hint: "check that the remote which git pushes to is this repository",
    });
  }

  /**
   * Makes or finishes the release of a tag that the forge has. `found` is what `findRelease` gave. It stays a draft until
   * it has its assets, since nothing can be added to an immutable release.
   */
  release(wanted: NewRelease & Excerpt, assets: readonly Asset[], found?: ForgeRelease): Promise<ForgeRelease> {
    const { writer, api } = this;
    const { tag } = wanted;
    const notes = this.fitted(wanted.notes, writer.limits.notes, wanted.file, "tag", tag);
    const isDraft = writer.hasDraftReleases && (wanted.isDraft || assets.length > 0);
    if (!found && !wanted.isLatest && !wanted.isPrerelease && !writer.choosesLatest) {
      const message = `${this.name} calls its newest release the latest, and cannot be told that ${tag} is not`;
      this.host.report.warn({ message });
    }
    return this.trying(`make the release ${tag}`, async () => {
      const create = (): Promise<ForgeRelease> =>
        writer.createRelease({
          ...wanted,
          notes,
          isDraft,
          staysDraft: wanted.isDraft,
          isLatest: wanted.isLatest && !isDraft,
        });
      const release = found ?? (await api.makeOnce(() => writer.findRelease(tag), create));
      for (const asset of assets) {
        this.host.report.progress(`Uploading ${asset.name}`);
        await this.unlessDone(
          () => writer.hasAsset(release, asset.name),
          () => writer.addAsset(release, asset),
        );
      }
      return release.isDraft && !wanted.isDraft ? writer.publishDraft!(release, wanted) : release;
    });
  }

  /** Tells a thread of those of these releases that it has not been told of, in one comment. */
  announce(thread: Thread, releases: readonly Announcement[]): Promise<void> {
    const markOf = ({ tag }: Announcement): string => `<!-- git-journal:released ${encodePath(tag)} -->`;
    let untold = releases;
    const isTold = async (): Promise<boolean> => {
      const comments = await this.writer.comments(thread);
      untold = releases.filter((release) => !comments.some((comment) => comment.includes(markOf(release))));
      return untold.length === 0;
    };
    const tell = (): Promise<void> => {
      // As code, a tag such as @shop/api@1.0.0 mentions nobody.
      const links = untold.map(({ tag, url }) => `[\`${tag.replaceAll("`", "'")}\`](${url})`);
      return this.writer.addComment(thread, `Released in ${links.join(", ")}.\n\n${untold.map(markOf).join("\n")}`);
    };
    const subject = `${thread.kind === "pull" ? "pull request" : "issue"} ${thread.number}`;
    return this.trying(`comment on ${subject}`, async () => {
      try {
        await this.unlessDone(isTold, tell);
      } catch (error) {
        if (!(error instanceof Refusal) || error.isRateLimit || !NO_COMMENTS.includes(error.status)) throw error;
        this.host.report.warn({ message: `${subject} gets no comment: ${error.message}` });
      }
    });
  }

  private async unlessDone(isDone: () => Promise<boolean>, write: () => Promise<void>): Promise<void> {
    await this.api.once(
      async () => (await isDone()) || undefined,
      () => write().then(() => true),
    );
  }

  private fitted(text: string, limit: number, file: string | undefined, kind: "tag" | "branch", ref: string): string {
    const page = `${this.destination.site}${this.writer.filePage(kind)}${encodePath(`${ref}/${file}`)}`;
    const ending = file === undefined ? "The rest is too long to show." : `The rest is in [the changelog](${page}).`;
    return shortened(this.writer.inert?.(text) ?? text, limit, ending);
  }

  private subject(): string {
    const { owner, repo } = this.destination.remote;
    return `${owner}/${repo} on ${this.name} (${shownUrl(this.api.home)})`;
  }

  private async trying<Result>(action: string, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (this.api.isClosed) throw new UserError("the run was interrupted");
      if (!(error instanceof RequestFailure)) throw error;
      throw new UserError(`cannot ${action} for ${this.subject()}: ${error.message}`, {
        hint: error.hint || undefined,
      });
    }
  }
}
