import { fail } from "../fault";
import type { Comparison, MathOperator } from "../syntax/ast";
import { float, isFloat, numberOf, type Numeric } from "../value";

const OPERATIONS: Record<MathOperator, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

export const ORDERINGS: Record<Exclude<Comparison, "==" | "!=">, (left: number, right: number) => boolean> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** Integers stay integers, and so does a division without remainder. What is not finite becomes NaN. */
export function calculate(operator: MathOperator, left: Numeric, right: Numeric, at: number): Numeric {
  const result = OPERATIONS[operator](numberOf(left), numberOf(right));
  if (operator === "/") return Number.isFinite(result) ? result : NaN;
  if (isFloat(left) || isFloat(right)) return Number.isFinite(result) ? float(result) : NaN;
  if (Number.isNaN(result)) fail("the remainder of a division by zero is not defined", at);
  if (Math.abs(result) > 2 ** 63) fail("the result is too large for an integer", at);
  return result;
}
