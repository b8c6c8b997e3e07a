import { PRESET_SETTINGS } from "../config/presets";
import type { Preset, SettingsPatch } from "../config/settings";
import type { History } from "../git/history";
import { isMergeMessage, revertedSummary } from "../message/generated";
import { GRAMMARS, usualOf } from "../message/grammars";
import type { Message } from "../message/model";
import { parseMessage } from "../message/parse";

const SAMPLE_SIZE = 100;

/**
 * The grammar that most of the newest commits are in, or else `plain`. Empty messages and git's own merges and reverts
 * follow no convention, so they have no vote.
 */
export async function usualGrammar(history: History): Promise<Message["grammar"]> {
  const readings: (Message | undefined)[] = [];
  try {
    for await (const batch of history.commits({ revisions: ["HEAD"], limit: SAMPLE_SIZE })) {
      for (const { message } of batch) {
        const isSilent = message.trim() === "" || isMergeMessage(message) || revertedSummary(message) !== undefined;
        if (!isSilent) readings.push(parseMessage(message));
      }
    }
  } catch {
    // The run may name another revision than HEAD; if not, its own walk reports the fault.
  }
  return usualOf(readings);
}

export async function isMostlyConventional(history: History): Promise<boolean> {
  return GRAMMARS[await usualGrammar(history)].hasTypes;
}

/** The settings for a history in this grammar. Outside a journal, the messages that follow no convention are listed too. */
export function settingsFor(usual: Message["grammar"], asked: Preset | undefined): SettingsPatch[] {
  const { hasCategories } = GRAMMARS[usual];
  const preset = asked ?? (hasCategories ? "journal" : "keepachangelog");
  return [PRESET_SETTINGS[preset], { grammar: { listsPlain: !hasCategories && preset !== "journal" } }];
}
