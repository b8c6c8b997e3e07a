import { isByBot } from "../history/contributors";
import type { Change } from "../history/model";
import { referencesOf } from "../history/references";
import { groupBy } from "../support/collections";

/** An entry, which may stand for several updates of one dependency. */
export interface FoldedChange extends Change {
  /** The other updates, newest first. */
  readonly earlier?: readonly Change[];
  /** The newest, before it got the versions of them all. */
  readonly newest?: Change;
}

export function changesIn(change: FoldedChange): Change[] {
  return [change.newest ?? change, ...(change.earlier ?? [])];
}

interface Update {
  readonly change: Change;
  readonly dependency: string;
  readonly parts: Readonly<Record<string, string | undefined>>;
}

const VERB = /^(?:bump|update|upgrade)/i;
const VERSION = String.raw`(?:[~=<>]{1,2} )?[\x60v^~=<>]{0,3}(?:\d[^\s(]{0,60}|[0-9a-f]{7,40}\x60?)`;
/** How Dependabot, Renovate and people word it. */
const FORMS = [
  String.raw`^(?<verb>\w+) (?<name>\S+(?: \S+){0,3}?)(?: from (?<from>${VERSION}))? to (?<to>${VERSION})(?<rest> in .*| \[\w+\]|\.)?$`,
  String.raw`^(?<verb>\w+) (?<name>the \S+ group)(?: across \d+ director\w+)?(?<rest> in \S+)? with \d+ updates?$`,
].map((source) => new RegExp(source));
/** Under the type `deps`, the package and its version say it all. */
const NAME_AT_VERSION = /^(?<name>@?[\w./-]+)@[\^~]?\d\S*$/;

/** Several updates of one dependency become one entry, from the first version to the last. */
export function foldDependencyUpdates(changes: readonly Change[], oldestFirst: boolean): readonly FoldedChange[] {
  const updates = (oldestFirst ? changes.toReversed() : changes).map(updateIn).filter((update) => update !== undefined);
  if (updates.length < 2) return changes;
  const folded = new Map<Change, FoldedChange | undefined>();
  for (const [newest, ...earlier] of groupBy(updates, ({ dependency }) => dependency).values()) {
    if (earlier.length === 0) continue;
    folded.set(newest!.change, foldedUpdate(newest!, earlier));
    for (const { change } of earlier) folded.set(change, undefined);
  }
  return changes.flatMap((change) => (folded.has(change) ? (folded.get(change) ?? []) : change));
}

export function withBotsLast<Entry extends Change>(changes: readonly Entry[]): readonly Entry[] {
  const bots = changes.filter(isBotsUpdate);
  return bots.length === 0 ? changes : [...changes.filter((change) => !isBotsUpdate(change)), ...bots];
}

function isBotsUpdate(change: Change): boolean {
  const { message } = change;
  const isUpdate = VERB.test(message.description) || message.scope?.startsWith("deps") === true;
  return isUpdate && isByBot(change);
}

function updateIn(change: Change): Update | undefined {
  const { breaking, kind, description: summary } = change.message;
  const hasVerb = VERB.test(summary);
  if (breaking || (!hasVerb && kind !== "deps")) return undefined;
  const { description } = referencesOf(change);
  const parts = (hasVerb ? FORMS : [NAME_AT_VERSION]).map((form) => form.exec(description)?.groups).find(Boolean);
  if (!parts) return undefined;
  const name = parts.name!.replace(/^dependency |`| requirement$/g, "").toLowerCase();
  const folder = / in (\/\S+)/.exec(parts.rest ?? "")?.[1] ?? "";
  // Other scopes than that of dependencies are other parts of the project.
  const scope = change.message.scope?.replace(/^deps?$/, "") ?? "";
  return { change, dependency: `${scope} ${name} ${folder}`, parts };
}

function foldedUpdate({ change, parts }: Update, earlier: readonly Update[]): FoldedChange {
  const { verb, name, to, rest = "" } = parts;
  const { from } = earlier.at(-1)!.parts;
  const versions = `${from === undefined ? "" : ` from ${from}`}${to === undefined ? "" : ` to ${to}`}`;
  const number = change.message.description.slice(referencesOf(change).description.length);
  const description = verb === undefined ? change.message.description : `${verb} ${name}${versions}${rest}${number}`;
  return {
    ...change,
    message: { ...change.message, description },
    newest: change,
    earlier: earlier.map((update) => update.change),
  };
}
