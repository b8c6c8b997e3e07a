import { countLeading } from "../support/collections";
import { compareVersions, parseVersion, type Version } from "../version/version";
import type { Segment } from "./segments";

/**
 * For each segment, the older one with the highest version below its own. Once a hotfix of an old line has been merged
 * in, that is not the next in the list.
 */
export function previousByVersion(segments: readonly Segment[]): Map<Segment, Segment> {
  const previous = new Map<Segment, Segment>();
  const ascending: { segment: Segment; version: Version }[] = [];
  for (const segment of segments.toReversed()) {
    const version = segment.tag && parseVersion(segment.tag.name);
    const place = version
      ? countLeading(ascending, (older) => compareVersions(older.version, version) < 0)
      : ascending.length;
    if (place > 0) previous.set(segment, ascending[place - 1]!.segment);
    if (version) ascending.splice(place, 0, { segment, version });
  }
  return previous;
}
