export function normalizeName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

/** To Python, `Shop-Core`, `shop_core` and `shop.core` are one name. */
export function spellingsOf(name: string): string[] {
  const spellings = [name, name.toLowerCase()].flatMap((cased) =>
    [..."-_."].map((mark) => cased.replace(/[-_.]+/g, mark)),
  );
  return [...new Set(spellings)].filter((spelling) => spelling !== name);
}
