import type { Style } from "../config/settings";

/** The headings that jilu's templates get for a type unless their configuration sets its own. */
export const USUAL_HEADERS: ReadonlyMap<string, string> = new Map([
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
