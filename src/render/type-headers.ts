import type { Style } from "../config/settings";

/** The headings that jilu's templates get for a type unless their configuration sets its own. */
const USUAL_HEADERS: ReadonlyMap<string, string> = new Map([
  ["feat", "Features"],
  ["fix", "Bug Fixes"],
  ["perf", "Performance Improvements"],
  ["refactor", "Refactoring"],
  ["docs", "Documentation"],
  ["style", "Code Styling"],
  ["test", "Tests"],
  ["chore", "Miscellaneous Tasks"],
]);

/** As in jilu, a configured table replaces the usual one whole. */
export function typeHeaders(style: Style): ReadonlyMap<string, string> {
  return style.typeHeaders.size > 0 ? style.typeHeaders : USUAL_HEADERS;
}

/** For a preset, which has a heading for every common type. */
export function allTypeHeaders(style: Style): ReadonlyMap<string, string> {
  const further = [
    ["revert", "Reverts"],
    ["build", "Build System"],
    ["ci", "Continuous Integration"],
  ] as const;
  return new Map([...USUAL_HEADERS, ...further, ...style.typeHeaders]);
}
