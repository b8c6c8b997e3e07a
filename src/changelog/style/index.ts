import type { BlankLines, BreakingStyle, Credits, FileStyle, Grouping } from "../../render/file-style/model";
import { type Document, type Section, tagsBySection } from "../document";
import { signsOfBeingNewer } from "../document/headings";
import { isPlanned } from "../document/titles";
import { endOfContent } from "../formats/text";
import { impliedScopes, readEntryStyle, readMentions } from "./entry";
import { type Family, familyOf, KEEP_A_CHANGELOG, variantOf } from "./families";
import { type Evidence, LABEL, readGrouping } from "./grouping";
import { entriesIn, newestShown, type Sample, sampleOf, usuallyShown } from "./samples";
import { dateIn, readTitleStyle, titleShape } from "./title";

const SECTIONS_TO_READ = 30;
const BREAKING_MARK =
  /(?:\[\*\*breaking\*\*\]|\*\*\[?breaking(?: change)?[\]:]?\*\*:?|\[breaking\]|breaking(?: change)?:|⚠️|💥) +/i;

/** How a file's author writes a section, if it has a release to learn that from. */
export function readFileStyle(document: Document, packageNames: readonly string[] = []): FileStyle | undefined {
  const onTop = document.releases.slice(-SECTIONS_TO_READ).reverse();
  // A tool that does not know the titles on top puts its own below them.
  const newestFirst = onTop.slice(
    Math.max(
      0,
      onTop.findIndex((section) => signsOfBeingNewer(section, onTop[0]!) > 1),
    ),
  );
  const releases = withoutPlanned(
    document,
    newestFirst.map((section) => sampleOf(document, section)),
  );
  if (releases.length === 0) return undefined;
  // Much of the unreleased section is ours, so it only fills in what the releases do not show.
  const unreleased = document.unreleased ? [sampleOf(document, document.unreleased)] : [];
  const shape = titleShape(releases[0]!.title, releases[0]!.section);
  const change = releases.findIndex(({ title, section }) => titleShape(title, section) !== shape);
  const recent = change < 0 ? releases : releases.slice(0, change);
  const kind = familyOf(recent.slice(0, 3)) ?? familyOf(recent) ?? familyOf(unreleased) ?? KEEP_A_CHANGELOG;
  const kin = releases.filter((sample) => recent.includes(sample) || familyOf([sample]) === kind);
  const evidence = { all: [...kin, ...unreleased], recent: [...recent, ...unreleased] };

  const title = readTitleStyle(document, releases, kind);
  const family = variantOf(kind, title, document.markup);
  const grouping = readGrouping(evidence, family, document.markup);
  const entry = readEntryStyle(evidence, family, grouping.form === "label" ? LABEL : undefined);
  const { writer } = document.markup;
  const blankLines = readBlankLines(document, kin, grouping);
  return {
    family: family.name,
    title,
    grouping,
    entry: {
      ...entry,
      definition: writer ? undefined : entry.definition,
      scope: grouping.pattern.includes("{scope}") ? "({scope})" : entry.scope,
      impliedScopes: impliedScopes(kin.slice(0, 5), packageNames),
      mentions: readMentions(recent, entry, blankLines.belowTitle),
    },
    breaking: readBreaking(evidence, grouping, family, writer?.strong),
    blankLines,
    credits: grouping.form === "heading" && !writer ? readCredits(kin) : undefined,
    writer,
  };
}

/** A title that still waits for its date is no model for one that has it. */
function withoutPlanned(document: Document, samples: readonly Sample[]): readonly Sample[] {
  const [newest, previous] = samples;
  if (!newest || !previous || dateIn(newest) || !dateIn(previous)) return samples;
  const saysSo = /unreleased|TB[AD]|x{2}|\?/i.test(newest.title) || isPlanned(newest.firstLine?.text ?? "");
  const tags = tagsBySection(document);
  return saysSo || (!tags.has(newest.section) && tags.has(previous.section)) ? samples.slice(1) : samples;
}

function readBreaking({ all }: Evidence, { form }: Grouping, { breaking }: Family, strong = "**"): BreakingStyle {
  const marks = (sample: Sample): string[] =>
    entriesIn(sample).flatMap(({ text }) => BREAKING_MARK.exec(text.slice(0, 60))?.[0] ?? []);
  const mark = newestShown(all, marks);
  if (form !== "heading")
    return { group: "none", mark: mark ?? (breaking.mark || KEEP_A_CHANGELOG.breaking.mark.replaceAll("**", strong)) };
  const hasGroup = all.some(({ groups }) => groups.some(({ kind }) => kind === "breaking"));
  if (breaking.group === "none")
    return hasGroup ? { group: "entries", mark: "" } : { ...breaking, mark: mark ?? breaking.mark };
  return { ...breaking, mark: breaking.mark && (mark ?? breaking.mark) };
}

function readBlankLines(document: Document, samples: readonly Sample[], { form }: Grouping): BlankLines {
  const hasHeadings = form === "heading";
  const named = ({ groups }: Sample): Sample["groups"] => groups.filter(({ name }) => name !== "");
  const belowTitle = newestShown(samples, ({ groups: [first] }) =>
    first && (first.name !== "") === hasHeadings ? [first.gap] : [],
  );
  const belowHeading = newestShown(samples, (sample) => named(sample).flatMap(({ items }) => items[0]?.gap ?? []));
  const betweenGroups = newestShown(samples, (sample) =>
    named(sample).flatMap(({ gap }, index, all) => (index === 0 || all[index - 1]!.kind === "breaking" ? [] : gap)),
  );
  const betweenEntries = usuallyShown(samples, ({ groups }) =>
    groups.flatMap(({ items }) =>
      items.flatMap(({ gap }, index) => (index === 0 || items[index - 1]!.hasMore ? [] : gap)),
    ),
  );
  const betweenSections = usuallyShown(samples, ({ section }) => gapBelow(document, section));
  return {
    belowTitle: belowTitle ?? 1,
    belowHeading: belowHeading ?? 1,
    betweenGroups: betweenGroups ?? Math.max(1, belowTitle ?? 1),
    betweenEntries: Math.min(1, betweenEntries ?? 0),
    betweenSections: ruleBetween(document, samples) ?? "\n".repeat(betweenSections ?? 1),
  };
}

/** The blank lines between a section and the next title, or that title's anchor. */
function gapBelow({ sections }: Document, section: Section): number[] {
  const next = sections[sections.indexOf(section) + 1];
  if (!next) return [];
  const gap = section.tail.slice(endOfContent(section.tail, section.tail.length)).split("\n").length - 1;
  // Only a title that opens with `#` can follow a list item directly.
  return [next.head.startsWith("#") ? gap : Math.max(1, gap)];
}

/** A rule with the blank lines around it, if the newest releases are set apart by one. */
function ruleBetween({ sections, markup }: Document, samples: readonly Sample[]): string | undefined {
  const tails = samples
    .flatMap(({ section }) => (section === sections.at(-1) || !section.name ? [] : section.tail))
    .slice(0, 2);
  const isRule = (tail: string): boolean => /^\r?\n\s*\S+\s*$/.test(tail) && markup.scan(tail)[0]?.kind === "rule";
  return tails.length > 0 && tails.every(isRule) ? tails[0]!.replaceAll("\r", "") : undefined;
}

function readCredits(samples: readonly Sample[]): Credits | undefined {
  const listsIn = ({ groups }: Sample): Sample["groups"] => groups.filter(({ kind }) => kind === "credits");
  const [newest] = samples.slice(0, 2).flatMap(listsIn);
  const lines = samples.flatMap(listsIn).flatMap(({ items }) => items.map(({ text }) => text));
  const known = new Map(lines.toReversed().map((line) => [line.replace(/ [(<].*/, ""), line]));
  const namesPeople = newest?.items.some(({ text }) => /^\p{L}/u.test(text));
  return namesPeople ? { name: newest!.name, known, showsEmail: lines.some((line) => /<\S+@/.test(line)) } : undefined;
}
