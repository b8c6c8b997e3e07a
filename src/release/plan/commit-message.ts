import type { Settings, TemplateSource, VerifyRules } from "../../config/settings";
import { storedLines } from "../../message/cleanup";
import { diagnose } from "../../message/diagnose";
import { hasSkipFooter } from "../../message/footers";
import { releaseWordings } from "../../message/grammars";
import type { ReleaseNaming } from "../../message/grammars/grammar";
import { isReleaseSummary } from "../../message/release-summary";
import { UserError } from "../../support/errors";
import { firstLine, isoDate, withoutControls } from "../../support/text";
import { compileTemplate } from "../../tera";
import { parseVersion } from "../../version/version";
import type { Checkout, Snapshot, Wording } from "../snapshot";
import { habitsOf } from "./followed";
import { filledMessage, type MessageValues } from "./learned-message";
import type { NextCommit, PlannedRelease, ReleasePlan } from "./model";
import { releaseNames } from "./new-tag";
import type { NextVersion } from "./next-version";

const LONGEST_LIST_IN_SUMMARY = 50;

/** The message of the commit that a release tags: the configured one, the last release's, or one of our own. */
export function releaseMessage(plan: ReleasePlan, { settings, now }: Snapshot, checkout: Checkout): string {
  const configured = settings.release?.message;
  if (configured) return keptOut(configuredMessage(configured, plan, now), settings);
  const messages = plan.releases.map((release) => {
    const learned = habitsOf(release, plan, checkout)?.message;
    return learned && filledMessage(learned, valuesOf(release, now));
  });
  // One that names a package or a version does not fit a release of several.
  const [shared, ...others] = new Set(
    releaseNames(plan).length > 1 ? messages.filter((each) => each !== undefined) : messages,
  );
  const isShared = others.length === 0 && (releaseNames(plan).length === 1 || !/\d/.test(shared ?? ""));
  return firstAccepted(isShared ? shared : undefined, namingsOf(releaseNames(plan)), settings, checkout.wording);
}

export function nextCommit(
  { release, habit, version, edits }: NextVersion,
  { settings, now }: Snapshot,
  { wording }: Checkout,
): NextCommit {
  const learned = habit.message && filledMessage(habit.message, { ...valuesOf(release, now), next: version });
  const namings = [`the next version, ${version}`, "next version"].map((words) => ({ words, body: "" }));
  return { version, edits, commitMessage: firstAccepted(learned, namings, settings, wording) };
}

function valuesOf({ tag, previous }: PlannedRelease, now: number): MessageValues {
  return { version: parseVersion(tag), previous: previous && parseVersion(previous.tag), day: isoDate(now) };
}

function configuredMessage({ text, origin }: TemplateSource, { releases }: ReleasePlan, now: number): string {
  const all = releases.map(({ pkg, version, tag, previous }) => ({
    package: pkg.isRepository ? null : pkg.name,
    version,
    tag,
    previous: previous?.version ?? "",
  }));
  const template = compileTemplate(text, { origin, now: () => now * 1000 });
  const message = withoutControls(template.render({ ...all[0]!, releases: all })).trim();
  if (message !== "") return message;
  throw new UserError("the message for the release's commit is empty", {
    at: origin,
    hint: 'try "Release {{ version }}"',
  });
}

/** The footer keeps the commit out of every changelog. Where footers do not count, only `update` needs to be told. */
function keptOut(message: string, { commits }: Settings): string {
  const isKnown = !commits.skipFooter && isReleaseSummary(firstLine(message));
  return isKnown || hasSkipFooter(message) ? message : `${message}\n\nChangelog: skip`;
}

/** The learned message if the project's rules allow it, or else the first of our wordings that `verify` accepts. */
export function firstAccepted(
  learned: string | undefined,
  namings: readonly ReleaseNaming[],
  settings: Settings,
  wording: Wording,
): string {
  const { rules, usualGrammar, branch, hasOwnRules } = wording;
  const passes = (message: string): boolean => diagnose(storedLines(message), rules).length === 0;
  if (learned !== undefined && (!hasOwnRules || passes(learned))) return keptOut(learned, settings);
  const ticket = rules.requireTicket ? `${ticketOf(settings.verify, branch)} ` : "";
  const messages = releaseWordings(namings, rules, settings.grammar, usualGrammar).map((words) => ticket + words);
  const accepted = messages.find(passes);
  // `update` never lists this commit, and the footer keeps it out of a printed changelog too.
  if (accepted !== undefined) return settings.commits.skipFooter ? keptOut(accepted, settings) : accepted;
  const [fault] = diagnose(storedLines(messages.at(-1)!), rules);
  throw new UserError(`no message for the release's commit passes the rules: ${fault!.message}`, {
    at: settings.source === undefined ? undefined : { file: settings.source },
    hint: 'relax the rule, or run "git journal update --bump" and commit and tag by hand',
  });
}

/** From the most telling to the shortest. */
export function namingsOf(tags: readonly string[]): ReleaseNaming[] {
  const list = tags.join(", ");
  if (tags.length === 1) {
    return [
      { words: list, body: "" },
      { words: "release", body: `\n\n${list}` },
    ];
  }
  const body = `\n\n${tags.map((tag) => `- ${tag}`).join("\n")}`;
  const inSummary = list.length <= LONGEST_LIST_IN_SUMMARY ? [{ words: list, body: "" }] : [];
  const counted = `${tags.length} packages`;
  return [...inSummary, { words: counted, body }, { words: "release", body }, { words: "release", body: "" }];
}

/** The ticket in the branch's name, or else number 0, which is nobody's. */
function ticketOf({ requireTicket, templatePrefix }: VerifyRules, branch = ""): string {
  const projects = typeof requireTicket === "boolean" ? [] : requireTicket;
  const [ticket, project] = /\b([A-Z][A-Z0-9]+)-\d+/.exec(branch) ?? [];
  if (ticket && (projects.length === 0 || projects.includes(project!))) return ticket;
  return `${projects[0] ?? /^[A-Za-z]\w*(?=-\d)/.exec(templatePrefix)?.[0] ?? "RELEASE"}-0`;
}
