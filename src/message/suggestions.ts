import { nearest } from "../support/nearest";

/** Words that mean a common type or a default category, but are not spelt like it. */
const TYPE_SYNONYMS = synonyms({
  feat: "feature features add added",
  fix: "fixed fixes bugfix",
  docs: "documentation",
  perf: "performance",
});
const CATEGORY_SYNONYMS = synonyms({
  Added: "adds adding feat feature new create created implement implemented",
  Changed: "changing update updated updates refactor refactored rename renamed",
  Fixed: "fixing bugfix",
  Improved: "improving perf",
  Removed: "removing delete deleted drop dropped",
});

function synonyms(table: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(Object.entries(table).flatMap(([meant, words]) => words.split(" ").map((word) => [word, meant])));
}

function suggest(word: string, allowed: readonly string[], table: Map<string, string>): string | undefined {
  const meant = table.get(word.toLowerCase());
  return meant !== undefined && allowed.includes(meant) ? meant : nearest(word, allowed);
}

export function suggestType(word: string, types: readonly string[]): string | undefined {
  return suggest(word, types, TYPE_SYNONYMS);
}

export function suggestCategory(word: string, categories: readonly string[]): string | undefined {
  return suggest(word, categories, CATEGORY_SYNONYMS);
}

/** `feature` and `fxi` are slips. `doc`, `tests` and `ui` are near a type too, but projects choose them on purpose. */
export function isSlipForType(word: string, types: readonly string[]): boolean {
  const typed = word.toLowerCase();
  const meant = suggestType(typed, types);
  if (meant === undefined || typed.startsWith("add")) return false;
  return TYPE_SYNONYMS.has(typed) || (typed.length > 2 && !typed.startsWith(meant) && !meant.startsWith(typed));
}
