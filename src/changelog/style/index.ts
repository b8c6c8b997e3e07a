import type { BlankLines, BreakingStyle, Credits, FileStyle, Grouping } from "../../render/file-style/model";
import type { Heading, Outline } from "../merge/outline";
import { endOfContent } from "../merge/scan";
import { impliedScopes, readEntryStyle, readMentions } from "./entry";
import { type Family, familyOf, KEEP_A_CHANGELOG, variantOf } from "./families";
import { type Evidence, LABEL, readGrouping } from "./grouping";
import { entriesIn, newestShown, type Sample, sampleOf, usuallyShown } from "./samples";
import { dateIn, readTitleStyle, titleShape } from "./title";

const SECTIONS_TO_READ = 30;
const BREAKING_MARK =
  /(?:\[\*\*breaking\*\*\]|\*\*\[?breaking(?: change)?[\]:]?\*\*:?|\[breaking\]|breaking(?: change)?:|⚠️|💥) +/i;

/** How a file's author writes a section, if it has a release to learn that from. */
export function readFileStyle(outline: Outline, packageNames: readonly string[] = []): FileStyle | undefined {
  const newestFirst = outline.releases.slice(-SECTIONS_TO_READ).reverse();
  const releases = withoutPlanned(newestFirst.map((heading) => sampleOf(outline, heading)));
  if (releases.length === 0) return undefined;
  // Much of the unreleased section is ours, so it only fills in what the releases do not show.
  const unreleased = outline.unreleased ? [sampleOf(outline, outline.unreleased)] : [];
  const shape = titleShape(releases[0]!.heading);
  const change = releases.findIndex(({ heading }) => titleShape(heading) !== shape);
  const recent = change < 0 ? releases : releases.slice(0, change);
  const kind = familyOf(recent.slice(0, 3)) ?? familyOf(recent) ?? familyOf(unreleased) ?? KEEP_A_CHANGELOG;
  const kin = releases.filter((sample) => recent.includes(sample) || familyOf([sample]) === kind);
  const evidence = { all: [...kin, ...unreleased], recent: [...recent, ...unreleased] };

  const title = readTitleStyle(outline, releases, kind);
  const family = variantOf(kind, title);
  const grouping = readGrouping(evidence, family);
  const entry = readEntryStyle(evidence, family, grouping.form === "label" ? LABEL : undefined);
  const blankLines = readBlankLines(outline, kin, grouping);
  return {
    family: family.name,
    title,
    grouping,
    entry: {
      ...entry,
      scope: grouping.pattern.includes("{scope}") ? "({scope})" : entry.scope,
      impliedScopes: impliedScopes(kin.slice(0, 5), packageNames),
      mentions: readMentions(recent, entry, blankLines.belowTitle),
    },
    breaking: readBreaking(evidence, grouping, family),
    blankLines,
    credits: grouping.form === "heading" ? readCredits(kin) : undefined,
  };
}

/** A title that still waits for its date is no model for one that has it. */
function withoutPlanned(samples: readonly Sample[]): readonly Sample[] {
  const [newest, previous] = samples;
  const waits = previous && !dateIn(newest!) && dateIn(previous) && /unreleased|TB[AD]|x{2}|\?/i.test(titleOf(newest!));
  return waits ? samples.slice(1) : samples;
}

function titleOf({ heading }: Sample): string {
  return heading.landmark.text;
}

function readBreaking({ all }: Evidence, { form }: Grouping, { breaking }: Family): BreakingStyle {
  const marks = (sample: Sample): string[] =>
    entriesIn(sample).flatMap(({ text }) => BREAKING_MARK.exec(text.slice(0, 60))?.[0] ?? []);
  const mark = newestShown(all, marks);
  if (form !== "heading") return { group: "none", mark: mark ?? (breaking.mark || KEEP_A_CHANGELOG.breaking.mark) };
  const hasGroup = all.some(({ groups }) => groups.some(({ kind }) => kind === "breaking"));
  if (breaking.group === "none")
    return hasGroup ? { group: "entries", mark: "" } : { ...breaking, mark: mark ?? breaking.mark };
  return { ...breaking, mark: breaking.mark && (mark ?? breaking.mark) };
}

function readBlankLines(outline: Outline, samples: readonly Sample[], { form }: Grouping): BlankLines {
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
  const betweenSections = usuallyShown(samples, ({ heading }) => gapBelow(outline, heading));
  return {
    belowTitle: belowTitle ?? 1,
    belowHeading: belowHeading ?? 1,
    betweenGroups: betweenGroups ?? Math.max(1, belowTitle ?? 1),
    betweenEntries: Math.min(1, betweenEntries ?? 0),
    betweenSections: betweenSections ?? 1,
  };
}

/** The blank lines between a section and the next title, or that title's anchor. */
function gapBelow({ text, headings, landmarks }: Outline, heading: Heading): number[] {
  const next = headings.find(({ index }) => index > heading.index);
  if (!next) return [];
  const above = landmarks[next.index - 1]!;
  const { start } = above.text.startsWith("<a ") ? above : next.landmark;
  const gap = text.slice(endOfContent(text, start), start).split("\n").length - 1;
  // Only a title that opens with `#` can follow a list item directly.
  return [text[start] === "#" ? gap : Math.max(1, gap)];
}

function readCredits(samples: readonly Sample[]): Credits | undefined {
  const listsIn = ({ groups }: Sample): Sample["groups"] => groups.filter(({ kind }) => kind === "credits");
  const [newest] = samples.slice(0, 2).flatMap(listsIn);
  const lines = samples.flatMap(listsIn).flatMap(({ items }) => items.map(({ text }) => text));
  const known = new Map(lines.toReversed().map((line) => [line.replace(/ [(<].*/, ""), line]));
  const namesPeople = newest?.items.some(({ text }) => /^\p{L}/u.test(text));
  return namesPeople ? { name: newest!.name, known, showsEmail: lines.some((line) => /<\S+@/.test(line)) } : undefined;
}
