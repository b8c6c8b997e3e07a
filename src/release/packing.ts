import type { Packing } from "./habits";

export const PACKINGS: readonly Packing[] = [
  { digits: 2, radix: 10 },
  { digits: 3, radix: 10 },
  { digits: 2, radix: 16 },
];

/** `10400` as `1.4.0`. */
export function unpack(number: string, { digits, radix }: Packing): string | undefined {
  const body = (radix === 16 ? /^0x([\da-f]+)$/i : /^(\d+)$/).exec(number)?.[1];
  if (body === undefined || body.length < 3 || body.length > 3 * digits) return undefined;
  const padded = body.padStart(3 * digits, "0");
  return [0, 1, 2].map((index) => parseInt(padded.slice(index * digits, (index + 1) * digits), radix)).join(".");
}

/** In the case and with the leading zeros of `like`. A number that is too large for its digits cannot be written. */
export function pack(numbers: readonly number[], { digits, radix }: Packing, like: string): string | undefined {
  const [major = 0, minor = 0, patch = 0] = numbers;
  const base = radix ** digits;
  if (minor >= base || patch >= base) return undefined;
  const lead = radix === 16 ? like.slice(0, 2) : "";
  const width = like.startsWith("0") ? like.length - lead.length : 0;
  const body = ((major * base + minor) * base + patch).toString(radix).padStart(width, "0");
  return lead + (/[A-F]/.test(like) ? body.toUpperCase() : body);
}
