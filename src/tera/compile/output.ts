import { spend } from "../limits";

/** How much text a loop gathers before it flattens it. */
export const CHUNK_LENGTH = 16_384;

/**
 * V8 keeps a concatenation as a tree with a node for each piece, which can weigh 30 times its text. Reading a
 * character makes it one flat string. Long text is made of chunks that are flat already.
 */
export function flatten(text: string): string {
  if (text.length > 2 * CHUNK_LENGTH) return text;
  spend(text.length >> 5);
  text.charCodeAt(0);
  return text;
}
