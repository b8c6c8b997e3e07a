import { UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import type { Args } from "../builtins/arguments";
import { TESTS } from "../builtins/tests";
import { fail, Fault, placed } from "../fault";
import { checkArrayLength, checkStringLength, exceed, MAX_MACRO_DEPTH, spend } from "../limits";
import type { Call, Expression, Test } from "../syntax/ast";
import { isArray, type Value } from "../value";
import { flatten } from "./output";
import { newFrame, type Run, type Scope } from "./scope";
import { compileLookup } from "./variable";

/** Compiles an argument in the scope of the call. */
type CompileArgument = (expression: Expression, scope: Scope) => Run<Value>;

const STEPS_PER_CALL = 8;

/** Tera looks a name up only when it runs the call, and templates rely on that in branches that never run. */
function unknown(kind: string, { name, at }: Omit<Call, "args">, known: ReadonlyMap<string, unknown>): Run<never> {
  let fault: Fault | undefined;
  return () => {
    throw (fault ??= new Fault(`unknown ${kind} "${name}"`, at, didYouMean(name, known.keys())));
  };
}

/** Names the callee in a failure that comes from inside it. */
function blamed(error: unknown, kind: string, { name, at }: Omit<Call, "args">): unknown {
  const fault = error instanceof UserError ? new Fault(error.message, undefined, error.hint) : error;
  if (fault instanceof Fault && !fault.fatal) fault.message = `${kind} "${name}": ${fault.message}`;
  return placed(fault, at);
}

function constantOf({ term, filters, negated }: Expression): Value | undefined {
  return term.kind === "literal" && filters.length === 0 && !negated ? term.value : undefined;
}

function compileArguments({ args }: Call, scope: Scope, compile: CompileArgument): Run<Args> {
  scope.program.steps += STEPS_PER_CALL + args.size;
  const constants = Object.fromEntries([...args].map(([name, value]) => [name, constantOf(value)]));
  const names = [...args.keys()].filter((name) => constants[name] === undefined);
  if (names.length === 0) return () => constants;
  const values = names.map((name) => compile(args.get(name)!, scope));
  return (frame) => {
    const all = { ...constants };
    for (let index = 0; index < names.length; index++) all[names[index]!] = values[index]!(frame);
    return all;
  };
}

export function compileFilter(input: Run<Value>, call: Call, scope: Scope, compile: CompileArgument): Run<Value> {
  if (call.name === "safe") return input;
  const filter = scope.program.filters.get(call.name);
  if (!filter) return unknown("filter", call, scope.program.filters);
  const readArguments = compileArguments(call, scope, compile);
  return (frame) => {
    const value = input(frame);
    const args = readArguments(frame);
    try {
      const result = filter(value, args);
      if (typeof result === "string") checkStringLength(result.length);
      else if (isArray(result)) checkArrayLength(result.length);
      return result;
    } catch (error) {
      throw blamed(error, "filter", call);
    }
  };
}

export function compileFunction(call: Call, scope: Scope, compile: CompileArgument): Run<Value> {
  const callee = scope.program.functions.get(call.name);
  if (!callee) return unknown("function", call, scope.program.functions);
  const readArguments = compileArguments(call, scope, compile);
  return (frame) => {
    const args = readArguments(frame);
    try {
      return callee(args);
    } catch (error) {
      throw blamed(error, "function", call);
    }
  };
}

export function compileTest(term: Test, scope: Scope, compile: CompileArgument): Run<boolean> {
  const call = { name: term.name, at: term.subject.at };
  const test = TESTS.get(term.name);
  if (!test) return unknown("test", call, TESTS);
  if (term.args.length !== test.arity) {
    return () => fail(`the test "${term.name}" takes ${test.arity === 0 ? "no" : "one"} argument`, call.at);
  }
  scope.program.steps += STEPS_PER_CALL;
  const subject = compileLookup(term.subject, scope);
  const readArgument = term.args[0] && compile(term.args[0], scope);
  return (frame) => {
    const argument = readArgument ? readArgument(frame) : null;
    try {
      return test.check(subject(frame), argument) !== term.inverted;
    } catch (error) {
      throw blamed(error, "test", call);
    }
  };
}

export function compileMacroCall(namespace: string, call: Call, scope: Scope, compile: CompileArgument): Run<string> {
  const { name, at, args } = call;
  if (namespace !== "self") return () => fail(`unknown namespace "${namespace}"`, at, `write self::${name}`);
  const routine = scope.program.macros.get(name);
  if (!routine?.macro) return unknown("macro", call, scope.program.macros);
  const { parameters } = routine.macro;
  let values: Run<Value>[] | undefined;
  const given = new Map([...args].map(([key, value]) => [key, compile(value, scope)]));
  // Bound on the first run: many calls of a macro with many parameters would make compiling quadratic.
  const bind = (): Run<Value>[] =>
    [...parameters].map(([key, fallback]) => {
      if (given.has(key)) return given.get(key)!;
      return fallback ? compile(fallback, scope) : fail(`the macro "${name}" needs the argument "${key}"`, at);
    });
  return (frame) => {
    if (frame.depth >= MAX_MACRO_DEPTH) exceed("macros call each other deeper than", MAX_MACRO_DEPTH, at);
    try {
      spend(2 * STEPS_PER_CALL + routine.slotCount);
      values ??= bind();
      const inner = newFrame(routine, frame.context, frame.depth + 1);
      for (let index = 0; index < values.length; index++) inner.slots[index] = values[index]!(frame);
      const text = routine.run(inner);
      checkStringLength(text.length);
      return flatten(text);
    } catch (error) {
      throw placed(error, at);
    }
  };
}
