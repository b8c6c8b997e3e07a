import { fingerprint, isMarker, MARKER_LINES, readMarkers, rememberedBy } from "../document/marker";

/** The three versions of a file that a merge starts from. */
export interface Versions<Version = string> {
  readonly base: Version;
  readonly ours: Version;
  readonly theirs: Version;
}

/** A text with git's conflict markers, taken apart. */
export interface Conflicted {
  /** The whole text with one side of each conflict. Unless git shows the base's lines, the base has none there. */
  readonly sides: Versions;
  readonly hunks: readonly (Versions & { readonly showsBase: boolean })[];
}

/** Git's own lines, which are as long as the first of them: `conflict-marker-size` may ask for more than seven signs. */
function signsIn(text: string): RegExp {
  const size = /^<{7,}(?= )/m.exec(text)?.[0].length ?? 7;
  return new RegExp(
    String.raw`^(?:<{${size}} .*|\|{${size}}(?: .*)?|={${size}}|>{${size}} .*)(?:\r?\n|$(?![^]))`,
    "gm",
  );
}

/** Gives nothing if there is no conflict, or if its markers are not whole. */
export function readConflicts(text: string): Conflicted | undefined {
  const sides = { base: "", ours: "", theirs: "" };
  const hunks: Conflicted["hunks"][number][] = [];
  const add = (pieces: Versions): void => {
    for (const side of ["base", "ours", "theirs"] as const) sides[side] += pieces[side];
  };
  let [done, signs] = [0, [] as RegExpExecArray[]];
  for (const sign of text.matchAll(signsIn(text))) {
    if (signs.length > 0 || sign[0].startsWith("<")) signs.push(sign);
    if (signs.length === 0 || !sign[0].startsWith(">")) continue;
    const shape = signs.map(([line]) => line[0]).join("");
    // An underline of that length cannot be told from git's own line.
    if (shape !== "<=>" && shape !== "<|=>") return undefined;
    const pieces = signs.slice(1).map(({ index }, at) => text.slice(signs[at]!.index + signs[at]![0].length, index));
    const showsBase = pieces.length === 3;
    const shared = text.slice(done, signs[0]!.index);
    hunks.push({ ours: pieces[0]!, base: showsBase ? pieces[1]! : "", theirs: pieces.at(-1)!, showsBase });
    add({ base: shared, ours: shared, theirs: shared });
    add(hunks.at(-1)!);
    [done, signs] = [sign.index + sign[0].length, []];
  }
  const rest = text.slice(done);
  add({ base: rest, ours: rest, theirs: rest });
  return hunks.length > 0 && signs.length === 0 ? { sides, hunks } : undefined;
}

/** Without a base, hand-written lines on both sides of a conflict may be two wordings of one line. */
export function needsBase({ hunks, sides }: Conflicted): boolean {
  const comments = `${sides.ours}\n${sides.theirs}`.match(MARKER_LINES) ?? [];
  const generated = rememberedBy(readMarkers(comments));
  const hasOwnLines = (text: string, other: string): boolean => {
    const shared = new Set(other.split("\n"));
    const isOwn = (line: string): boolean => /^\s*[^\s#]/.test(line) && !shared.has(line) && !isMarker(line);
    return text.split("\n").some((line) => isOwn(line) && !generated.has(fingerprint(line)));
  };
  return hunks.some(
    ({ ours, theirs, showsBase }) => !showsBase && hasOwnLines(ours, theirs) && hasOwnLines(theirs, ours),
  );
}

/** Whether a person has written in the file since git left it. */
export function isEdited(text: string, { base, ours, theirs }: Versions): boolean {
  const known = new Set([ours, theirs, base].flatMap((version) => version.split(/\r?\n/)));
  return text
    .replace(signsIn(text), "")
    .split(/\r?\n/)
    .some((line) => !known.has(line) && line.trim() !== "");
}
