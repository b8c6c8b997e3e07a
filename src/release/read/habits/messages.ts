import { isLockFile } from "../../../manifest/edits";
import { releaseOf, stepBetween } from "../../../version/development";
import { parseWritten, spellingOf } from "../../../version/spellings";
import { compareVersions } from "../../../version/version";
import type { LearnedMessage, MessageValue, NextHabit } from "../../habits";
import { tokensOf } from "../../lines";
import { patternOfDate } from "./companions";
import { textIn, traced } from "./holders";
import type { Lesson, NearCommit } from "./lessons";
import type { FoundPlace, Study } from "./study";
import { isChangelog, mentionsRelease, otherWords } from "./words";

/** These fit only some releases. */
const ONE_KIND = /\b(?:hotfix|bugfix|patch|minor|major|security|maintenance|first|initial|alpha|beta|candidate)\b/i;
const PULL_REQUEST = /\s*\((?:#|!|gh-)\d+\)/gi;

interface Wording {
  readonly message: LearnedMessage;
  /** Its words that are not about a release. */
  readonly others: readonly string[];
  /** The commit changed nothing but versions and changelogs. */
  readonly isPure: boolean;
  /** Such a word follows the version. */
  readonly hasTitle: boolean;
}

/** The summary of the last release's commit. If that one was other work too, of the release before. */
export function learnMessage(found: readonly FoundPlace[], study: Study): LearnedMessage | undefined {
  const wordings = study.lessons.slice(0, 3).map((lesson) => releaseWording(lesson, found, study));
  const isOnlyRelease = (wording: Wording | undefined): boolean => {
    if (!wording || wording.others.length === 0) return wording !== undefined;
    const peers = wordings.filter((other) => other && other !== wording && other.others.length > 0);
    if (peers.some((other) => other!.others.join() === wording.others.join())) return true;
    // A word that differs each time is the release's title.
    return wording.isPure && wording.others.length === 1 && peers.length === 0 && !wording.hasTitle;
  };
  return wordings.slice(0, 2).find(isOnlyRelease)?.message;
}

function releaseWording(lesson: Lesson, found: readonly FoundPlace[], { names }: Study): Wording | undefined {
  const moves = found
    .flatMap(({ place, moves }) => (place.doubt === undefined ? moves : []))
    .filter((move) => move.lesson === lesson);
  const setters = lesson.commits.filter((commit) => moves.some(({ setBy }) => setBy?.commit === commit));
  const namesVersion = ({ summary }: NearCommit): boolean =>
    tokensOf(summary).some(({ text }) => spellingOf(text, lesson.tag.version, ""));
  const near = lesson.commits.filter(
    (commit) => commit.id === lesson.tag.target || (commit.saysRelease && namesVersion(commit)),
  );
  const commit = [...setters, ...near].find(({ summary }) => mentionsRelease(summary));
  const message = commit && cut(commit, lesson);
  if (!message || ONE_KIND.test(message.filter((part) => typeof part === "string").join(" "))) return undefined;
  const known = [...names, lesson.tag.version.prefix, ...new Set(moves.map(({ file }) => file))];
  const ending = message.at(-1);
  const followed = new Set(moves.map(({ file }) => file));
  return {
    message,
    others: otherWords(message.filter((part) => typeof part === "string").join(" "), known),
    hasTitle: typeof ending === "string" && otherWords(ending, known).length > 0 && message.length > 1,
    isPure: commit.paths.every((path) => followed.has(path) || isChangelog(path) || isLockFile(path)),
  };
}

/** A summary with a number that we cannot explain, such as another package's version or a ticket, cannot be used again. */
function cut(commit: NearCommit, { tag, older }: Lesson, begun = ""): LearnedMessage | undefined {
  const summary = commit.summary.replace(PULL_REQUEST, "").trim();
  const valueOf = (written: string): MessageValue | undefined => {
    if (written === begun) return { value: "next" };
    const own = spellingOf(written, tag.version, "");
    if (!own && written === releaseOf(begun)) return { value: "next", isBare: true };
    // `2.17` for 2.17.0 would be wrong for 2.17.1.
    if (own)
      return { value: "version", spelling: { stage: own.stage === "none" ? "tag" : own.stage, isBare: own.isBare } };
    const pattern = patternOfDate(written, [commit]);
    if (pattern) return { value: "date", pattern };
    const version = parseWritten(written);
    const isLeftBehind = /^\s*(?:→|-+>|=>|to\b)/.test(summary.slice(summary.indexOf(written) + written.length));
    const isPrevious = version && isLeftBehind && compareVersions(version, older[0]?.version ?? version) >= 0;
    return isPrevious ? { value: "previous", spelling: { stage: "tag" } } : undefined;
  };
  const parts: (string | MessageValue)[] = [];
  let end = 0;
  for (const { column, text } of tokensOf(summary)) {
    const value = valueOf(text);
    if (!value || parts.some((part) => typeof part !== "string" && part.value === value.value)) return undefined;
    parts.push(summary.slice(end, column), value);
    end = column + text.length;
  }
  return [...parts, summary.slice(end)].filter((part) => part !== "");
}

/** The first commit after the last release that gave a version line a development version. */
export function learnNext(found: readonly FoundPlace[], study: Study): NextHabit | undefined {
  const {
    lessons: [last],
    following,
    pages,
    names,
  } = study;
  const moves = found.flatMap(({ place, moves: [move] }) =>
    place.doubt === undefined && move && move.lesson === last ? move : [],
  );
  for (const commit of following) {
    const states = moves.flatMap(({ holder, file }) => traced(holder, pages.at(commit.id, file)) ?? []);
    const begun = states.map(textIn).find((written) => stepBetween(last!.tag.version, written));
    if (begun === undefined) continue;
    const step = stepBetween(last!.tag.version, begun)!;
    const isOnlyThat = commit.paths.every(
      (path) => isChangelog(path) || isLockFile(path) || moves.some(({ file }) => file === path),
    );
    const saysSo = /next|version|snapshot|dev|start|begin|bump|iteration|cycle|\d\.\d/i.test(commit.summary);
    const message =
      saysSo && (isOnlyThat || otherWords(commit.summary, names).length === 0) ? cut(commit, last!, begun) : undefined;
    return { step, ...(message && { message }) };
  }
  // It was begun later, or the tag is not on this branch.
  const [step] = moves.flatMap(({ now }) => stepBetween(last!.tag.version, textIn(now.holder)) ?? []);
  return step && { step };
}
