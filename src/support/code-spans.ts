/** A forge links a bare address up to the next space or `<`. */
const ADDRESS = /(?::\/\/|www\.)[^\s<`]*/gi;

export function mayLinkBacktick(text: string): boolean {
  return text.includes("`") && text.search(ADDRESS) >= 0;
}

/** A link would take in the backtick that opens a code span, or the backslash that escapes a tag. A space ends it first. */
function withAddressesEnded(plain: string, next: string): string {
  if (next === "" && !plain.includes("<") && !plain.includes("`")) return plain;
  return plain.replace(ADDRESS, (address: string, offset: number) =>
    /[<`]/.test(plain[offset + address.length] ?? next) ? address.replace(/(?<!\\)\\*$/, " $&") : address,
  );
}

/** Maps the text between code spans and leaves the spans, in which Markdown shows everything as it is. */
export function outsideCodeSpans(text: string, map: (plain: string) => string): string {
  if (!text.includes("`")) return map(withAddressesEnded(text, ""));
  const closerOf = closerFinder(text);
  let result = "";
  let [copied, done] = [0, 0];
  for (let run = text.indexOf("`"), end; run >= 0; run = text.indexOf("`", Math.max(end, done))) {
    end = endOfRun(text, run);
    const start = run + (backslashesBefore(text, run, done) % 2);
    const closer = closerOf(end - start, end);
    if (closer === undefined) continue;
    const plain = text.slice(done, start);
    const mapped = map(withAddressesEnded(plain, "`"));
    if (mapped !== plain) {
      result += text.slice(copied, done) + mapped;
      copied = start;
    }
    done = closer + end - start;
  }
  return result + text.slice(copied, done) + map(withAddressesEnded(text.slice(done), ""));
}

/** Finds the next run of so many backticks. A search that fails learns where each length last occurs, so none fails slowly twice. */
function closerFinder(text: string): (length: number, from: number) => number | undefined {
  let lastOfLength: Map<number, number> | undefined;
  return (length, from) => {
    if (lastOfLength && (lastOfLength.get(length) ?? -1) < from) return undefined;
    for (let run = text.indexOf("`", from), end; run >= 0; run = text.indexOf("`", end)) {
      end = endOfRun(text, run);
      if (end - run === length) return run;
    }
    lastOfLength = new Map();
    for (let run = text.indexOf("`", from), end; run >= 0; run = text.indexOf("`", end)) {
      end = endOfRun(text, run);
      lastOfLength.set(end - run, run);
    }
    return undefined;
  };
}

function endOfRun(text: string, start: number): number {
  let end = start + 1;
  while (text[end] === "`") end++;
  return end;
}

function backslashesBefore(text: string, position: number, floor: number): number {
  let start = position;
  while (start > floor && text[start - 1] === "\\") start--;
  return position - start;
}
