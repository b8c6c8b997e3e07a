import { BUMP_LEVELS, type BumpLevel } from "../../config/settings";
import { type CitationStyle, cite, fill, type Provenance } from "./citations";

export interface ChangesetSection {
  readonly title: string;
  readonly notes?: string;
  readonly entries: readonly ChangesetEntry[];
  /** The new versions of its dependencies, as `name@1.2.3`. */
  readonly dependencies: readonly string[];
  /** The change files of those. */
  readonly dependencyChanges: readonly Provenance[];
}

export interface ChangesetEntry extends Provenance {
  readonly level: BumpLevel;
  readonly text: string;
}

const HEADINGS = { major: "Major Changes", minor: "Minor Changes", patch: "Patch Changes" };

/** A release's section, laid out as changesets and the Prettier that it runs leave it. */
export function printChangesetSection(section: ChangesetSection, style: CitationStyle): string {
  const groups = BUMP_LEVELS.flatMap((level) => {
    const entries = section.entries.filter((entry) => entry.level === level).map((entry) => printEntry(entry, style));
    const list = printList(entries, level === "patch" ? dependencyLines(section, style) : "", style);
    return list === "" ? [] : `### ${HEADINGS[level]}\n\n${list}\n`;
  });
  return [`## ${section.title}\n`, ...(section.notes ? [`${section.notes}\n`] : []), ...groups].join("\n");
}

function printEntry(written: ChangesetEntry, style: CitationStyle): string {
  const entry = style.takesCorrections ? corrected(written) : written;
  const [first = "", ...rest] = entry.text.split("\n").map((line) => line.trimEnd());
  const opening = `- ${cite(style.before, entry)}${first}${cite(style.after, entry)}`.trimEnd();
  return [opening, ...rest.map((line) => line && `  ${line}`)].join("\n");
}

function corrected(entry: ChangesetEntry): ChangesetEntry {
  let { text } = entry;
  const take = (pattern: RegExp): string[] => {
    const values: string[] = [];
    text = text.replace(pattern, (_, value: string) => (values.push(value), ""));
    return values;
  };
  const [pull] = take(/^[ \t]*(?:pr|pull|pull[ \t]+request):[ \t]*#?(\d+)\n?/im);
  const [commit = entry.commit] = take(/^[ \t]*commit:[ \t]*(\S+)\n?/im);
  const users = take(/^[ \t]*(?:author|user):[ \t]*@?(\S+)\n?/gim);
  return {
    level: entry.level,
    text: text.trim(),
    commit,
    pullRequest: pull === undefined ? entry.pullRequest : Number(pull),
    users: users.length > 0 ? users : entry.users,
  };
}

function dependencyLines({ dependencies, dependencyChanges }: ChangesetSection, style: CitationStyle): string {
  if (dependencies.length === 0) return "";
  const { lines, commit } = style.dependencies;
  const cited = dependencyChanges.map((change) => commit && fill(commit, change));
  const openings =
    lines === "each"
      ? cited.map((citation) => `- Updated dependencies${citation ? ` [${citation}]` : ""}`)
      : [`- Updated dependencies${commit ? ` [${cited.filter(Boolean).join(", ")}]` : ""}:`];
  return [...openings, ...dependencies.map((dependency) => `  - ${dependency}`)].join("\n");
}

function printList(entries: readonly string[], dependencies: string, { isSpaced }: CitationStyle): string {
  // With no line of their own above them, dependencies hang below the last entry, or stand alone.
  const hangs = dependencies.startsWith(" ");
  if (entries.length === 0) return hangs ? dependencies.replace(/^ +/gm, "") : dependencies;
  const gapAfter = (entry: string, isLast: boolean): string => {
    if (isLast && dependencies === "") return "";
    if (isLast && hangs) return entry.includes("\n\n") && !/\n +[-*] .*$/.test(entry) ? "\n\n" : "\n";
    return entry.includes("\n\n") || (isSpaced && !(isLast && entry.includes("\n"))) ? "\n\n" : "\n";
  };
  return entries.map((entry, index) => entry + gapAfter(entry, index === entries.length - 1)).join("") + dependencies;
}
