import { groupBy } from "../../support/collections";
import type { SourceFile } from "../../support/read-file";
import type { Dependency, LockFile } from "../ecosystem";
import { groupsIn, type Span, spanAt } from "../fields";
import { oncePerFile } from "../files";
import { RANGE_PART } from "./ranges";

/**
 * For each member's folder, the specifiers of its dependencies that are links to other members. pnpm always lays the
 * file out in one way, and parsing its megabytes as YAML would take seconds.
 */
const linkedSpecifiers = oncePerFile(({ text }) => {
  const [importers = spanAt(0, "")] = groupsIn(spanAt(0, text), /^importers:((?:\n(?: .*)?)*)/dgm);
  const members = groupsIn(importers, /^ {2}(\S.*(?:\n {4}.*)*)/dgm);
  const links = members.flatMap(({ start, value }) =>
    [...value.matchAll(/^ {6}(['"]?)(.+)\1:\n {8}specifier: (['"]?)(.*)\3\n {8}version: link:/dgm)].map((match) => ({
      place: `${/^(['"]?)(.*?)\1:/.exec(value)?.[2]} ${match[2]}`,
      specifier: spanAt(start + match.indices![4]![0], match[4]!),
    })),
  );
  return groupBy(links, ({ place }) => place);
});

function specifiersOf(lock: SourceFile, folder: string, { listed }: Dependency): Span[] {
  return (linkedSpecifiers(lock).get(`${folder || "."} ${listed!.key}`) ?? []).map(({ specifier }) => specifier);
}

/** A link has no version. A copy from the registry has one with a checksum, and a catalog records one too. */
export const pnpmLock: LockFile = {
  name: "pnpm-lock.yaml",
  refresh: "pnpm install --lockfile-only",
  ranges: (lock, folder, _manifest, dependency) =>
    specifiersOf(lock, folder, dependency)
      .filter(({ value }) => value === dependency.listed!.text)
      .flatMap((span) => groupsIn(span, RANGE_PART)),
  goesStale: (readLock, folder, dependency) =>
    dependency !== undefined &&
    (dependency.listed!.text.startsWith("catalog:") || specifiersOf(readLock(), folder, dependency).length === 0),
};
