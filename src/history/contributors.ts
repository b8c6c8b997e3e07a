import type { Person } from "../git/history";
import { compareText, firstLine } from "../support/text";
import type { Change } from "./model";

/** The authors, committers and people named in footers, once each and sorted. */
export function contributorsOf(changes: readonly Change[], footerTokens: readonly string[]): Person[] {
  const people: Person[] = [];
  for (const { commit, message, merged = [] } of changes) {
    people.push(commit.author, commit.committer);
    for (const { author } of merged) people.push(author);
    for (const { token, value } of message.footers) {
      if (footerTokens.includes(token.toLowerCase())) people.push(parsePerson(firstLine(value)));
    }
  }
  const namesByEmail = new Map<string, Set<string>>();
  for (const { name, email } of people)
    namesByEmail.set(email, (namesByEmail.get(email) ?? new Set<string>()).add(name));
  return [...namesByEmail]
    .flatMap(([email, names]) => [...names].map((name) => ({ name, email })))
    .sort((a, b) => compareText(a.name, b.name) || compareText(a.email, b.email));
}

/** Those to thank: no bots, and nobody twice under one name or address. */
export function humansAmong(people: readonly Person[]): Person[] {
  const seen = new Set<string>();
  const humans = people.filter((person) => {
    const keys = [person.name, person.email].filter(Boolean).map((key) => key.toLowerCase());
    const isNew = !keys.some((key) => seen.has(key));
    for (const key of keys) seen.add(key);
    return isNew && person.name !== "" && !isBot(person);
  });
  return humans.sort((a, b) => compareText(a.name.toLowerCase(), b.name.toLowerCase()));
}

/** A person may merge a bot's pull request. */
export function isByBot({ commit, merged }: Change): boolean {
  return isBot((merged?.at(-1) ?? commit).author);
}

export function isBot({ name, email }: Person): boolean {
  return (
    /\[bot\]|(?:^|[ _-])bot$|^(?:dependabot|renovate|github[ -]actions?)$/i.test(name) ||
    /\[bot\]@|^(?:noreply|actions?)@github\.com$|^bot@/i.test(email)
  );
}

function parsePerson(text: string): Person {
  const start = text.lastIndexOf("<");
  const clean = (part: string): string => part.replace(/[<>]/g, "").trim();
  if (start < 0) return { name: clean(text), email: "" };
  return { name: clean(text.slice(0, start)), email: clean(text.slice(start + 1).split(">")[0]!) };
}
