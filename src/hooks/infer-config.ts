import { BASE_SETTINGS, type Preset } from "../config/settings";
import { readManifest } from "../manifest";
import { isMergeMessage, revertedSummary } from "../message/generated";
import { grammarOf } from "../message/grammars";
import { COMMON_TYPES } from "../message/grammars/conventional";
import { type Convention, DEFAULT_GRAMMAR, type Message } from "../message/model";
import { parseMessage } from "../message/parse";
import { isSlipForType } from "../message/suggestions";
import { usualGrammar } from "../project/detect-convention";
import type { Project } from "../project/project";
import { repositoryPackage } from "../project/repository-package";
import { groupBy } from "../support/collections";
import { NO_REPORTS } from "../support/host";
import { byPackageName, highestOf, versionTags } from "../version/series";

/** How a repository's messages are written, and how far its versions are. */
export interface InferredConfig {
  /** The grammar of most commits, if there are any. */
  readonly usual: Message["grammar"] | undefined;
  readonly convention: Convention;
  readonly preset: Preset;
  readonly listsPlain: boolean;
  /** Whether plain messages are the project's habit, so that the hook must let them pass. */
  readonly allowsPlain: boolean;
  readonly types: readonly string[];
  readonly templatePrefix: string;
  readonly isBelowOne: boolean;
}

const RECENT = 500;
/** Fewer commits show no habit: most projects begin with "Initial commit" and the like. */
const FEWEST_FOR_HABIT = 10;
const WITH_PLAIN = { ...DEFAULT_GRAMMAR, listsPlain: true, guessesCategories: true };

/**
 * The settings under which the changelog stays as it is with none, and the usual messages pass. `goesConventional` says
 * that new messages will be Conventional Commits, whatever the old ones are.
 */
export async function inferConfig(project: Project, goesConventional: boolean): Promise<InferredConfig> {
  const { history } = project;
  const hasCommits = (await history.lookUp(["HEAD"])).length > 0;
  const usual = !hasCommits && goesConventional ? "conventional" : await usualGrammar(history);
  const isJournal = usual === "journal";
  const recent: Message[] = [];
  let isMixed = isJournal && goesConventional;
  let listsPlain = usual === "plain";
  let count = 0;
  if (hasCommits) {
    // One old commit in the other grammar would lose its entry, so all of the history has a say.
    for await (const batch of history.commits({ revisions: ["HEAD"] })) {
      const messages = batch.flatMap(({ message }) => parseMessage(message) ?? []);
      count += batch.length;
      recent.push(...messages.slice(0, RECENT - recent.length));
      isMixed ||= messages.some(({ grammar }) => grammar !== usual);
      listsPlain ||= !isJournal && batch.some(({ message }) => needsGuess(message));
      if (isMixed && (listsPlain || isJournal) && recent.length === RECENT) break;
    }
  }
  const convention = isMixed || recent.length === 0 || usual === "plain" ? "both" : usual;
  return {
    usual: hasCommits ? usual : undefined,
    isBelowOne: await isBelowOne(project),
    convention,
    preset: isJournal ? "journal" : "keepachangelog",
    // Beside "both", this key is what implies the Markdown layout.
    listsPlain: listsPlain || (convention === "both" && !isJournal),
    allowsPlain: usual === "plain" && count >= FEWEST_FOR_HABIT,
    types: [...COMMON_TYPES, ...ownTypes(recent)],
    templatePrefix: usualTicket(recent) ?? (isJournal && !goesConventional ? BASE_SETTINGS.verify.templatePrefix : ""),
  };
}

/** By the repository's own tags, or else by those of any package, or else by its manifest. */
async function isBelowOne(project: Project): Promise<boolean> {
  const { history, files, host } = project;
  const own = (await repositoryPackage({ ...project, host: { ...host, report: NO_REPORTS } })).tags;
  const series = byPackageName(versionTags(own.length > 0 ? own : await history.tags()));
  if (series.size > 0) {
    const newest = series.has("") ? [series.get("")!] : [...series.values()];
    return newest.some((tags) => highestOf(tags)!.version.numbers[0] === 0);
  }
  // A manifest that cannot be read is not for setup to report, and 0.0.0 only holds the place of a version.
  const manifest = await readManifest(files, "").catch(() => undefined);
  return /^0\.(?!0\.0\b)/.test(manifest?.version ?? "");
}

function needsGuess(text: string): boolean {
  const isGenerated = isMergeMessage(text) || revertedSummary(text) !== undefined;
  return !isGenerated && parseMessage(text, WITH_PLAIN)?.guess !== undefined;
}

/** A slip counts only where it has become a habit. */
function ownTypes(messages: readonly Message[]): string[] {
  const conventional = messages.filter((message) => grammarOf(message).hasTypes);
  return [...groupBy(conventional, ({ kind }) => kind.toLowerCase())]
    .filter(([type]) => !COMMON_TYPES.includes(type))
    .filter(
      ([type, uses]) => !isSlipForType(type, COMMON_TYPES) || uses.length >= Math.max(2, conventional.length / 50),
    )
    .map(([type]) => type)
    .sort();
}

function usualTicket(messages: readonly Message[]): string | undefined {
  const projects = groupBy(messages, ({ ticket }) => ticket?.replace(/\d+$/, "1234"));
  return [...projects].find(([, uses]) => uses.length * 2 > messages.length)?.[0];
}
