import { fail } from "../fault";
import { spend } from "../limits";
import { isArray, isFloat, isNumeric, kindOf, numberOf, type Value } from "../value";

export type Args = Readonly<Record<string, Value | undefined>>;
/** A filter changes neither its input nor its arguments. To refuse them, it calls `fail` or throws a `UserError`. */
export type Filter = (value: Value, args: Args) => Value;
export type Callable = (args: Args) => Value;

// Each reader takes the input of a filter or, with its name, an argument.

export function refuse(value: Value | undefined, wanted: string, name?: string): never {
  const subject = name ? `the argument "${name}"` : "the value";
  if (value === undefined) fail(`${subject} is ${name ? "missing" : "not defined"}`);
  const hint = value === null && !name ? "guard it with `if` or add `| default(value=…)` first" : undefined;
  fail(`${subject} must be ${wanted}, not ${isNumeric(value) ? numberOf(value) : kindOf(value)}`, undefined, hint);
}

export function asText(value: Value | undefined, name?: string): string {
  if (typeof value !== "string") refuse(value, "a string", name);
  spend(value.length >> 2);
  return value;
}

/** Strings have no escapes, so separators and patterns read `\n` and `\t` themselves. */
export function asPattern(value: Value | undefined, name: string): string {
  const text = asText(value, name);
  return text.includes("\\") ? text.replaceAll("\\n", "\n").replaceAll("\\t", "\t") : text;
}

/** `stepsEach` is what the filter spends on one element. */
export function asArray(value: Value | undefined, stepsEach: number, name?: string): readonly Value[] {
  if (!isArray(value)) refuse(value, "an array", name);
  spend(Math.ceil(value.length * stepsEach));
  return value;
}

export function asNumber(value: Value | undefined, name?: string): number {
  return isNumeric(value) ? numberOf(value) : refuse(value, "a number", name);
}

export function asInteger(value: Value | undefined, name?: string): number {
  return isNumeric(value) && !isFloat(value) ? numberOf(value) : refuse(value, "an integer", name);
}

export function asCount(value: Value | undefined, name?: string): number {
  const count = asInteger(value, name);
  return count >= 0 ? count : refuse(value, "0 or more", name);
}

export function asBoolean(value: Value | undefined, name?: string): boolean {
  return typeof value === "boolean" ? value : refuse(value, "a boolean", name);
}

export function optional<T>(args: Args, name: string, read: (value: Value, name: string) => T, fallback: T): T {
  const value = args[name];
  return value === undefined ? fallback : read(value, name);
}
