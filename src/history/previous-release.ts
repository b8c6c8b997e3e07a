import { countLeading } from "../support/collections";
import { compareVersions, parseVersion, type Version } from "../version/version";
import type { Span } from "./spans";

/**
 * For each span, the older one with the highest version below its own. Once a hotfix of an old line has been merged
 * in, that is not the next in the list.
 */
export function previousByVersion(spans: readonly Span[]): Map<Span, Span> {
  const previous = new Map<Span, Span>();
  const ascending: { span: Span; version: Version }[] = [];
  for (const span of spans.toReversed()) {
    const version = span.tag && parseVersion(span.tag.name);
    const place = version
      ? countLeading(ascending, (older) => compareVersions(older.version, version) < 0)
      : ascending.length;
    if (place > 0) previous.set(span, ascending[place - 1]!.span);
    if (version) ascending.splice(place, 0, { span, version });
  }
  return previous;
}
