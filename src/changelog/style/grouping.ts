import { kindOf } from "../../render/file-style/groups";
import type { Grouping, GroupStyle } from "../../render/file-style/model";
import { nameAbroad } from "../document/languages";
import type { Markup } from "../formats";
import { type Family, UPKEEP } from "./families";
import { kindOfName, wordsOfName } from "./group-names";
import { entriesIn, newestShown, type Sample, type SampleGroup, usuallyShown } from "./samples";

type NamedGroup = Pick<SampleGroup, "name" | "kind" | "pattern">;

/** `[Fix] `, `**Fixed:** ` or `fix(cart): ` at the start of an entry. */
export const LABEL = /^(\[|\*\*|)([A-Za-z][A-Za-z ]{1,20})(\([^()]*\))?!?(\]:? |:\*\* |\*\*:? |: )/;

/** After so many sections with no upkeep in them, the file is taken to leave it out. */
const SECTIONS_TO_TELL = 5;
const ENTRIES_TO_TELL = 3;
const MOST_GROUPS = 50;

export interface Evidence {
  /** From the newest, with the unreleased section last. */
  readonly all: readonly Sample[];
  /** Those whose titles look like the newest one. */
  readonly recent: readonly Sample[];
}

export function readGrouping({ all, recent }: Evidence, family: Family, markup: Markup): Grouping {
  const unreleased = all.filter(({ section }) => section.name === undefined).flatMap(formOf);
  const form = unreleased.includes("heading") ? "heading" : newestForm(recent);
  if (form === "flat") return { form, pattern: "", groups: flatGroups() };
  const groupsIn = form === "label" ? labelsIn : headingsIn;
  const pattern = newestShown(all, (sample) =>
    groupsIn(sample).flatMap(({ kind, pattern: own }) => (kind && kind !== "breaking" ? own : [])),
  );
  const level = (all[0]!.section.title.level || 2) + 1;
  const isLong = all[SECTIONS_TO_TELL]?.section.name !== undefined;
  const groups = withFamily(ownGroups(all, groupsIn, family), family, isLong);
  return {
    form,
    pattern: pattern ?? markup.heading("{name}", level),
    groups: inFileOrder(groups, all.map(groupsIn)),
  };
}

/** A short list with no groups may be a small release that needed none, unless its bullet shows another author. */
function newestForm(samples: readonly Sample[]): Grouping["form"] {
  const [newest, previous] = samples.filter((sample) => formOf(sample).length > 0);
  if (!newest) return "heading";
  const [form] = formOf(newest);
  const [entries, before] = [entriesIn(newest), previous ? entriesIn(previous) : []];
  const mayBeChance =
    form !== "heading" && entries.length < ENTRIES_TO_TELL && entries[0]!.bullet === before[0]?.bullet;
  return mayBeChance ? usuallyShown(samples, formOf)! : form!;
}

function formOf(sample: Sample): Grouping["form"][] {
  if (sample.groups.some(({ kind }) => kind !== undefined && kind !== "credits")) return ["heading"];
  const { length } = entriesIn(sample);
  return length === 0 ? [] : [labelsIn(sample).length * 2 > length ? "label" : "flat"];
}

/** A flat list does not say what it leaves out, so it lists what the presets do. */
function flatGroups(): GroupStyle[] {
  return [
    { name: "", kinds: ["feat"], isListed: true },
    { name: "", kinds: ["other"], isListed: true },
    { name: "", kinds: UPKEEP, isListed: false },
  ];
}

/** A heading of one word that we do not know, such as `DX`, holds the type of that name. */
function headingsIn({ groups }: Sample): NamedGroup[] {
  return groups.filter(({ name, kind }) => (kind ? kind !== "credits" : /^\p{L}+$/u.test(wordsOfName(name))));
}

function labelsIn(sample: Sample): NamedGroup[] {
  return entriesIn(sample).flatMap(({ text }) => {
    const [, opening, name = "", scope, closing] = LABEL.exec(text) ?? [];
    const kind = kindOfName(name);
    const takesScope = scope !== undefined || (opening === "" && name === name.toLowerCase());
    return kind ? { name, kind, pattern: `${opening}{name}${takesScope ? "{scope}" : ""}${closing}` } : [];
  });
}

/** By kind, the newest name. Tools show a hidden type for a breaking change, which does not make it a listed one. */
function ownGroups(
  samples: readonly Sample[],
  groupsIn: (sample: Sample) => NamedGroup[],
  family: Family,
): Map<string, GroupStyle> {
  const found = new Map<string, GroupStyle>();
  for (const [age, sample] of samples.entries()) {
    const groups = groupsIn(sample);
    const isForced = family.breaking.group === "notes" && groups.some(({ kind }) => kind === "breaking");
    for (const group of groups) {
      const kind = kindOfGroup(group);
      const known = found.get(kind);
      // There is upkeep in most releases, so a file that still lists it has it in one of the newest.
      const isPast = UPKEEP.includes(kind) && age > SECTIONS_TO_TELL && sample.section.name !== undefined;
      const isListed = known?.isListed || !(isForced || isPast);
      found.set(kind, { name: known?.name ?? group.name, kinds: [kind], isListed });
    }
  }
  return found;
}

function kindOfGroup({ name, kind }: NamedGroup): string {
  return kind ?? kindOf(wordsOfName(name));
}

/** The family's groups under the file's names, and then the groups that only the file has. */
function withFamily(own: ReadonlyMap<string, GroupStyle>, family: Family, isLong: boolean): GroupStyle[] {
  const hidesUpkeep = isLong && !UPKEEP.some((kind) => own.get(kind)?.isListed);
  const names = [...own.values()].map(({ name }) => wordsOfName(name));
  const usual = family.groups.map(({ name, kinds: [kind, ...others], isListed }) => {
    const shown = own.get(kind!);
    // What is only known to be a change goes where the file has put such things.
    const like = kind === "change" ? (own.get("other") ?? own.get("refactor")) : own.get(kindOfName(name) ?? "");
    return {
      name: shown?.name ?? like?.name ?? nameAbroad(kind!, names) ?? inManner(name, own),
      kinds: [kind!, ...others.filter((other) => !own.has(other))],
      isListed: shown?.isListed || (isListed && !(hidesUpkeep && UPKEEP.includes(kind!))),
    };
  });
  const taken = new Set(family.groups.map(({ kinds }) => kinds[0]));
  return [...usual, ...[...own].flatMap(([kind, group]) => (taken.has(kind) ? [] : group))];
}

/** A new name has no emoji, or is all in one case, if that is so for the names in the file. */
function inManner(name: string, own: ReadonlyMap<string, GroupStyle>): string {
  const names = [...own].flatMap(([kind, group]) => (kind === "breaking" ? [] : group.name));
  const all = (test: RegExp): boolean => names.length > 0 && names.every((shown) => test.test(shown));
  const plain = all(/^\w/) && !name.includes("BREAKING") ? name.replace(/^\W+/, "") : name;
  return all(/^[A-Z ]{3,}$/) ? plain.toUpperCase() : all(/^[a-z ]+$/) ? plain.toLowerCase() : plain;
}

/** For each two groups, the newest section that has both decides. Otherwise the given order holds. */
function inFileOrder(groups: readonly GroupStyle[], sections: readonly NamedGroup[][]): GroupStyle[] {
  const precedes = new Map<string, boolean>();
  const orders = sections.map((section) => [...new Set(section.map(kindOfGroup))].slice(0, MOST_GROUPS));
  // Breaking changes stand before or after all else, so one section tells their place.
  const model = orders.find((kinds) => kinds.includes("breaking") && kinds.length > 1);
  for (const order of orders) {
    const kinds = order === model ? order : order.filter((kind) => kind !== "breaking");
    for (const [index, first] of kinds.entries()) {
      for (const second of kinds.slice(index + 1).filter((kind) => !precedes.has(`${first} ${kind}`))) {
        precedes.set(`${first} ${second}`, true).set(`${second} ${first}`, false);
      }
    }
  }
  const left = groups.slice(0, MOST_GROUPS);
  const apart = left.findIndex(({ kinds }) => kinds.includes("breaking"));
  if (apart >= 0 && model?.at(-1) === "breaking") left.push(...left.splice(apart, 1));
  const ordered: GroupStyle[] = [];
  while (left.length > 0) {
    const free = left.findIndex(({ kinds }) => !left.some((other) => precedes.get(`${other.kinds[0]} ${kinds[0]}`)));
    ordered.push(...left.splice(Math.max(0, free), 1));
  }
  return ordered;
}
