import type { FloatingTag } from "../config/release-settings";
import { compareVersions, parseVersion, type Version } from "../version/version";

const NUMBERS_IN: Readonly<Record<FloatingTag, number>> = { major: 1, minor: 2 };

/** The tags such as `v2` that move to this one. They stay where `existing` has a higher release of their line. */
export function floatingTagsOf(tag: string, kinds: readonly FloatingTag[], existing: Iterable<string>): string[] {
  const version = parseVersion(tag);
  if (!version || version.prerelease !== "" || kinds.length === 0) return [];
  const higher = [...existing].flatMap((name) => {
    const other = parseVersion(name);
    const isRival = other?.prefix === version.prefix && other.prerelease === "";
    return isRival && compareVersions(other, version) > 0 ? other : [];
  });
  const lineOf = ({ core }: Version, length: number): string => core.split(".", length).join(".");
  return [...new Set(kinds.map((kind) => NUMBERS_IN[kind]))]
    .filter((length) => length < version.numbers.length)
    .filter((length) => !higher.some((other) => lineOf(other, length) === lineOf(version, length)))
    .map((length) => version.prefix + lineOf(version, length));
}
