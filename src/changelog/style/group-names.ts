import { kindAbroad } from "../document/languages";

/** What people and tools call each kind of change, in lower case and without emoji. */
const NAMES: Readonly<Record<string, RegExp>> = {
  breaking: /^(?:breaking(?: (?:api )?changes?)?|(?:backwards? )?incompatible changes|major changes)$/,
  feat: /^(?:(?:new )?feat(?:ures?)?(?: added)?|add(?:ed|itions)?|(?:whats )?new|(?:feature |implemented )?enhancements?|minor changes)$/,
  fix: /^(?:(?:bug ?)?fix(?:e[sd])?|(?:fixed )?bugs?(?: fixed)?|patch(?:es| changes))$/,
  perf: /^(?:perf|performance(?: improvements?)?|optimi[sz]ations?)$/,
  revert: /^revert(?:s|ed)?$/,
  docs: /^(?:docs?|documentation(?: changes| updates)?|improved documentation)$/,
  refactor: /^(?:code )?refactor(?:s|ed|ings?)?$/,
  change: /^(?:change[sd]?|whats changed|improve(?:d|ments?)|update[sd])$/,
  remove: /^remov(?:ed?|als?)$/,
  deprecate: /^deprecat(?:ed?|ions?)$/,
  security: /^security(?: fix(?:es)?| updates?)?$/,
  deps: /^(?:deps|dependenc(?:ies|y (?:updates|upgrades))|upgrades)$/,
  build: /^builds?(?: system)?$/,
  ci: /^(?:ci|ci cd|continuous integration)$/,
  test: /^test(?:s|ing)?$/,
  style: /^styl(?:es?|ing)$/,
  chore: /^(?:(?:miscellaneous )?chores?|miscellaneous tasks|maintenance|internals?|housekeeping)$/,
  types: /^typ(?:es|ings?)$/,
  examples: /^examples?$/,
  other: /^(?:others?|misc(?:ellaneous)?)(?: changes)?$/,
  credits: /^contributors$/,
};

/** For names in other languages. */
const EMOJI: Readonly<Record<string, RegExp>> = {
  breaking: /^(?:💥|⚠)/,
  feat: /^(?:✨|🚀)/,
  fix: /^(?:🐛|🐞|🩹)/,
  perf: /^⚡/,
  docs: /^(?:📝|📚|📖)/,
};

/** The kind of change that a group of this name holds. */
export function kindOfName(name: string): string | undefined {
  const words = wordsOfName(name);
  const named = Object.keys(NAMES).find((kind) => NAMES[kind]!.test(words)) ?? kindAbroad(words);
  return (
    named ?? (words.split(" ").length > 3 ? undefined : Object.keys(EMOJI).find((kind) => EMOJI[kind]!.test(name)))
  );
}

export function wordsOfName(name: string): string {
  const plain = name.slice(0, 100).replace(/<!--.*?-->|:\w+:|['’]/g, "");
  return (plain.toLowerCase().match(/\p{L}+/gu) ?? []).join(" ");
}
