import satisfies from "semver/functions/satisfies";
import type { RangeSyntax } from "../ranges";
import { pythonSpelling, semverSpelling } from "../spelling";

/** The specifiers of PEP 440. */
export const pythonRanges: RangeSyntax = {
  hasShortVersions: false,
  exactOperator: "==",
  isRange: (text) => /\d/.test(text),
  admits: (range, version) => range.split(",").every((clause) => clauseAdmits(clause, version)),
};

/** Poetry adds npm's `^`, `~` and `||` to those, and a space may part two clauses. */
export const poetryRanges: RangeSyntax = {
  hasShortVersions: false,
  exactOperator: "==",
  isRange: pythonRanges.isRange,
  admits: (range, version) =>
    range
      .split(/\|\|?/)
      .some((alternative) =>
        (alternative.match(/[<>=!~^]*\s*[^\s,<>=!~^]+/g) ?? []).every((clause) =>
          poetryClauseAdmits(clause.trim(), version),
        ),
      ),
};

function poetryClauseAdmits(clause: string, version: string): boolean {
  const [, operator, bound, numbers] = /^(\^|~(?!=))\s*(([\d.]*\d).*)/.exec(clause) ?? [];
  if (!operator) return clauseAdmits(clause, version);
  const stable = comparable(version)?.replace(/-.*/, "");
  return clauseAdmits(`>=${bound}`, version) && (stable === undefined || satisfies(stable, operator + numbers!));
}

function clauseAdmits(clause: string, version: string): boolean {
  const [, operator = "==", written = "", wildcard] = /^\s*(~=|[<>!=]=|[<>])?=?\s*(\S*?)(\.\*)?\s*$/.exec(clause) ?? [];
  const [bound, candidate] = [comparable(written), comparable(version)];
  if (bound === undefined || candidate === undefined) return true;
  const meets = (range: string): boolean => satisfies(candidate, range, { includePrerelease: true });
  const numbers = /^v?([\d.]*\d)/.exec(written)![1]!;
  const equal = wildcard ? `${numbers}.x` : bound;
  if (operator === "==") return meets(equal);
  if (operator === "!=") return !meets(equal);
  if (operator === "~=") return meets(`>=${bound} ${numbers.replace(/\d+$/, "x")}`);
  // `<2` keeps out the pre-releases of 2 as well.
  return meets(operator === "<" && !bound.includes("-") ? `<${bound}-0` : operator + bound);
}

/** A semantic version that sorts as Python's does: dev, a, b, rc, final. A post-release counts as its final one. */
function comparable(version: string): string | undefined {
  const normal = pythonSpelling(version)?.replace(/\.post.*/, "");
  return normal && semverSpelling(normal.replace(/(?<=\d)(a|b|rc)/, "-$1.").replace(/^([\d.]+)\.dev/, "$1-0."));
}
