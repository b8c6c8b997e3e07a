/** Groups stand in the order in which their keys first appear. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The same object without the keys whose value is `undefined`, ready to be spread over defaults. */
export function defined<Shape extends object>(
  values: Shape,
): { [Key in keyof Shape]?: Exclude<Shape[Key], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as never;
}

/** In a list whose items pass the test up to some place and no further, how many pass. */
export function countLeading<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of a list that is not empty, the value that it has most often, or the first of those. */
export function commonest<Value>(values: readonly Value[]): Value {
  const groups = [...groupBy(values, (value) => JSON.stringify(value)).values()];
  return groups.reduce((most, group) => (group.length > most.length ? group : most))[0]!;
}
