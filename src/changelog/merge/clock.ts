const WORD_BOUNDARY = /([^\p{L}\d]+)/u;

/** In seconds. A time this much later differs in its year, month, day, weekday, hour, minute and second. */
export const CLOCK_SHIFT = 401 * 86_400 + 13 * 3600 + 61;

/** Whether two texts have as many words, which they do if only dates differ. */
export function isSameShape(a: string, b: string): boolean {
  return a.split("\n").length === b.split("\n").length && wordsIn(a).length === wordsIn(b).length;
}

/** Whether `stored` differs from `current` only in the words that `later`, made at another time, does too. */
export function differsByClockAlone(stored: string, current: string, later: string): boolean {
  const [old, now, then] = [wordsIn(stored), wordsIn(current), wordsIn(later)];
  return now.length === then.length && now.every((word, index) => word === old[index] || word !== then[index]);
}

function wordsIn(text: string): string[] {
  // Some formats pad a day or an hour with a space.
  return text.replace(/ +(?=\d)/g, " ").split(WORD_BOUNDARY);
}
