import type { History } from "../../git/history";
import { type Document, printDocument } from "../document";
import { bodyText, entriesOf } from "../document/body";
import { claimOf, markedSection, type Token } from "../document/marker";
import { openSection } from "../document/open";
import { readRecentAdditions } from "../past/additions";
import type { Tracked } from "../past/tracked";

/**
 * Where one branch reworded an entry and the other added a line next to it, a union has both wordings. This gives the
 * text with a marker that knows what the new wording stands for, so that the update takes the old one out.
 */
export async function withRewordingsClaimed(
  history: History,
  document: Document,
  tracked: Tracked,
): Promise<string | undefined> {
  const { section, body, marker, stored } = openSection(document);
  const present = new Set(entriesOf(body).flatMap(({ hash, isItem }) => (isItem ? hash : [])));
  const keysOf = new Map(
    marker.bodies.flat().flatMap(({ hash, keys }) => (keys.length > 0 && present.has(hash) ? [[hash, keys]] : [])),
  );
  const claimed = new Set(marker.claims.map(({ hash }) => hash));
  const isUnclaimed = (hash: string): boolean => present.has(hash) && !keysOf.has(hash) && !claimed.has(claimOf(hash));
  if (!section || keysOf.size === 0 || ![...present].some(isUnclaimed)) return undefined;
  const rewordings = (await readRecentAdditions(history, tracked, document)).flatMap((own) => [...own.rewordings]);
  const claims = rewordings.flatMap(([{ hash }, old]): Token[] =>
    isUnclaimed(hash) && keysOf.has(old.hash) ? [{ hash: claimOf(hash), keys: keysOf.get(old.hash)! }] : [],
  );
  if (claims.length === 0) return undefined;
  const { markup } = document;
  const markers = stored.bodies.map((tokens, index) =>
    index === 0
      ? { ...stored, bodies: [tokens], claims: [...stored.claims, ...claims] }
      : { head: [], bodies: [tokens], claims: [] },
  );
  const text = markedSection(section.head, markers, bodyText(body, markup.lineEnd), markup);
  return printDocument(document, [{ at: section, place: "instead", text }]);
}
