import type { BreakingStyle, EntryStyle, GroupStyle, TitleStyle } from "../../render/file-style/model";
import { compareText } from "../../support/text";
import type { Markup } from "../formats";
import { entriesIn, type Sample } from "./samples";

/** What a kind of changelog looks like where a file has not shown it yet. It is data for the one renderer. */
export interface Family {
  readonly name: string;
  recognizes(sample: Sample): boolean;
  /** In their order. The first kind of each is the one that its name stands for. */
  readonly groups: readonly GroupStyle[];
  readonly breaking: BreakingStyle;
  readonly entry: Partial<EntryStyle>;
  /** Whether its tools copy a summary as it is, so that capitals and full stops in the file may be chance. */
  readonly isVerbatim?: boolean;
  /** The link that every title but the first has. */
  readonly comparison?: "title" | "below";
}

export const UPKEEP = ["chore", "ci", "test", "style", "build", "workflow"];

const listed = (name: string, ...kinds: string[]): GroupStyle => ({ name, kinds, isListed: true });
const hidden = (name: string, ...kinds: string[]): GroupStyle => ({ name, kinds, isListed: false });
const hasGroup = ({ groups }: Sample, name: RegExp): boolean => groups.some((group) => name.test(group.name));
const hasEntry = (sample: Sample, text: RegExp): boolean => entriesIn(sample).some((item) => text.test(item.text));
const hasTitle = ({ title }: Sample, text: RegExp): boolean => text.test(title);

const CLIFF_ENTRY = { scope: "*({scope})* ", order: "oldest" } as const;
const CLIFF_BREAKING = { group: "none", mark: "[**breaking**] " } as const;
const BY_HAND = { group: "none", mark: "**Breaking:** " } as const;

const CHANGESETS: Family = {
  name: "changesets",
  recognizes: (sample) => hasGroup(sample, /^(?:Major|Minor|Patch) Changes$/),
  groups: [
    listed("Major Changes", "breaking"),
    listed("Minor Changes", "feat", "deprecate", "remove"),
    listed("Patch Changes", "fix", "perf", "revert", "security", "deps", "change"),
    hidden("Patch Changes", "other"),
  ],
  breaking: { group: "entries", mark: "" },
  entry: {},
};

const CHANGELOGEN: Family = {
  name: "changelogen",
  recognizes: (sample) =>
    hasGroup(sample, /^(?:🚀 Enhancements|🩹 Fixes|💅 Refactors|🏡 Chore)$/) ||
    /^\[compare changes\]/.test(sample.firstLine?.text ?? ""),
  groups: [
    listed("🚀 Enhancements", "feat"),
    listed("🔥 Performance", "perf"),
    listed("🩹 Fixes", "fix", "security", "revert"),
    listed("💅 Refactors", "refactor"),
    listed("📖 Documentation", "docs"),
    listed("📦 Build", "build"),
    listed("🌊 Types", "types"),
    listed("🏡 Chore", "chore"),
    hidden("🏡 Chore", "other", "chore(deps)"),
    listed("🏀 Examples", "examples"),
    listed("✅ Tests", "test"),
    listed("🎨 Styles", "style"),
    listed("🤖 CI", "ci"),
    listed("⚠️ Breaking Changes", "breaking"),
  ],
  breaking: { group: "copies", mark: "⚠️  ", isDeeper: true },
  entry: {
    scope: "**{scope}:** ",
    capitals: "upper",
    withPullRequest: "{text} ({pull})",
    withoutPullRequest: "{text} ({commit})",
    pull: "[#{number}]({pullUrl})",
    commit: "[{short}]({commitUrl})",
    order: "oldest",
  },
  comparison: "below",
};

const COMMITIZEN: Family = {
  name: "commitizen",
  recognizes: (sample) => hasGroup(sample, /^(?:Feat|Fix|Refactor|Perf)$/),
  groups: [
    listed("BREAKING CHANGE", "breaking"),
    listed("Feat", "feat"),
    listed("Fix", "fix", "security"),
    listed("Refactor", "refactor"),
    listed("Perf", "perf"),
    hidden("Refactor", "other"),
  ],
  breaking: { group: "notes", mark: "" },
  entry: { scope: "**{scope}**: " },
  isVerbatim: true,
};

const CONVENTIONAL_CHANGELOG: Family = {
  name: "conventional-changelog",
  recognizes: (sample) =>
    hasTitle(sample, /\(\d{4}-\d\d-\d\d\)(?:<\/small>)?$/) &&
    hasEntry(sample, / \((?:\[[0-9a-f]{7,}\]\(\S+\)|[0-9a-f]{7,})\)(?:$|, [a-z]+ )/),
  groups: [
    listed("⚠ BREAKING CHANGES", "breaking"),
    listed("Features", "feat"),
    listed("Bug Fixes", "fix", "security"),
    listed("Performance Improvements", "perf"),
    hidden("Dependencies", "deps"),
    listed("Reverts", "revert"),
    hidden("Documentation", "docs"),
    hidden("Styles", "style"),
    hidden("Miscellaneous Chores", "chore"),
    hidden("Miscellaneous Chores", "other"),
    hidden("Code Refactoring", "refactor"),
    hidden("Tests", "test"),
    hidden("Build System", "build"),
    hidden("Continuous Integration", "ci"),
  ],
  breaking: { group: "notes", mark: "" },
  entry: {
    scope: "**{scope}:** ",
    withPullRequest: "{text} ({pull}) ({commit})",
    withoutPullRequest: "{text} ({commit})",
    pull: "[#{number}]({issueUrl})",
    issue: "[#{number}]({issueUrl})",
    closes: { opening: ", closes ", separator: " " },
    mentions: ", references ",
    linksMentions: true,
    listsParagraphs: true,
    order: "text",
  },
  isVerbatim: true,
  comparison: "title",
};

/** The preset that semantic-release uses. Its sign is a title at the top level for all but patch releases. */
const ANGULAR: Family = {
  ...CONVENTIONAL_CHANGELOG,
  name: "conventional-changelog's angular preset",
  entry: { ...CONVENTIONAL_CHANGELOG.entry, mentions: undefined },
  groups: [
    ...CONVENTIONAL_CHANGELOG.groups.slice(1).sort((a, b) => compareText(a.name, b.name)),
    listed("BREAKING CHANGES", "breaking"),
  ],
};

const GIT_CLIFF: Family = {
  name: "git-cliff",
  recognizes: (sample) =>
    hasTitle(sample, /[\])] - \d{4}-/) &&
    hasGroup(sample, /^\P{ASCII}+ +(?:Features|Bug Fixes|Refactor|Documentation|Testing)$|Miscellaneous Tasks$/u),
  groups: [
    listed("🚀 Features", "feat"),
    listed("🐛 Bug Fixes", "fix"),
    listed("💼 Other", "other"),
    listed("🚜 Refactor", "refactor"),
    listed("📚 Documentation", "docs"),
    listed("⚡ Performance", "perf"),
    listed("🎨 Styling", "style"),
    listed("🧪 Testing", "test"),
    listed("⚙️ Miscellaneous Tasks", "chore", "ci"),
    hidden("⚙️ Miscellaneous Tasks", "chore(deps)", "deps"),
    listed("🛡️ Security", "security"),
    listed("◀️ Revert", "revert"),
  ],
  breaking: CLIFF_BREAKING,
  entry: CLIFF_ENTRY,
};

const RELEASE_PLZ: Family = {
  name: "release-plz",
  recognizes: (sample) =>
    hasTitle(sample, /^\[[^\]]+\]\(\S+\) - \d{4}-/) &&
    (hasGroup(sample, /^Other$/) || (hasGroup(sample, /^(?:Added|Fixed)$/) && hasEntry(sample, /^\*\(/))),
  groups: [listed("Added", "feat"), listed("Fixed", "fix"), listed("Security", "security"), listed("Other", "other")],
  breaking: CLIFF_BREAKING,
  entry: { ...CLIFF_ENTRY, order: "newest", pull: "[#{number}]({pullUrl})" },
  isVerbatim: true,
};

export const KEEP_A_CHANGELOG: Family = {
  name: "Keep a Changelog",
  recognizes: (sample) => hasGroup(sample, /^(?:Added|Changed|Deprecated|Removed|Fixed)$/i),
  groups: [
    hidden("Breaking changes", "breaking"),
    listed("Added", "feat"),
    listed("Changed", "change", "perf", "refactor", "revert", "deps"),
    listed("Deprecated", "deprecate"),
    listed("Removed", "remove"),
    listed("Fixed", "fix"),
    listed("Security", "security"),
    hidden("Changed", "other", "docs"),
    hidden("Changed", ...UPKEEP),
  ],
  breaking: BY_HAND,
  entry: {},
};

const NOUNS: Family = {
  name: "features and fixes",
  recognizes: ({ groups }) => groups.some(({ kind }) => kind === "feat" || kind === "fix"),
  groups: [
    hidden("Breaking Changes", "breaking"),
    listed("Features", "feat"),
    listed("Bug Fixes", "fix"),
    listed("Security", "security"),
    listed("Performance", "perf"),
    listed("Changes", "change", "refactor", "revert", "deps", "remove"),
    listed("Deprecations", "deprecate"),
    hidden("Other", "other", "docs"),
    hidden("Other", ...UPKEEP),
  ],
  breaking: BY_HAND,
  entry: {},
};

/** The more telling signs come first. */
const FAMILIES = [
  CHANGESETS,
  CONVENTIONAL_CHANGELOG,
  CHANGELOGEN,
  COMMITIZEN,
  GIT_CLIFF,
  RELEASE_PLZ,
  KEEP_A_CHANGELOG,
  NOUNS,
];

/** Of the families that these sections show, the one with the most telling signs. */
export function familyOf(samples: readonly Sample[]): Family | undefined {
  return FAMILIES.find((family) => samples.some((sample) => family.recognizes(sample)));
}

export function variantOf(family: Family, { minor }: TitleStyle, { writer }: Markup): Family {
  if (writer) {
    const own = (pattern: string): string => pattern.replace(/\*+/g, writer.strong);
    const scope = family.entry.scope === undefined ? {} : { scope: own(family.entry.scope) };
    const entry = { ...family.entry, ...scope, linksMentions: false };
    return {
      ...family,
      entry,
      breaking: { ...family.breaking, mark: own(family.breaking.mark.replace(/[[\]]/g, "")) },
    };
  }
  return family === CONVENTIONAL_CHANGELOG && minor.startsWith("# ") ? ANGULAR : family;
}
