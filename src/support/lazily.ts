/** Makes the value on first use, and keeps it. */
export function lazily<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** Works out the answer for each key once. Having `most` answers, it forgets them all. */
export function remembering<Key, Value>(answer: (key: Key) => Value, most = Infinity): (key: Key) => Value {
  const answers = new Map<Key, Value>();
  return (key) => {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known!;
    if (answers.size >= most) answers.clear();
    const value = answer(key);
    answers.set(key, value);
    return value;
  };
}
