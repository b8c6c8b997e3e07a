import type { Settings, VerifyRules } from "../../config/settings";
import { storedLines } from "../../message/cleanup";
import { diagnose } from "../../message/diagnose";
import { releaseWordings } from "../../message/grammars";
import type { ReleaseNaming } from "../../message/grammars/grammar";
import { UserError } from "../../support/errors";
import type { Wording } from "../snapshot";

const LONGEST_LIST_IN_SUMMARY = 50;

/** The message of the commit that a release tags: the first of several wordings that `verify` accepts. */
export function releaseMessage(tags: readonly string[], settings: Settings, wording: Wording): string {
  const { rules, usualGrammar, branch } = wording;
  const ticket = rules.requireTicket ? `${ticketOf(settings.verify, branch)} ` : "";
  const wordings = releaseWordings(namingsOf(tags), rules, settings.grammar, usualGrammar);
  const messages = wordings.map((words) => ticket + words);
  const accepted = messages.find((message) => diagnose(storedLines(message), rules).length === 0);
  // `update` never lists this commit, and the footer keeps it out of a printed changelog too.
  if (accepted !== undefined) return settings.commits.skipFooter ? `${accepted}\n\nChangelog: skip` : accepted;
  const [fault] = diagnose(storedLines(messages.at(-1)!), rules);
  throw new UserError(`no message for the release's commit passes the rules: ${fault!.message}`, {
    at: settings.source === undefined ? undefined : { file: settings.source },
    hint: 'relax the rule, or run "git journal update --bump" and commit and tag by hand',
  });
}

/** From the most telling to the shortest. */
function namingsOf(tags: readonly string[]): ReleaseNaming[] {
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
