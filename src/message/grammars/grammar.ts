import type { Line } from "../cleanup";
import type { Fault, MessageRules } from "../fault";
import type { Grammar, Message } from "../model";

/** The journal categories that raise the major and the minor number. */
export interface ImpactRules {
  readonly majorCategories: readonly string[];
  readonly minorCategories: readonly string[];
}

/** What a message means for the next version. */
export interface Impact {
  readonly breaking: boolean;
  /** `fix` is a fix, a speed-up or a revert. */
  readonly kind: "feature" | "fix" | "other";
  /** What `no_increment_regex` and the custom patterns are matched against. */
  readonly word: string;
  /** What the kind was guessed from, if the message does not name it. A guess never calls for a major release. */
  readonly guess?: string;
}

export type Level = "major" | "minor" | "patch";

/** A summary that names a release, and a body for what does not fit there. */
export interface ReleaseNaming {
  readonly words: string;
  readonly body: string;
}

/** The start of a new message, and the advice below it. */
export interface MessageDraft {
  readonly opening: string;
  /** Whether an example of a ticket stands first, although no rule asks for one. */
  readonly showsTicket: boolean;
  readonly bodyExamples: readonly string[];
  readonly advice: readonly string[];
}

/** What stands in place of a description in a new message. */
export const PLACEHOLDER = "...";

/** One way of writing commit messages. */
export interface MessageGrammar {
  /** Whether these settings read messages in it. */
  isEnabled(settings: Grammar): boolean;
  parse(text: string, settings: Grammar): Message | undefined;
  impactOf(message: Message, text: string, rules: ImpactRules): Impact;
  /** Whether users should hear of it even if it is no feature, fix or break. `isNoticed` weighs another reading of it. */
  isNews(message: Message, text: string, isNoticed: (reading: Message) => boolean): boolean;
  /** The scope that the author meant, also where the message is shown unparsed. */
  scopeOf(message: Message, text: string): string | undefined;
  /** Whether the description's first word is known to be a verb, and so no name. */
  opensWithVerb?(message: Message): boolean;
  /** The later paragraphs of a message that are changes of their own. */
  furtherChanges?(text: string): { text: string; message: Message }[];
  /** The reading and the faults of form of a message whose author was writing in this grammar. */
  check(lines: readonly Line[], text: string, rules: MessageRules): { message?: Message; faults: Fault[] } | undefined;
  /** Messages for a release's commit, the best first. */
  releaseWordings(rules: MessageRules, namings: readonly ReleaseNaming[]): string[];
  /** The message that announces a dependency's new version. */
  dependencyUpdate?(settings: Grammar, name: string, version: string): string;
  changeOfLevel?(settings: Grammar, level: Level, text: string): string;
  draft?(rules: MessageRules): MessageDraft;
  /** Whether authors follow it on purpose. Templates see the parts only of such a message. */
  readonly isConvention: boolean;
  /** Whether a message's kind is a category (`Added`), which reads as a heading. Its tags are then its scopes. */
  readonly hasCategories: boolean;
  /** Whether a message's kind is a type (`feat`) that its author wrote. */
  readonly hasTypes: boolean;
}
