import { withPlainMessages } from "../../config/plain-messages";
import { PRESET_SETTINGS } from "../../config/presets";
import { patched, type Preset, type Settings } from "../../config/settings";
import { isHousekeeping } from "../../history/display-filters";
import type { Change, Changelog, Needs, Omission } from "../../history/model";
import type { Package } from "../../project/package";
import type { RenderEnvironment } from "../../project/project";
import { groupOf } from "../../render/file-style/groups";
import type { FileStyle } from "../../render/file-style/model";
import { NO_COLORS } from "../../render/palette";
import { presetRenderer } from "../../render/presets";
import { rendererOf } from "../../render/render";
import { namesOf } from "../../version/series";
import { type Document, reparse } from "../document";
import { wordsOf } from "../match/pairing";
import { readFileStyle } from ".";
import { withConfiguredGroups } from "./configured";
import { describeStyle } from "./describe";
import { KEEP_A_CHANGELOG } from "./families";

/** How new sections are written in one file. */
export interface FileLayout {
  readonly settings: Settings;
  /** Present where the file's own style takes the place of the layout in the settings. */
  readonly style?: FileStyle;
}

const NO_RELEASES: Changelog = { releases: [], package: undefined, origin: undefined };
const JOURNAL_TITLE = /^\S+ \(\d{4}-\d\d-\d\d\):$/;

/** A layout that is named wins over the file, and the file over the guess from commit messages. */
export function layoutOf(document: Document, settings: Settings, pkg: Package): FileLayout {
  const names = pkg.isRepository ? [] : scopesOf(pkg);
  // The presets write Markdown.
  if (document.markup.writer && !isTemplate(settings)) {
    const style = readFileStyle(document, names) ?? readFileStyle(withFirstRelease(document))!;
    return { settings, style: withConfiguredGroups(style, settings, pkg) };
  }
  if (!settings.output.followsFile) return { settings };
  const inPreset = (preset: Preset): FileLayout => ({
    settings: preset === settings.layout.kind ? settings : withPreset(settings, preset),
  });
  const preset = presetThatWrote(document, settings);
  if (preset) return inPreset(preset);
  const style = readFileStyle(document, names);
  if (style)
    return isOurs(style) ? inPreset("keepachangelog") : { settings, style: withConfiguredGroups(style, settings, pkg) };
  // An unreleased heading alone tells little, but it is not that of the journal layout.
  return document.unreleased && settings.source === undefined ? inPreset("keepachangelog") : { settings };
}

export function isTemplate({ layout }: Settings): boolean {
  return layout.kind.endsWith("template") || (layout.kind === "journal" && !!layout.template);
}

/** A file with no release yet is written as if it had this one. */
function withFirstRelease(document: Document): Document {
  const { text, unreleased, markup } = document;
  return reparse(document, `${text}\n\n${markup.heading("0.0.0 - 2000-01-01", unreleased?.title.level || 2)}\n`);
}

/** A commit's scope may be the last word of the name: `appender` for `log-appender`. */
function scopesOf(pkg: Package): string[] {
  return [...namesOf(pkg), pkg.name.replace(/.*[-_]/, "")];
}

/** The sections of the `keepachangelog` preset, under a header that a person wrote. */
function isOurs({ family, title, grouping, entry }: FileStyle): boolean {
  const hasOurTitles = title.minor === "## [{version}] - {date}" && title.date === "{YYYY}-{MM}-{DD}";
  const hasOurEntries = entry.bullet + entry.withoutPullRequest === "- {text} ({commit})" && entry.capitals !== "upper";
  return family === KEEP_A_CHANGELOG.name && hasOurTitles && grouping.pattern === "### {name}" && hasOurEntries;
}

/** A preset's sections may look like a person's, so it is known by its titles together with the header that it renders. */
function presetThatWrote({ text, releases, unreleased }: Document, settings: Settings): Preset | undefined {
  const newest = (releases.at(-1) ?? unreleased)?.title;
  if (newest?.level === 1 && JOURNAL_TITLE.test(newest.text)) return "journal";
  if (newest && !/^\[[^\]]+\](?: - |$)/.test(newest.text)) return undefined;
  const opening = wordsOf(text.slice(0, Math.min(2000, newest?.start ?? Infinity))).join(" ");
  const headerOf = (preset: Preset): string[] =>
    wordsOf(
      presetRenderer(patched(settings, { layout: PRESET_SETTINGS[preset].layout }), 0)!.render(NO_RELEASES, NO_COLORS)
        .header,
    );
  // People give the file another title, and add to the introduction.
  const introduced = (["keepachangelog", "detailed"] as const).find((preset) =>
    opening.includes(headerOf(preset).slice(1, 9).join(" ")),
  );
  const hasCredits = /^- .* by .* in \[?(?:[#!]\d|[0-9a-f]{7})/m.test(text.slice(0, 20_000));
  return introduced ?? (hasCredits && opening === headerOf("github").join(" ") ? "github" : undefined);
}

/** What a configuration says of the entries still holds. */
function withPreset(settings: Settings, preset: Preset): Settings {
  const { layout, commits, style } = PRESET_SETTINGS[preset];
  const { showHash = false, showReleaseNotes = false, showContributors = false } = style ?? {};
  const own = patched(settings, {
    layout,
    commits: { housekeepingTypes: commits?.housekeepingTypes ?? [] },
    style: settings.source === undefined ? { showHash, showReleaseNotes, showContributors } : {},
  });
  return withPlainMessages(own);
}

/** What was learned from a file, for whoever asks. */
export function describeLayout(file: string, { style }: FileLayout): string[] {
  if (!style) return [];
  return [
    `Writing in the style of ${file}; --preset overrides it.`,
    ...describeStyle(style).map((line) => `  ${line}`),
  ];
}

/** One reading serves all files, so where they list different types it keeps all, and `listedIn` picks each file's. */
export function settingsToRead(settings: Settings, layouts: readonly FileLayout[]): Settings {
  if (layouts.every((layout) => layout.settings === settings && !layout.style)) return settings;
  // A type that has a group of its own, such as "types", is no area of a plain message.
  const types = new Set(layouts.flatMap(({ style }) => style?.grouping.groups.flatMap(({ kinds }) => kinds) ?? []));
  const isOwnType = (type: string): boolean => types.has(type) || !!settings.grammar.isOwnType?.(type);
  return patched(settings, { grammar: { isOwnType }, commits: { housekeepingTypes: [] } });
}

/** The facts that the files need, where they are not written in the project's layout. */
export async function needsOf({ settings, host }: RenderEnvironment, layouts: readonly FileLayout[]): Promise<Needs> {
  const needs: Needs = layouts.some(({ style }) => style) ? { origin: true, annotations: true } : {};
  for (const layout of layouts.filter((own) => own.settings !== settings)) {
    const own = (await rendererOf({ settings: layout.settings, host })).needs;
    Object.assign(needs, Object.fromEntries(Object.entries(own).filter(([, isNeeded]) => isNeeded)));
  }
  return needs;
}

/** The changes that a file does not list become omissions. */
export function listedIn({ settings, style }: FileLayout, changelog: Changelog, readWith: Settings): Changelog {
  if (!style && settings === readWith) return changelog;
  const { housekeepingTypes, acceptTypes } = settings.commits;
  const isListed = (change: Change): boolean => {
    const { guess } = change.message;
    if (style) return groupOf(change, style.grouping) !== undefined;
    if (settings.layout.kind === "journal" && guess === undefined) return true;
    const isFiltered = acceptTypes !== undefined || changelog.package?.sections !== undefined;
    return isFiltered || !isHousekeeping(change.message, housekeepingTypes);
  };
  const omissionOf = ({ commit, message }: Change): Omission => ({
    commit,
    cause: "type",
    reason: `the file does not list "${message.kind}${message.scope ? `(${message.scope})` : ""}" commits (accept_types chooses the types)`,
  });
  const releases = changelog.releases.map((release) => ({
    ...release,
    changes: release.changes.filter(isListed),
    omissions: [...release.omissions, ...release.changes.filter((change) => !isListed(change)).map(omissionOf)],
  }));
  return { ...changelog, releases };
}
