import { grammarOf } from "./grammars";
import type { Impact, ImpactRules } from "./grammars/grammar";
import type { Message } from "./model";

export type { Impact, ImpactRules };

/** What a message, which was read from `text`, means for the next version. */
export function impactOf(message: Message, text: string, rules: ImpactRules): Impact {
  return grammarOf(message).impactOf(message, text, rules);
}

/** Whether users would notice it: a feature, a fix, a speed-up, a revert or a breaking change. */
export function isNoticeable({ breaking, kind }: Impact): boolean {
  return breaking || kind !== "other";
}
