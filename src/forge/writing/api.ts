import { setTimeout as sleep } from "node:timers/promises";
import { variableOf } from "../adapters";
import type { List, Query } from "../adapters/adapter";
import { Api, Refusal } from "../api";
import type { Body, Reply } from "../exchange";
import { UnsureFailure } from "../failure";
import { isServerFault, RETRIES, type Write } from "../http";
import { parseJson, textAt } from "../json";
import { Pages } from "../pages";
import { isRateLimited } from "../rate-limit";

const MINUTE_MS = 60_000;
/** How forges refuse a duplicate. */
const DUPLICATE = [409, 422];

export interface Search<Entry> {
  readonly filter?: Query;
  readonly mostPages?: number;
  /** The pages end with the first that has such an entry. */
  readonly until?: (entry: Entry) => boolean;
}

/** A repository that is written to. A path is from the repository's address. */
export class WritingApi extends Api {
  /** Writes are spread out so that no minute has more. */
  writesPerMinute = Infinity;
  private readonly writeTimes: number[] = [];

  get isClosed(): boolean {
    return this.client.closed.aborted;
  }

  /** Nothing, if the server has no such thing. */
  async find(path: string | URL, statuses: readonly number[] = [404]): Promise<unknown> {
    try {
      return (await this.read(path)).json;
    } catch (error) {
      if (error instanceof Refusal && statuses.includes(error.status)) return undefined;
      throw error;
    }
  }

  read(path: string | URL): Promise<Reply & { readonly json: unknown }> {
    return this.get(this.locate(path));
  }

  async entries<Entry>(
    list: List<Entry>,
    { filter, mostPages = Infinity, until }: Search<Entry> = {},
  ): Promise<Entry[]> {
    const url = this.locate(list.path);
    url.search = new URLSearchParams({ ...list.query, ...filter }).toString();
    const pages = new Pages(list, url, (page) => this.get(page));
    for (let read = 0; !pages.isComplete && read < mostPages; read++) {
      const page = await pages.read();
      if (until && page.some(until)) break;
    }
    return pages.entries;
  }

  /** Makes something new. It is not sent again, since that could make it twice. */
  create(path: string | URL, json: object): Promise<unknown> {
    return this.send(path, { method: "POST", body: jsonBody(json), isRepeatable: false });
  }

  /** Sets something to a value, which can be done again. */
  change(method: Write["method"], path: string, json?: object): Promise<unknown> {
    return this.send(path, { method, body: json && jsonBody(json), isRepeatable: true });
  }

  /** Whether the token is refused a write that would leave nothing behind if it were not. */
  async forbids(path: string, json: object): Promise<boolean> {
    try {
      await this.change("POST", path, json);
      return false;
    } catch (error) {
      if (!(error instanceof Refusal) || isServerFault(error) || error.isRateLimit || error.status === 401) throw error;
      return error.status === 403;
    }
  }

  async send(path: string | URL, write: Write): Promise<unknown> {
    const url = this.locate(path);
    await this.pace();
    const reply = await this.client.write(url, { ...write, headers: this.versionHeaders });
    this.host.report.detail(`${write.method} ${url.origin}${url.pathname}: ${reply.status}`);
    const json = parseJson(reply.body);
    if (reply.status >= 200 && reply.status < 300) return json;
    throw this.refusal(reply, json, this.adviceOnWrite(reply));
  }

  /** Gives what `look` finds, and has it made only while that is nothing: a write that seemed to fail may have worked. */
  async once<Thing>(look: () => Promise<Thing | undefined>, make: () => Promise<Thing>): Promise<Thing> {
    return (await look()) ?? this.makeOnce(look, make);
  }

  /** The same, for what the caller has just seen to be missing. */
  async makeOnce<Thing>(look: () => Promise<Thing | undefined>, make: () => Promise<Thing>): Promise<Thing> {
    for (let retries = 0; ; retries++) {
      try {
        return await make();
      } catch (error) {
        const isUnsure = error instanceof UnsureFailure || (error instanceof Refusal && isServerFault(error));
        if (!isUnsure && !(error instanceof Refusal && DUPLICATE.includes(error.status))) throw error;
        if (isUnsure) this.client.backOff(retries);
        const found = await look();
        if (found !== undefined) return found;
        if (!isUnsure || retries === RETRIES) throw error;
      }
    }
  }

  private locate(path: string | URL): URL {
    return new URL(typeof path === "string" ? this.address + path : path);
  }

  private async pace(): Promise<void> {
    const wait = (this.writeTimes.at(-this.writesPerMinute) ?? -Infinity) + MINUTE_MS - Date.now();
    if (wait > 0) {
      if (wait > 1000) this.host.report.info(`Waiting ${Math.ceil(wait / 1000)} s for ${this.name}'s limit on writes.`);
      await sleep(wait, undefined, { signal: this.client.closed });
    }
    this.writeTimes.push(Date.now());
  }

  private adviceOnWrite(reply: Reply): string {
    if (isRateLimited(reply) || ![401, 403, 404].includes(reply.status)) return "";
    const needed = textAt(reply.headers, "x-accepted-github-permissions");
    const check = `check that the token in ${variableOf(this.remote.forge, "TOKEN")} may write to the repository`;
    return needed ? `${check}; it needs the permission ${needed}` : check;
  }
}

function jsonBody(json: object): Body {
  return { type: "application/json", parts: [Buffer.from(JSON.stringify(json))] };
}
