import { fail, Fault, placed } from "../fault";
import { checkStringLength, spend } from "../limits";
import { display, toKey } from "../print";
import type { Binary, Call, Comparison, Expression, MathOperator, Path } from "../syntax/ast";
import { areEqual, contains, isNumeric, isTruthy, kindOf, numberOf, type Numeric, type Value } from "../value";
import { compileFilter, compileFunction, compileMacroCall, compileTest } from "./call";
import { calculate, ORDERINGS } from "./operators";
import type { Run, Scope } from "./scope";
import { compileLookup, undefinedVariable } from "./variable";

// Tera reads an expression in one of three ways, each with its own rules: as a value, a condition or a number.

const STEPS_PER_SWALLOWED_FAULT = 400;
const STEPS_PER_JOINED_PART = 12;

export function compileValue(expression: Expression, scope: Scope): Run<Value> {
  const { term, filters, negated } = expression;
  scope.program.steps++;
  if (term.kind === "variable") return compileVariable(expression, term.path, scope, false);
  const value = applyFilters(compileTerm(expression, scope), filters, scope);
  return negated ? (frame) => !isTruthy(value(frame)) : value;
}

function applyFilters(input: Run<Value>, filters: readonly Call[], scope: Scope): Run<Value> {
  return filters
    .filter(({ name }) => name !== "default")
    .reduce((value, call) => compileFilter(value, call, scope, compileValue), input);
}

/** `default` works only as the first filter of a variable. Under `not` and in a condition, a variable may be missing. */
function compileVariable({ filters, negated }: Expression, path: Path, scope: Scope, isCondition: boolean): Run<Value> {
  const lookup = compileLookup(path, scope);
  if (filters[0]?.name === "default") {
    const { args, at } = filters[0];
    const given = args.get("value");
    const fallback = given ? compileValue(given, scope) : () => fail('filter "default": "value" is missing', at);
    const value = applyFilters((frame) => lookup(frame) ?? fallback(frame), filters, scope);
    return negated ? (frame) => !isTruthy(value(frame)) : value;
  }
  if (filters.length === 0 && negated) return (frame) => !isTruthy(lookup(frame));
  if (filters.length === 0 && isCondition) return (frame) => isTruthy(lookup(frame));
  const required: Run<Value> = (frame) => {
    const found = lookup(frame);
    if (found === undefined) throw undefinedVariable(path, scope, frame);
    return found;
  };
  const value = applyFilters(required, filters, scope);
  if (negated) return (frame) => lookup(frame) === undefined || !isTruthy(value(frame));
  return isCondition ? (frame) => lookup(frame) !== undefined && value(frame) : value;
}

/** The value before its filters and `not`. */
function compileTerm(expression: Expression, scope: Scope): Run<Value> {
  const { term, at } = expression;
  switch (term.kind) {
    case "literal":
      return () => term.value;
    case "variable":
      return compileValue({ at, term, filters: [], negated: false }, scope);
    case "array": {
      const elements = term.elements.map((element) => compileValue(element, scope));
      scope.program.steps += 4;
      return (frame) => elements.map((element) => element(frame));
    }
    case "concat":
      return compileConcat(term.parts, at, scope);
    case "function":
      return compileFunction(term.call, scope, compileValue);
    case "macro":
      return compileMacroCall(term.namespace, term.call, scope, compileValue);
    case "test":
      return compileTest(term, scope, compileValue);
    case "membership":
      return compileMembership(term, at, scope);
    case "math": {
      const math = compileMath(term, scope);
      return (frame) => {
        const result = math(frame);
        return Number.isNaN(result) ? "NaN" : result;
      };
    }
    case "comparison":
    case "logic":
      // The condition applies `not`, and so does the caller: in Tera, `{{ not a == b }}` prints `a == b`.
      return compileCondition(expression, scope);
  }
}

export function compileCondition(expression: Expression, scope: Scope): Run<boolean> {
  const { term, negated } = expression;
  scope.program.steps++;
  if (term.kind === "comparison") return compileComparison(term, negated, scope);
  if (term.kind === "variable") {
    const value = compileVariable(expression, term.path, scope, true);
    return expression.filters.length === 0 ? (value as Run<boolean>) : falseOnFault(value);
  }
  const holds = compileTruth(expression, scope);
  return negated ? (frame) => !holds(frame) : holds;
}

function falseOnFault(value: Run<Value>): Run<boolean> {
  return (frame) => {
    try {
      return isTruthy(value(frame));
    } catch (error) {
      if (!(error instanceof Fault) || error.fatal) throw error;
      spend(STEPS_PER_SWALLOWED_FAULT);
      return false;
    }
  };
}

/** In a condition, Tera runs the filters of variables and concatenations only. */
function compileTruth(expression: Expression, scope: Scope): Run<boolean> {
  const { term, at, filters } = expression;
  if (term.kind === "logic") {
    const left = compileCondition(term.left, scope);
    const right = compileCondition(term.right, scope);
    return term.operator === "and" ? (frame) => left(frame) && right(frame) : (frame) => left(frame) || right(frame);
  }
  const bare = term.kind === "math" ? compileMath(term, scope) : compileTerm(expression, scope);
  const value = term.kind === "concat" ? applyFilters(bare, filters, scope) : bare;
  if (term.kind !== "function") return (frame) => isTruthy(value(frame));
  return (frame) => {
    const result = value(frame);
    if (typeof result === "boolean") return result;
    fail(`a function in a condition must give a boolean, not ${kindOf(result)}`, at, "give it a name with `set` first");
  };
}

function compileComparison(term: Binary<"comparison", Comparison>, negated: boolean, scope: Scope): Run<boolean> {
  const { operator } = term;
  if (operator === "==" || operator === "!=") {
    const left = compileValue(term.left, scope);
    const right = compileValue(term.right, scope);
    const whenEqual = (operator === "==") !== negated;
    return (frame) => {
      const a = left(frame);
      const b = right(frame);
      if (!isNumeric(a) && !isNumeric(b)) return areEqual(a, b) === whenEqual;
      // A number beside anything else is neither equal nor unequal.
      return isNumeric(a) && isNumeric(b) && (numberOf(a) === numberOf(b)) === whenEqual;
    };
  }
  const left = compileNumber(term.left, scope);
  const right = compileNumber(term.right, scope);
  const ordering = ORDERINGS[operator];
  return (frame) => {
    const a = numberOf(left(frame));
    const b = numberOf(right(frame));
    if (Number.isNaN(a) || Number.isNaN(b)) fail("NaN cannot be compared", term.left.at, "look for a division by zero");
    return ordering(a, b) !== negated;
  };
}

function compileMembership(term: Binary<"membership", "in" | "not in">, at: number, scope: Scope): Run<boolean> {
  const left = compileValue(term.left, scope);
  const right = compileValue(term.right, scope);
  const whenFound = term.operator === "in";
  return (frame) => {
    const part = left(frame);
    const whole = right(frame);
    return (contains(whole, part) ?? fail(`cannot look for ${kindOf(part)} in ${kindOf(whole)}`, at)) === whenFound;
  };
}

function compileNumber(expression: Expression, scope: Scope): Run<Numeric> {
  if (expression.term.kind === "math" && expression.filters.length === 0) return compileMath(expression.term, scope);
  const value = compileValue(expression, scope);
  return (frame) => {
    const result = value(frame);
    return isNumeric(result) ? result : fail(`expected a number, found ${kindOf(result)}`, expression.at);
  };
}

function compileMath(term: Binary<"math", MathOperator>, scope: Scope): Run<Numeric> {
  const left = compileNumber(term.left, scope);
  const right = compileNumber(term.right, scope);
  scope.program.steps += 2;
  return (frame) => calculate(term.operator, left(frame), right(frame), term.left.at);
}

function compileConcat(parts: readonly Expression[], at: number, scope: Scope): Run<string> {
  scope.program.steps += STEPS_PER_JOINED_PART * parts.length;
  const pieces = parts.map((part): Run<string> => {
    const value = compileValue(part, scope);
    // A literal 2.0 joins as "2", and a variable that holds it as "2.0".
    const print = part.term.kind === "literal" ? display : toKey;
    return (frame) => {
      const result = value(frame);
      if (typeof result === "string") return result;
      return isNumeric(result)
        ? print(result)
        : fail(`\`~\` joins strings and numbers, not ${kindOf(result)}`, part.at);
    };
  });
  return (frame) => {
    let text = "";
    try {
      for (let index = 0; index < pieces.length; index++) checkStringLength((text += pieces[index]!(frame)).length);
    } catch (error) {
      throw placed(error, at);
    }
    return text;
  };
}
