import { BASE_SETTINGS, type Settings } from "../config/settings";
import type { Cleanup } from "../message/cleanup";
import { PLACEHOLDER } from "../message/diagnose";
import type { MessageRules } from "../message/fault";

/** The start of a new message. It has advice only where git will drop that again. */
export function messageTemplate({ verify, layout }: Settings, rules: MessageRules, cleanup: Cleanup): string {
  const { convention, categories } = rules.grammar;
  const isJournal = convention === "both" ? layout.kind === "journal" : convention === "journal";
  const { templatePrefix, requireTicket } = verify;
  // The default prefix is only an example, and conventional summaries seldom have a ticket.
  const isExample = templatePrefix === BASE_SETTINGS.verify.templatePrefix;
  const project = typeof requireTicket === "boolean" ? undefined : requireTicket[0];
  const example = project ? `${project}-1234` : isJournal || requireTicket ? templatePrefix : "";
  const kind = isJournal ? categories[0] : `${rules.types[0] ?? "feat"}${rules.requireScope ? "()" : ""}:`;
  const summary = `${isExample ? example : templatePrefix} ${kind} ${PLACEHOLDER}`.trimStart();
  if (!cleanup.stripsComments) return `${summary}\n`;
  const list = (title: string, names: readonly string[] | undefined): string[] =>
    names?.length ? [`${title}: ${names.join(", ")}`] : [];
  const advice = [
    ["Add a more detailed description if needed"],
    isJournal ? categories.map((category) => `- ${category} ${PLACEHOLDER}`) : [],
    [
      ...list("Categories", !isJournal && convention === "both" ? categories : undefined),
      ...list("Types", convention === "journal" ? undefined : rules.types),
      ...list("Scopes", rules.scopes),
      ...list("Tags", rules.tags?.names),
      ...(isJournal ? [] : ['Mark a breaking change with "!" before the colon, or a "BREAKING CHANGE: " footer']),
    ],
  ];
  const comments = advice.map((lines) => lines.map((line) => `${cleanup.comment} ${line}\n`).join("")).filter(Boolean);
  return [`${summary}\n`, ...comments].join("\n");
}
