import type { Annotation } from "./history";

const SIGNATURE_START = /^-----BEGIN (?:PGP SIGNATURE|PGP MESSAGE|SSH SIGNATURE|SIGNED MESSAGE)-----\r?$/gm;

/** Reads the bytes of an annotated tag. */
export function parseTagObject(bytes: Buffer): Annotation {
  const text = bytes.toString();
  const headerEnd = text.indexOf("\n\n");
  const header = headerEnd < 0 ? text : text.slice(0, headerEnd);
  const message = headerEnd < 0 ? "" : text.slice(headerEnd + 2);
  const tagger = /^tagger ([^<\n]*)<([^>\n]*)> (\d+)/m.exec(header);
  return {
    // Like git, take the last marker: the notes may quote one.
    message: message.slice(0, [...message.matchAll(SIGNATURE_START)].at(-1)?.index),
    tagger: tagger ? { name: tagger[1]!.trim(), email: tagger[2]!, time: Number(tagger[3]) } : undefined,
  };
}
