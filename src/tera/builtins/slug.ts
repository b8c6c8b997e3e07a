import type * as AnyAscii from "any-ascii";
import { spend } from "../limits";
import { replaceEach, trim } from "../text";

/** Slugs become anchors, so these keep Tera's spelling where any-ascii has another. Seen in git-cliff's output. */
const RESPELLED =
  "βb ηe ήe υu ύu ϋu ΰu φph χkh йi юiu яia ѐie ёio ѓgj їyi ћtsh ќkj ґg- " +
  "しsi じzi ちti ぢdi っtu つtu づdu ふhu ゐwi ゑwe をwo ×x £ps §ss " +
  "📝memo- 🗃card-file-box- 📱iphone- 🤡clown-face- 📸camera-flash- 🥅goal-net- 🧐monocle-face- 🐞beetle- " +
  "🆕new- ✔checkmark- ⬇v ⬆- ➕- ➖- ◀- ▶- ⭐- ❗- 🌟-";

let spellings: Map<string, string> | undefined;

function transliterate(character: string): string {
  spend(40);
  spellings ??= new Map(RESPELLED.split(" ").map((entry) => entry.split(/(?<=^.)/u) as [string, string]));
  const respelled = spellings.get(character.toLowerCase());
  if (respelled) return respelled;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- its table is large, and seldom needed
  const ascii = (require("any-ascii") as typeof AnyAscii).default(character);
  // A Han character or an emoji, which comes as ":name:", ends a word but does not begin one.
  return /\p{Script=Han}/u.test(character) ? `${ascii} ` : ascii.replace(/^:(?=\w)/, "");
}

export function slugify(text: string): string {
  const ascii = replaceEach(text, /[^\0-\x7f]/gu, transliterate).toLowerCase();
  return trim(replaceEach(ascii, /[^a-z0-9]+/g, () => " ")).replaceAll(" ", "-");
}
