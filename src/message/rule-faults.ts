import { nearest } from "../support/nearest";
import { allTags } from "./body";
import type { Line } from "./cleanup";
import { choiceHint, type Fault, fault, type MessageRules, quoted } from "./fault";
import { grammarOf } from "./grammars";
import type { Message } from "./model";
import { caseFaults, styleFaults } from "./style-faults";
import { extractTags, readLead, splitNames } from "./tags";

/** More would bury the rest of the report, and each costs a search of the message. */
const MOST_NAMES = 20;

/** Where a well-formed message breaks the project's own rules. */
export function ruleFaults(message: Message, lines: readonly Line[], rules: MessageRules): Fault[] {
  const summary = lines[0]!;
  return [
    ...ticketFaults(message, summary, rules),
    ...scopeFaults(message, summary, rules),
    ...styleFaults(message, lines, rules),
    ...tagFaults(message, lines, rules),
  ];
}

function ticketFaults({ ticket }: Message, summary: Line, { requireTicket }: MessageRules): Fault[] {
  if (requireTicket === false) return [];
  const projects = requireTicket === true ? [] : requireTicket;
  if (ticket === undefined) {
    const hint = `begin it with one, such as "${projects[0] ?? "JIRA"}-1234"`;
    return [fault("ticket", summary, 0, "the summary has no ticket", hint)];
  }
  const project = ticket.replace(/-\d+$/, "");
  if (projects.length === 0 || projects.includes(project)) return [];
  const hint = choiceHint(nearest(project, projects), "projects", projects);
  return [fault("ticket", summary, summary.text.indexOf(ticket), `${quoted(project)} is not an allowed project`, hint)];
}

/** The tags of a journal summary are its scopes. */
function scopeFaults(message: Message, summary: Line, rules: MessageRules): Fault[] {
  const { scopes, requireScope, scopeCase } = rules;
  const usesTags = grammarOf(message).hasCategories;
  const used = usesTags ? message.tags : splitNames(message.scope ?? "").flatMap((scope) => partsOf(scope, rules));
  if (used.length === 0 && requireScope) {
    const example = scopes?.[0] ?? "scope";
    const form = usesTags ? `add a tag such as ":${example}:"` : `write "${message.kind || "type"}(${example}): …"`;
    const hint = scopes ? `${form}; ${choiceHint(undefined, "scopes", scopes)}` : form;
    const offset = usesTags ? summary.text.length : readLead(summary.text).end + message.kind.length;
    return [fault("scope", summary, offset, "the summary has no scope", hint)];
  }
  if (!scopes) return used.slice(0, MOST_NAMES).flatMap((scope) => caseFaults("scope", scope, summary, scopeCase));
  return unknownNames(used, scopes).map((scope) => {
    const hint = choiceHint(nearest(scope, scopes), "scopes", scopes);
    return fault("scope", summary, offsetOf(scope, summary), `${quoted(scope)} is not an allowed scope`, hint);
  });
}

/** `api/ui` is two scopes where the rules say so, unless it is allowed as one. */
function partsOf(scope: string, { scopes, scopeSeparators = [] }: MessageRules): string[] {
  if (scopes?.includes(scope)) return [scope];
  return scopeSeparators.reduce((parts, separator) => parts.flatMap((part) => part.split(separator)), [scope]);
}

function tagFaults(message: Message, lines: readonly Line[], { tags, grammar }: MessageRules): Fault[] {
  if (!tags) return [];
  return unknownNames(allTags(message, grammar), tags.names).map((tag) => {
    const marked = message.tags.includes(tag)
      ? undefined
      : lines.find(({ text }) => extractTags(text).tags.includes(tag));
    const line = marked ?? lines[0]!;
    const hint = choiceHint(nearest(tag, tags.names), "tags", tags.names);
    return fault("tag", line, offsetOf(tag, line), `the tag ${quoted(tag)} is not in the template ${tags.file}`, hint);
  });
}

function unknownNames(used: readonly string[], allowed: readonly string[]): string[] {
  return [...new Set(used)].filter((name) => !allowed.includes(name)).slice(0, MOST_NAMES);
}

/** Where the name stands as a tag or scope, and not as a word of the prose. */
function offsetOf(name: string, { text }: Line): number {
  const opening = ["(", ":", ", ", ",", "/"].find((mark) => text.includes(mark + name)) ?? "";
  return text.indexOf(opening + name) + opening.length;
}
