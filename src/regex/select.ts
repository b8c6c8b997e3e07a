import { backtracksLittle } from "./backtracking";
import type { Engine } from "./engine";
import { linearEngine } from "./linear";
import { countUnicodeTables, nativeEngine } from "./native";
import type { Node } from "./tree";

const MAX_NATIVE_TABLES = 100;
const NOT_ASCII = /[^\0-\x7f]/;

/** Gives the fastest engine that is safe for a text. Each is built when it is first needed. */
export function engineSelector(root: Node, groupCount: number, allowNative: boolean): (text: string) => Engine {
  const tables = countUnicodeTables(root);
  const byLength = (asciiText: boolean): ((text: string) => Engine) => {
    const mayBeNative = allowNative && (asciiText || tables <= MAX_NATIVE_TABLES);
    let native: Engine | undefined;
    let linear: Engine | undefined;
    const getLinear = (): Engine => (linear ??= linearEngine(root, groupCount, asciiText));
    const chosen = new Array<Engine | undefined>(32);
    return (text) => {
      const bits = 32 - Math.clz32(text.length | 63);
      return (chosen[bits] ??=
        mayBeNative && backtracksLittle(root, 2 ** bits)
          ? (native ??= withFallback(nativeEngine(root, asciiText), getLinear))
          : getLinear());
    };
  };
  const forAnyText = byLength(false);
  if (tables === 0) return forAnyText;
  const forAscii = byLength(true);
  return (text) => (NOT_ASCII.test(text) ? forAnyText(text) : forAscii(text));
}

/** Every commit meets a list of patterns such as `^fix`, and its first character rules out most of them. */
export function openingCheck({ anchored, nullable, first }: Node): (text: string) => boolean {
  if (!anchored || nullable) return () => true;
  const mayOpen = new Array<boolean | undefined>(0x80);
  return (text) => {
    const code = text.charCodeAt(0);
    return code < 0x80 ? (mayOpen[code] ??= ((first >> BigInt(code)) & 1n) === 1n) : true;
  };
}

/** V8 throws when a long text fills its backtracking stack, or when the compiled pattern is too large. */
function withFallback(native: Engine, fallback: () => Engine): Engine {
  return {
    test(text) {
      try {
        return native.test(text);
      } catch {
        return fallback().test(text);
      }
    },
    find(text, from) {
      try {
        return native.find(text, from);
      } catch {
        return fallback().find(text, from);
      }
    },
  };
}
