import { BASE_SETTINGS, type Settings } from "../config/settings";
import type { Cleanup } from "../message/cleanup";
import type { MessageRules } from "../message/fault";
import { conventionsOf } from "../message/grammars";
import { PLACEHOLDER } from "../message/grammars/grammar";

/** The start of a new message. It has advice only where git will drop that again. */
export function messageTemplate({ verify, layout }: Settings, rules: MessageRules, cleanup: Cleanup): string {
  const allowed = conventionsOf(rules.grammar);
  const chosen = allowed.find(({ hasCategories }) => hasCategories === (layout.kind === "journal")) ?? allowed[0]!;
  const draft = chosen.draft!(rules);
  const listsCategories = allowed.some((other) => other !== chosen && other.hasCategories);
  const { templatePrefix, requireTicket } = verify;
  // The default prefix is only an example, and conventional summaries seldom have a ticket.
  const isExample = templatePrefix === BASE_SETTINGS.verify.templatePrefix;
  const project = typeof requireTicket === "boolean" ? undefined : requireTicket[0];
  const example = project ? `${project}-1234` : draft.showsTicket || requireTicket ? templatePrefix : "";
  const summary = `${isExample ? example : templatePrefix} ${draft.opening} ${PLACEHOLDER}`.trimStart();
  if (!cleanup.stripsComments) return `${summary}\n`;
  const list = (title: string, names: readonly string[] | undefined): string[] =>
    names?.length ? [`${title}: ${names.join(", ")}`] : [];
  const advice = [
    ["Add a more detailed description if needed"],
    draft.bodyExamples,
    [
      ...list("Categories", listsCategories ? rules.grammar.categories : undefined),
      ...list("Types", allowed.some(({ hasTypes }) => hasTypes) ? rules.types : undefined),
      ...list("Scopes", rules.scopes),
      ...list("Tags", rules.tags?.names),
      ...draft.advice,
    ],
  ];
  const comments = advice.map((lines) => lines.map((line) => `${cleanup.comment} ${line}\n`).join("")).filter(Boolean);
  return [`${summary}\n`, ...comments].join("\n");
}
