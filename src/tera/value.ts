import { spend } from "./limits";
import { compareText } from "./text";

/** Tera tells `2.0` from `2`, and JavaScript does not. Every other number is a plain one. */
class WholeFloat {
  constructor(readonly number: number) {}
}

export type Numeric = number | WholeFloat;
/** The keys of a plain object count as sorted, as Tera's are. A `Map` keeps its own order. */
export type ValueMap = ReadonlyMap<string, Value> | ValueRecord;
export type Value = null | boolean | string | Numeric | readonly Value[] | ValueMap;
export interface ValueRecord {
  readonly [key: string]: Value | undefined;
}

export const isArray = Array.isArray as (value: unknown) => value is readonly Value[];

export function isMap(value: Value | undefined): value is ValueMap {
  return typeof value === "object" && value !== null && !isArray(value) && !(value instanceof WholeFloat);
}

export function isNumeric(value: Value | undefined): value is Numeric {
  return typeof value === "number" || value instanceof WholeFloat;
}

export function isFloat(value: Numeric): boolean {
  return !Number.isInteger(value);
}

export function numberOf(value: Numeric): number {
  return typeof value === "number" ? value : value.number;
}

export function float(number: number): Numeric {
  return Number.isInteger(number) ? new WholeFloat(number) : number;
}

/** The kind of a value, worded to fit into a message. */
export function kindOf(value: Value): string {
  if (value === null) return "null";
  if (isNumeric(value)) return "a number";
  if (typeof value !== "object") return `a ${typeof value}`;
  return isArray(value) ? "an array" : "an object";
}

const ARRAY_INDEX = /^(?:0|[1-9]\d*)$/;

/** The only way from a value to a part of it: prototypes, `length` and functions stay out of reach. */
export function member(value: Value | undefined, key: string): Value | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  // All that a plain object inherits, but for `__proto__`, is a function, so the common case needs no other check.
  if (value.constructor !== Object || key === "__proto__") {
    if (isArray(value)) return ARRAY_INDEX.test(key) ? value[Number(key)] : undefined;
    if (value instanceof Map) return value.get(key) as Value | undefined;
    if (!Object.hasOwn(value, key) || value instanceof WholeFloat) return undefined;
  }
  const found = (value as ValueRecord)[key];
  return typeof found === "function" ? undefined : found;
}

export function memberAt(value: Value | undefined, keys: readonly string[]): Value | undefined {
  for (let index = 0; index < keys.length; index++) value = member(value, keys[index]!);
  return value;
}

export function keysOf(map: ValueMap): string[] {
  const keys =
    map instanceof Map
      ? [...(map.keys() as Iterable<string>)]
      : Object.keys(map)
          .filter((key) => member(map, key) !== undefined)
          .sort(compareText);
  spend(keys.length * 8);
  return keys;
}

export function isTruthy(value: Value | undefined): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (isArray(value)) return value.length > 0;
  if (value instanceof WholeFloat) return value.number !== 0;
  if (value instanceof Map) return value.size > 0;
  for (const key in value) if (member(value, key) !== undefined) return true;
  return false;
}

/** Equality in depth. An integer never equals a float here, although it does under `==`. */
export function areEqual(left: Value | undefined, right: Value | undefined): boolean {
  if (typeof left === "string") spend(left.length >> 6);
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object") return false;
  if (left instanceof WholeFloat) return right instanceof WholeFloat && left.number === right.number;
  if (isArray(left)) {
    if (!isArray(right) || left.length !== right.length) return false;
    spend(left.length * 4);
    return left.every((element, index) => areEqual(element, right[index]));
  }
  if (!isMap(left) || !isMap(right)) return false;
  const keys = keysOf(left);
  return keys.length === keysOf(right).length && keys.every((key) => areEqual(member(left, key), member(right, key)));
}

/** Whether a string, an array or the keys of an object hold `part`; undefined where the question makes no sense. */
export function contains(whole: Value, part: Value): boolean | undefined {
  if (isArray(whole)) {
    const index = whole.findIndex((element) => areEqual(element, part));
    spend(index < 0 ? whole.length : index);
    return index >= 0;
  }
  if (typeof part !== "string") return undefined;
  if (typeof whole !== "string") return isMap(whole) ? member(whole, part) !== undefined : undefined;
  spend(whole.length >> 4);
  return whole.includes(part);
}
