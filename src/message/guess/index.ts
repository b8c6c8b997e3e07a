import type { Message } from "../model";
import { guessFromPaths, type Touched, touchedBy, touches } from "./paths";
import { describeSignals, signalsOf } from "./signals";
import { isTidying } from "./upkeep";
import { wordsOf } from "./verbs";
import { strongestFor, type Verdict, weigh } from "./weigh";

/** Missing a real change is worse than listing a dull one, so only a low chance of being news hides a commit. */
const LEAST_NEWS = 0.2;
/** The chance that a maintainer would list it under Added, or under Fixed. Below this, "Changed" claims less. */
const LEAST_FOR_GROUP = 0.35;

/** Where the product runs is news, although only build files say it. */
const ABOUT_PLATFORMS = /\b(?:support(?:s|ed)?|require[sd]?|minimum|msrv)\b|^drop\w* \S+ [<v]?\d/i;

/** Whether the files that a commit changes can say more than its message does. */
export function needsPaths({ guess, isFirmGuess, breaking }: Message): boolean {
  return guess !== undefined && !isFirmGuess && !breaking;
}

/** The last word on the type of a plain message: the rules, and then the weights for what they leave open. */
export function guessWithPaths(guessed: Message, paths: readonly string[], isByBot: boolean): Message {
  const touched = touchedBy(paths);
  const message = guessByRules(guessed, touched);
  if (message.kind === "deps") return { ...message, isRoutine: isByBot || isRoundOfUpdates(message, paths) };
  // The weights were learned from commits that change files.
  if (paths.length === 0) return message;
  if (message.kind === "docs") return { ...message, isRoutine: touched.sources === 0 };
  // Its author says that it is a fix or a feature, and that is not for weights to doubt.
  return isOpen(message) && !isNamed(message) ? guessByWeights(message, touched) : message;
}

export function guessByRules(guessed: Message, touched: Touched): Message {
  const message = guessFromPaths(guessed, touched);
  // What needs other tests, or an entry that its author wrote, is more than its words say.
  const hasEffect = touches(touched, "tests") || touches(touched, "changelogs");
  return isOpen(message) && !isNamed(message) && !hasEffect && isTidying(wordsOf(message.description))
    ? { ...message, kind: "chore", guess: "its summary, which reads as tidying of the code" }
    : message;
}

/** Whether commits of this type may be news or not. */
export function isOpen({ kind }: Message): boolean {
  return ["change", "feat", "fix", "remove", "revert"].includes(kind);
}

function isNamed({ kind }: Message): boolean {
  return kind === "feat" || kind === "fix";
}

function guessByWeights(message: Message, touched: Touched): Message {
  const signals = signalsOf(message, touched);
  const { news, feat, fix } = weigh(signals);
  const guessed = (verdict: Verdict): Message => ({
    ...message,
    kind: verdict,
    guess: `the weight of its words and files, above all ${describeSignals(strongestFor(verdict, signals), message)}`,
  });
  const isSurelyNews = touches(touched, "changelogs") || ABOUT_PLATFORMS.test(message.description);
  if (news < LEAST_NEWS && !isSurelyNews) return guessed("chore");
  const isSure = message.kind === "change" && news * Math.max(feat, fix) >= LEAST_FOR_GROUP;
  return isSure ? guessed(feat > fix ? "feat" : "fix") : message;
}

/** A person who raises one dependency of the product has a reason. */
function isRoundOfUpdates({ description }: Message, paths: readonly string[]): boolean {
  const isPinned = (path: string): boolean => /[.-]lock(?:\.\w+)?$|\.sum$|requirements[^/]*\.txt$/.test(path);
  if (paths.length === 0 || touchedBy(paths).sources > 0) return false;
  return paths.every(isPinned) || /^\S+ (?:\w+ )?(?:dependencies|deps)\b/i.test(description);
}
