import type { PackageRules } from "../config/release-settings";
import type { PendingChange } from "./change";

/** The changes, as another tool's configuration weighs them for one package. */
export function underRules(changes: readonly PendingChange[], rules: PackageRules = {}): readonly PendingChange[] {
  const { dueTypes, dueMessages, level, releaseAs } = rules;
  const weighed = changes.map((change): PendingChange => {
    const { text, weight, isDue } = change;
    if (weight === undefined) return change;
    const isShown = typeof weight === "object" && !weight.guess && !!dueTypes?.includes(weight.word);
    return { ...change, weight: level ?? weight, isDue: dueMessages ? dueMessages.test(text) : isDue || isShown };
  });
  const namesVersion = releaseAs !== undefined && weighed.some(({ isDue }) => isDue);
  return namesVersion ? [{ text: "", isDue: false, releaseAs }, ...weighed] : weighed;
}
