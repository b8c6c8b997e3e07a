import type { Processing } from "../config/processing";
import type { Settings } from "../config/settings";
import type { Origin } from "../forge/model";
import type { RawCommit } from "../git/history";
import { readOrigin } from "../project/origin";
import type { Project } from "../project/project";
import { compileRegex } from "../regex";
import { CommandRefusal, rewrite, type TextRule } from "../regex/rewrite";
import { remembering } from "../support/lazily";
import { member } from "../tera/value";
import { commitView, type Facts, isForgeField } from "./commit-view";
import { idFinder, readIdList } from "./ignored-commits";
import type { Needs } from "./model";
import type { Classifier } from "./outcome";
import type { Processor } from "./processing";
import { applyRules, NOTES_REF } from "./rules";

const IGNORE_FILE = ".cliffignore";

/** What the commit rules must know before they can run. */
export function ruleNeeds({ commits }: Settings): Needs {
  const paths = commits.processing?.parsers.flatMap(({ field }) => field?.path ?? []) ?? [];
  return {
    statistics: paths.some((path) => path.startsWith("statistics")),
    forge: paths.some(isForgeField) ? "commits" : undefined,
  };
}

/** Whether commits can be classified while git is still writing, before it is known which of them are selected. */
export function canClassifyAhead(settings: Settings): boolean {
  const { statistics, forge } = ruleNeeds(settings);
  const hasCommands = settings.commits.processing?.preprocessors.some(({ command }) => command !== undefined);
  return !statistics && !forge && !hasCommands && !settings.commits.limit;
}

/** Each commit is classified once, be that ahead of time or for several packages. `facts` is read only when a rule matches on a field. */
export async function loadClassifier(project: Project, facts: Facts): Promise<Classifier> {
  const { processing } = project.settings.commits;
  const [notes, processor] = await Promise.all([
    project.history.notes(NOTES_REF),
    processing && loadProcessor(project, processing, facts),
  ]);
  // Among the parsers, the ignored ids yield to protect_breaking_commits as they do in git-cliff.
  const { settings } = project;
  const remaining = processor ? { ...settings, commits: { ...settings.commits, ignoredIds: [] } } : settings;
  return remembering((commit: RawCommit) =>
    applyRules(commit, notes.size > 0 ? notes.get(commit.id) : undefined, remaining, processor),
  );
}

async function loadProcessor(project: Project, rules: Processing, facts: Facts): Promise<Processor> {
  const { settings, host } = project;
  const listed = settings.commits.readsIgnoreFiles ? await readIdList(project, IGNORE_FILE) : [];
  const findListed = idFinder([...settings.commits.ignoredIds, ...(listed ?? [])]);
  const preprocessors = rules.linksPullRequests ? pullRequestLinks(await readOrigin(project)) : rules.preprocessors;
  const shell = settings.output.runsCommands ? host : undefined;
  return {
    rules: { ...rules, preprocessors },
    grammar: settings.grammar,
    parsersFor(commit) {
      const ignored = findListed(commit);
      if (!ignored) return rules.parsers;
      const reason = "its id is on the list of ignored commits";
      return [{ id: commit.id, skip: true, at: ignored.at, reason }, ...rules.parsers];
    },
    preprocess(text, commit) {
      try {
        return rewrite(text, preprocessors, shell, commit.id);
      } catch (error) {
        if (!(error instanceof CommandRefusal)) throw error;
        host.report.warn({ message: `${commit.id.slice(0, 7)} is left out: ${error.message}`, at: error.at });
        return { commit, cause: "rule", reason: error.message, at: error.at };
      }
    },
    fieldOf: (change, path) => path.split(".").reduce<ReturnType<typeof member>>(member, commitView(change, facts)),
  };
}

function pullRequestLinks(origin: Origin | undefined): TextRule[] {
  if (!origin) return [];
  const page = `${origin.url}/${origin.url.includes("github") ? "pull" : "pulls"}`;
  return [{ pattern: compileRegex(String.raw`\(#([0-9]+)\)`), replacement: `([#$1](${page}/$1))` }];
}
