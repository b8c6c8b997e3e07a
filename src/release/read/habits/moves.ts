import { posix } from "node:path";
import { counterpart, type Page } from "../../lines";
import { type Holder, textIn, traced } from "./holders";
import type { Lesson, NearCommit } from "./lessons";
import type { Pages } from "./pages";
import { wordsOf } from "./words";

/** How the spots of a file came to say what they said at a tag, and where they are now. */

export interface Origin {
  /** The commit shortly before the tag that changed them, with what they said before it. */
  readonly setBy?: { readonly commit: NearCommit; readonly before: string };
  /** The commit shortly before the tag that added their line. */
  readonly addedBy?: NearCommit;
  /** What they said at the release before, if that was something else. */
  readonly previously?: string;
}

export function originOf(holder: Holder, file: string, lesson: Lesson, pages: Pages): Origin {
  const previously = lesson.changed.includes(file)
    ? replaced(holder, pages.at(lesson.older[0]?.target, file))
    : undefined;
  let state: Holder | undefined = holder;
  for (const commit of lesson.commits.filter(({ paths }) => paths.includes(file))) {
    const earlier = pages.at(commit.parent, file);
    const before = replaced(state, earlier);
    if (before !== undefined) return { previously, setBy: { commit, before } };
    state = traced(state, earlier);
    if (
      !state &&
      !earlier?.text.includes(textIn(holder)) &&
      !earlier?.withShape(holder.page.shapes()[holder.spots[0]!.line]!).length
    )
      return { previously, addedBy: commit };
    if (!state || textIn(state) !== textIn(holder)) break;
  }
  return { previously };
}

/** What it took the place of. A line that was put beside its like, as in a list of releases, replaced nothing. */
function replaced(holder: Holder, page: Page | undefined): string | undefined {
  const earlier = hasLostLine(holder, page) ? traced(holder, page) : undefined;
  if (!earlier || textIn(earlier) === textIn(holder)) return undefined;
  return hasLostLine(earlier, holder.page) ? textIn(earlier) : undefined;
}

/** Whether `page` has fewer of one of the holder's lines. This is quick, and spares most lines the tracing. */
export function hasLostLine({ page: own, spots }: Holder, page: Page | undefined): boolean {
  return page !== own && spots.some(({ line }) => (page?.count(own.lines[line]!) ?? 0) < own.count(own.lines[line]!));
}

export interface Whereabouts {
  readonly file: string;
  readonly holder: Holder;
  /** The old line is gone, and this one only has the same version. */
  readonly isGuessed?: boolean;
}

/** In its own file, or else on a line that is new since `commit` and says the same: in that file, or in one other. */
export function whereNow(holder: Holder, file: string, commit: string, pages: Pages): Whereabouts | undefined {
  const stayed = traced(holder, pages.now(file));
  if (stayed) return { file, holder: stayed };
  const arrivals = pages.files.flatMap((other) => {
    const found =
      arrivalIn(other, holder, commit, pages) ??
      (stemOf(other) === stemOf(file) && (other === file || !pages.at(commit, other))
        ? reworded(holder, pages.now(other))
        : undefined);
    return found ? { file: other, holder: found } : [];
  });
  const namesakes = arrivals.filter((other) => posix.basename(other.file) === posix.basename(file));
  const nearest = namesakes.length > 1 ? namesakes.filter((other) => sharesFolderName(other.file, file)) : namesakes;
  const rivals = namesakes.length > 0 ? nearest : arrivals;
  const guess = rivals.length === 0 ? reworded(holder, pages.now(file), 0) : undefined;
  return rivals.length === 1 ? rivals[0] : guess && { file, holder: guess, isGuessed: true };
}

function stemOf(file: string): string {
  return posix.parse(file).name;
}

function sharesFolderName(a: string, b: string): boolean {
  return posix.basename(posix.dirname(a)) === posix.basename(posix.dirname(b));
}

export function arrivalIn(file: string, holder: Holder, commit: string, pages: Pages): Holder | undefined {
  const page = pages.now(file);
  const text = holder.page.lines[holder.spots[0]!.line]!.trim();
  const found = page !== pages.at(commit, file) && page?.text.includes(text) ? traced(holder, page) : undefined;
  return found && textIn(found) === textIn(holder) && !traced(found, pages.at(commit, file)) ? found : undefined;
}

/** The one new line that has this version and that share of the old line's words. */
function reworded(holder: Holder, page: Page | undefined, share = 0.5): Holder | undefined {
  const [spot, ...others] = holder.spots;
  if (!page || others.length > 0 || holder.packing) return undefined;
  const [written, words] = [textIn(holder), new Set(wordsOf(holder.page.lines[spot!.line]!))];
  const rank = holder.page
    .tokens(spot!.line)
    .filter(({ text }, token) => text === written && token < spot!.token).length;
  const found = page.lines.flatMap((text, line) => {
    if (!text.includes(written) || counterpart(page, line, holder.page) !== undefined) return [];
    const own = new Set(wordsOf(text));
    const isAlike = [...own].filter((word) => words.has(word)).length >= share * Math.max(own.size, words.size);
    const token = page.tokens(line).flatMap((each, index) => (each.text === written ? index : []))[rank];
    return isAlike && token !== undefined ? { line, token } : [];
  });
  return found.length === 1 ? { page, spots: found } : undefined;
}
