import { isCancel, log, multiselect, select, text } from "@clack/prompts";
import type { ReleaseDialog } from "../index";
import { UserError } from "../support/errors";
import { withoutControls } from "../support/text";
import type { Terminal } from "./terminal";

const MOST_LINES = 40;
const TYPED = "";
const EDITS = { entries: "Edit the entries", notes: "Write a title and notes" };

/** The questions go to standard error, so that standard output has only the result. */
export function releaseDialog(terminal: Terminal): ReleaseDialog {
  const output = process.stderr;
  const answerTo = async <Answer>(ask: () => Promise<Answer>): Promise<Exclude<Answer, symbol>> => {
    terminal.clearProgress();
    const answer = await ask();
    if (isCancel(answer) || answer === "cancel") throw new UserError("the release is cancelled; nothing has changed");
    return answer as Exclude<Answer, symbol>;
  };
  const show = (entries: string): void => {
    const lines = withoutControls(entries || "There are no entries.").split("\n");
    const rest = lines.length > MOST_LINES ? [`… and ${lines.length - MOST_LINES} more lines`] : [];
    terminal.clearProgress();
    log.message([...lines.slice(0, MOST_LINES), ...rest].join("\n"), { output });
  };
  return {
    packages(choices) {
      const options = choices.map(({ name, next }) => ({ value: name, label: withoutControls(name), hint: next }));
      const initialValues = choices.flatMap(({ name, next }) => (next === undefined ? [] : name));
      return answerTo(() => multiselect({ message: "Which packages?", options, initialValues, output }));
    },
    async version({ name, previous, entries, choices }) {
      show(entries);
      const message = withoutControls(
        `Which version${name ? ` of ${name}` : ""}${previous ? ` follows ${previous}` : ""}?`,
      );
      const listed = choices.map(({ version, reason }) => ({
        value: version,
        label: withoutControls(`${version} (${reason})`),
      }));
      const picked = await answerTo(() =>
        select({ message, options: [...listed, { value: TYPED, label: "Another" }], output }),
      );
      if (picked !== TYPED) return picked;
      const validate = (typed = ""): string | undefined => (/\d/.test(typed) ? undefined : "Such as 1.2.0");
      return (await answerTo(() => text({ message: "Type the version", validate, output }))).trim();
    },
    async confirm({ names, entries, edits }) {
      if (entries !== undefined) show(entries);
      const options = [
        { value: "release", label: "Yes" },
        ...edits.map((value) => ({ value, label: EDITS[value] })),
        { value: "cancel", label: "No" },
      ];
      const answer = await answerTo(() =>
        select({ message: withoutControls(`Release ${names.join(", ")}?`), options, output }),
      );
      return edits.find((edit) => edit === answer) ?? "release";
    },
  };
}
