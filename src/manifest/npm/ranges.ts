import satisfies from "semver/functions/satisfies";
import validRange from "semver/ranges/valid";
import type { RangeSyntax } from "../ranges";

export const npmRanges: RangeSyntax = {
  hasShortVersions: true,
  exactOperator: "",
  isRange: (text) => /\d/.test(text) && validRange(text) !== null,
  admits: (range, version) => !npmRanges.isRange(range) || satisfies(version, range),
};

/** What follows a protocol and an alias. */
export const RANGE_PART = /^(?:(?:workspace|npm):(?:@?[^@]+@)?)?(.*)/dg;
