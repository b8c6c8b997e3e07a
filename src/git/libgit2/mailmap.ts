// libgit2's own mailmap tells upper from lower case, and git's does not.
import { join, resolve } from "node:path";
import type { Environment } from "../../support/host";
import type { Person, RepositoryPlace } from "../history";
import { expandHome } from "./config";
import { readIfPresent } from "./files";
import { readBlob } from "./objects";
import type { Store } from "./store";

const LINE = /^([^<]*)<([^>]+)>(?:([^<]*)<([^>]*)>)?/;

export async function readMailmap(
  store: Store,
  place: RepositoryPlace,
  config: Map<string, string>,
  env: Environment,
): Promise<string> {
  const blob = config.get("mailmap.blob") ?? (store.repository.workdir() ? undefined : "HEAD:.mailmap");
  const file = config.get("mailmap.file");
  return [
    place.workTree && readIfPresent(join(place.workTree, ".mailmap")),
    blob && (await readBlob(store, blob)),
    file && readIfPresent(resolve(place.workTree ?? place.gitDir, expandHome(file, env))),
  ].join("\n");
}

export function applyMailmap(mailmap: string, people: readonly Person[]): Person[] {
  const keyOf = (email: string, name = ""): string => `${name}<${email}`.replace(/[A-Z]+/g, (run) => run.toLowerCase());
  const proper = new Map<string, Partial<Person>>();
  for (const line of mailmap.split("\n")) {
    const [, newName, firstEmail, oldName, oldEmail] = LINE.exec(line) ?? [];
    if (!firstEmail || line.startsWith("#")) continue;
    const key = keyOf(oldEmail ?? firstEmail, oldName?.trim());
    // Lines for a bare address add up; one that also names the person replaces the line before.
    const earlier = oldName?.trim() ? undefined : proper.get(key);
    proper.set(key, {
      name: newName!.trim() || earlier?.name,
      email: oldEmail === undefined ? earlier?.email : firstEmail,
    });
  }
  return people.map(({ name, email }) => {
    const found = proper.get(keyOf(email, name)) ?? proper.get(keyOf(email));
    return { name: found?.name ?? name, email: found?.email ?? email };
  });
}
