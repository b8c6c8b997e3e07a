import { firstLine } from "../support/text";
import { hasSkipFooter } from "./footers";

/** The summaries that `npm version`, `git journal release` and other release tools write. Nobody can reword those. */

const NUMBER = String.raw`v?\d+(?:\.\d+)+(?:[-+.a-z][\w.+-]*)?`;
/** `1.2.0`, `v1.2.0`, `name@1.2.0`, `name-v1.2.0` or `path/v1.2.0`. */
const TAG = new RegExp(String.raw`^(?:[\w@./-]+[@/-])?${NUMBER}$`);
const LONGEST_TAG = 200;
const MOST_SUMMARY = 1000;

/** What may stand before the tags. */
const OPENING =
  /^(?:(?:chore(?:\([^()]+\))?|release(?:\([^()]+\))?|bump): )?(?:(?:prepare (?:for )?)?(?:(?:release|publish|bump)(?: version)?:? (?:to )?|version )?)/i;
const ENDING = /(?: [[(](?:#\d+|skip[ -]ci|ci[ -]skip)[\])]){1,3}$/i;

/** Those that name no version: ours for many packages, then Changesets', Lerna's, cargo-release's and release-please's. */
const WITHOUT_VERSION =
  /^(?:chore\(release\): (?:\d+ packages|publish|release)|Version Packages(?: \(\w+\))?|Publish|chore: Release|chore: release (?:main|master))$/;

export function isReleaseSummary(text: string): boolean {
  const summary = text.replace(ENDING, "");
  if (WITHOUT_VERSION.test(summary)) return true;
  const rest = summary.replace(OPENING, "");
  const saysRelease = /\brelease\b/i.test(summary.slice(0, summary.length - rest.length));
  // release-please and cargo-release put the package's name, as a word, before its version.
  const tags = (saysRelease ? rest.replace(/^[a-z@][\w./-]* (?:version )?(?=v?\d)/, "") : rest).split(/, | → /);
  return tags.every((tag) => tag.length <= LONGEST_TAG && TAG.test(tag));
}

/** Also our own, which may have a ticket or be in the journal grammar. */
export function isReleaseMessage(message: string): boolean {
  const summary = firstLine(message).replace(/^[A-Z][A-Z0-9]*-\d+ /, "");
  return (
    isReleaseSummary(summary) || /^\w+ the changelog for \S*\d/.test(summary) || isInProjectsWords(summary, message)
  );
}

/** Where we word a release as the project does, the footer tells it from an ordinary commit. */
function isInProjectsWords(summary: string, message: string): boolean {
  const beginsNext = /\b(?:start|begin|next|dev|development|snapshot)\b/i.test(summary);
  return (
    hasSkipFooter(message) &&
    !beginsNext &&
    /\b(?:releas|version|ship|publish|prepar|bump(?:ed)? (?:to )?v?\d)/i.test(summary)
  );
}

/** The tags or versions that the message of a release's commit names: in its summary, or else in a list below that. */
export function versionsReleasedBy(message: string): string[] {
  const summary = firstLine(message);
  const inSummary = summary.length <= MOST_SUMMARY && /\d\.\d/.test(summary);
  if (!(inSummary || message.includes("\n- ")) || !isReleaseMessage(message)) return [];
  const text = inSummary ? summary.split(" → ").at(-1)! : (message.match(/^- \S+$/gm) ?? []).join(" ");
  return text.split(/[\s,]+/).filter((word) => word.length <= LONGEST_TAG && TAG.test(word));
}
