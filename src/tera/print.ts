import { checkStringLength, spend } from "./limits";
import { isArray, isFloat, isMap, isNumeric, keysOf, member, numberOf, type Numeric, type Value } from "./value";

/** A value as `{{ }}` writes it. */
export function display(value: Value): string {
  if (typeof value === "string") return value;
  if (value === null) return "";
  if (isNumeric(value)) return displayNumber(value);
  if (isArray(value)) return `[${joinAll(value, ", ", display)}]`;
  return typeof value === "boolean" ? String(value) : "[object]";
}

export function joinAll<T>(items: readonly T[], separator: string, print: (item: T) => string): string {
  let length = 0;
  const printed = items.map((item) => {
    const text = print(item);
    spend(16 + ((text.length + separator.length) >> 4));
    checkStringLength((length += text.length + separator.length));
    return text;
  });
  return printed.join(separator);
}

/** Rust writes every digit, never an exponent. */
function displayNumber(value: Numeric): string {
  const number = numberOf(value);
  if (Object.is(number, -0) && isFloat(value)) return "-0";
  const text = String(number);
  if (!text.includes("e")) return text;
  const [mantissa = "", exponent] = text.split("e");
  const digits = mantissa.replace(/[-.]/g, "");
  const power = Number(exponent);
  return (number < 0 ? "-" : "") + (power > 0 ? digits.padEnd(power + 1, "0") : `0.${"0".repeat(-power - 1)}${digits}`);
}

function numberToJson(value: Numeric): string {
  const number = numberOf(value);
  if (!isFloat(value)) return displayNumber(value);
  if (!Number.isFinite(number)) return "null";
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-5 || size >= 1e16)) return number.toExponential();
  return displayNumber(value) + (Number.isInteger(number) ? ".0" : "");
}

/** JSON as serde_json writes it. With a `margin`, which starts as a line break, it is pretty. */
export function toJson(value: Value, margin = ""): string {
  if (isNumeric(value)) return numberToJson(value);
  if (!isArray(value) && !isMap(value)) return JSON.stringify(value);
  const inner = margin && `${margin}  `;
  const body = isArray(value)
    ? joinAll(value, `,${inner}`, (element) => toJson(element, inner))
    : joinAll(keysOf(value), `,${inner}`, (key) => {
        return `${JSON.stringify(key)}:${margin && " "}${toJson(member(value, key) ?? null, inner)}`;
      });
  const content = body && inner + body + margin;
  return isArray(value) ? `[${content}]` : `{${content}}`;
}

/** A value as a key of an object or an operand of `~`. */
export function toKey(value: Value): string {
  return typeof value === "string" ? value : toJson(value);
}
