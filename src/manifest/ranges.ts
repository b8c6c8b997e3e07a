/** How an ecosystem says which versions of a dependency will do. Versions are in its own spelling. */
export interface RangeSyntax {
  /** Whether it names a version, as `*`, `file:../a` and `workspace:^` do not. Those admit all. */
  isRange(text: string): boolean;
  admits(range: string, version: string): boolean;
  /** Whether `1.2` stands for all of 1.2.x, so that a range can keep to as many numbers as it had. */
  readonly hasShortVersions: boolean;
  /** What stands before a version to admit no other. */
  readonly exactOperator: string;
}

const COMPARATOR = /(\^|~[=>]?|[<>!]=?|={1,3}|)(\s*v?)(\d[\w.*+!-]*)/g;

/**
 * The range, moved up to a version with the operators that it has: `^1.0.0` becomes `^2.0.0`, and `>=1,<2` becomes
 * `>=2.0.0,<3`. A list of alternatives gains one. Gives nothing if the result would not admit the version.
 */
export function raiseRange(syntax: RangeSyntax, range: string, version: string): string | undefined {
  const alternatives = range.split("||");
  if (alternatives.length > 1 && syntax.admits(range, version)) return range;
  const last = alternatives.at(-1)!;
  const raised = last.replace(COMPARATOR, (comparator, operator: string, gap: string, bound: string) => {
    const isCeiling = operator.startsWith("<") || operator === "!=";
    if (isCeiling && syntax.admits(comparator, version)) return comparator;
    if (operator === "<") return operator + gap + ceilingAbove(version, bound);
    const isShort = syntax.hasShortVersions || operator === "~=" || bound.endsWith("*");
    return (operator === ">" ? ">=" : operator) + gap + (isShort ? shapedLike(bound, version) : version);
  });
  const result = alternatives.length > 1 ? `${range}${last.startsWith(" ") ? " " : ""}||${raised}` : raised;
  return syntax.admits(result, version) ? result : undefined;
}

/** `2.1.0` in the shape of `1.4` is `2.1`, and in that of `1.x` is `2.x`. Only a full version admits a pre-release. */
function shapedLike(bound: string, version: string): string {
  if (!/^[\d.]+$/.test(version) || !/^[\d.xX*]+$/.test(bound)) return version;
  const numbers = version.split(".");
  const parts = bound.split(".").map((part, index) => (/^\d/.test(part) ? (numbers[index] ?? "0") : part));
  return parts.join(".");
}

/** The next bound of the same kind: after `<2.0` comes `<3.0`, and after `<0.6` comes `<0.7`. */
function ceilingAbove(version: string, bound: string): string {
  const numbers = /^[\d.]*/.exec(version)![0].split(".").map(Number);
  return bound.replace(/^\d+(?:\.\d+)*/, (digits) => {
    const old = digits.split(".").map(Number);
    const step = old.findLastIndex((number) => number > 0);
    const numberAt = (index: number): number => (index > step ? 0 : (numbers[index] ?? 0) + Number(index === step));
    return old.map((_, index) => numberAt(index)).join(".");
  });
}

/** Whether a version or a range has a pre-release in it, in any ecosystem's spelling. The ceiling `<2.0.0-0` is none. */
export function namesPrerelease(text: string): boolean {
  return /\d\.\d+(?:-[\da-z]|\.?(?:a|b|rc|dev)\d)/i.test(text.replace(/<[^\s,|]*|\+[\w.-]*/g, ""));
}
