import fc from "fast-check";

const words = (list) => fc.constantFrom(...list.split(" "));

const character = words(
  String.raw`a a b b K é 😀 1 . . \n \r \- \x20 \w \W \d \s \S \pL \p{Lu} \P{Ll} [ab] [^a] [a-z] [É-Ê] [^\W1] [[:upper:]] [[:^alpha:]] [\w--a] [a-k&&[^b]] [ab~~b1] (?-u:\w)`,
);
const assertion = words(String.raw`^ $ \A \z \b \B \< \> \b{start-half} \b{end-half} (?:)`);
const quantifier = words("* + ? *? +? ?? {2} {1,2} {0,2}? {2,}");
const opening = words("( ( ( (?: (?i: (?m: (?s: (?U: (?mR:");

/** Valid patterns that use most of the syntax over a small alphabet. */
export const pattern = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2, depthIdentifier: "pattern" },
    { weight: 4, arbitrary: character },
    { weight: 1, arbitrary: assertion },
    { weight: 3, arbitrary: fc.tuple(opening, tie("choice")).map(([open, body]) => `${open}${body})`) },
  ),
  item: fc.tuple(tie("atom"), fc.oneof(fc.constant(""), quantifier)).map((parts) => parts.join("")),
  sequence: fc.array(tie("item"), { minLength: 1, maxLength: 3 }).map((items) => items.join("")),
  choice: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((options) => options.join("|")),
})).choice;

export const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(..."aaabbAk1 -\n\r"), maxLength: 8 }),
  fc.string({ unit: fc.constantFrom(..."aabé É😀\u212a٣\n\u2028"), maxLength: 8 }),
);

/** Mostly invalid patterns. */
export const noise = fc.string({
  unit: words(
    String.raw`( ) (? (?x) (?P< > : [ [ ] ] ^ - - && ~~ [: :] { } , 1 2 \ \p \x \b a b i u L # | * + ? . é 😀`,
  ),
  maxLength: 8,
});
