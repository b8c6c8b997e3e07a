import type { History } from "../git/history";
import type { Package } from "../project/package";

/** For each package that has no tag yet and names a commit to start after, the ids of that commit and those before it. */
export async function commitsBeforeStart(
  history: History,
  packages: readonly Package[],
): Promise<Map<Package, ReadonlySet<string>>> {
  const byStart = new Map<string, Set<string>>();
  const found = new Map<Package, ReadonlySet<string>>();
  for (const pkg of packages) {
    const named = pkg.tags.length === 0 ? pkg.rules?.startsAfter : undefined;
    const [start] = named === undefined ? [] : await history.lookUp([named]);
    if (!start) continue;
    if (!byStart.has(start.id)) {
      const ids = new Set<string>();
      for await (const batch of history.commits({ revisions: [start.id] })) for (const { id } of batch) ids.add(id);
      byStart.set(start.id, ids);
    }
    found.set(pkg, byStart.get(start.id)!);
  }
  return found;
}
