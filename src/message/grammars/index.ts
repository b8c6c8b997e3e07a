import type { MessageRules } from "../fault";
import type { Grammar, Message } from "../model";
import { conventional } from "./conventional";
import type { Level, MessageGrammar, ReleaseNaming } from "./grammar";
import { journal } from "./journal";
import { plain } from "./plain";

/** The first one that is enabled and fits a message reads it. */
export const GRAMMARS: Readonly<Record<Message["grammar"], MessageGrammar>> = { conventional, journal, plain };

export function grammarOf(message: Message): MessageGrammar {
  return GRAMMARS[message.grammar];
}

/** The conventions that these settings read. */
export function conventionsOf(settings: Grammar): MessageGrammar[] {
  return Object.values(GRAMMARS).filter((grammar) => grammar.isConvention && grammar.isEnabled(settings));
}

/** The convention that most of these readings are in, or else `plain`. The journal wins a tie, and so an empty history. */
export function usualOf(readings: readonly (Message | undefined)[]): Message["grammar"] {
  const names = readings.map((message) => message?.grammar ?? "plain");
  const lead = (name: string): number => 2 * names.filter((other) => other === name).length - names.length;
  return lead("journal") >= 0 ? "journal" : ([...new Set(names)].find((name) => lead(name) > 0) ?? "plain");
}

/** The message that announces a dependency's new version, in the first convention that is read. */
export function dependencyUpdate(settings: Grammar, name: string, version: string): string {
  return conventionsOf(settings).flatMap((grammar) => grammar.dependencyUpdate?.(settings, name, version) ?? [])[0]!;
}

/** The message of a change that has only a level and a text, likewise. */
export function changeOfLevel(settings: Grammar, level: Level, text: string): string {
  return conventionsOf(settings).flatMap((grammar) => grammar.changeOfLevel?.(settings, level, text) ?? [])[0]!;
}

/**
 * Messages for a release's commit, the best first. The history decides where the changelog reads several conventions,
 * since `verify` lets `chore(release): v1.2.0` pass in any.
 */
export function releaseWordings(
  namings: readonly ReleaseNaming[],
  rules: MessageRules,
  read: Grammar,
  usualGrammar: Message["grammar"],
): string[] {
  const last = conventionsOf(rules.grammar).at(-1)!;
  const hasChoice = last.hasCategories && [rules.grammar, read].some((settings) => conventionsOf(settings).length > 1);
  const usual = hasChoice ? GRAMMARS[usualGrammar] : last;
  const first = usual.isConvention || usual.isEnabled(read) ? usual : last;
  return [...new Set([first, last])].flatMap((grammar) => grammar.releaseWordings(rules, namings));
}
