import { isCancel, log, multiselect, select, text } from "@clack/prompts";
import type { ReleaseDialog } from "../index";
import { UserError } from "../support/errors";
import { withoutControls } from "../support/text";
import type { Terminal } from "./terminal";

const MOST_LINES = 40;
const TYPED = "";
const EDITS = { entries: "Edit the entries", notes: "Write a title and notes" };

function asker(
  terminal: Terminal,
  what: string,
  declines?: (answer: unknown) => boolean,
): <Answer>(ask: () => Promise<Answer>) => Promise<Exclude<Answer, symbol>> {
  return async <Answer>(ask: () => Promise<Answer>) => {
    terminal.clearProgress();
    const answer = await ask();
    if (isCancel(answer) || declines?.(answer)) throw new UserError(`${what} is cancelled; nothing has changed`);
    return answer as Exclude<Answer, symbol>;
  };
}

export interface ChangeDialog {
  packages(all: readonly string[], changed: readonly string[]): Promise<string[]>;
  level(levels: readonly string[]): Promise<string>;
  message(): Promise<string>;
}

export function changeDialog(terminal: Terminal): ChangeDialog {
  const output = process.stderr;
  const answerTo = asker(terminal, "the change file");
  const optionOf = (value: string): { value: string; label: string } => ({ value, label: withoutControls(value) });
  return {
    packages(all, changed) {
      const options = [
        ...changed.map((name) => ({ ...optionOf(name), hint: "changed on this branch" })),
        ...all.filter((name) => !changed.includes(name)).map(optionOf),
      ];
      return answerTo(() =>
        multiselect({ message: "Which packages does it change?", options, initialValues: [...changed], output }),
      );
    },
    level: (levels) =>
      answerTo(() => select({ message: "What kind of change is it?", options: levels.map(optionOf), output })),
    message() {
      const validate = (typed = ""): string | undefined => (typed.trim() === "" ? "Write a sentence" : undefined);
      return answerTo(() => text({ message: "What should the changelog say?", validate, output }));
    },
  };
}

/** The questions go to standard error, so that standard output has only the result. */
export function releaseDialog(terminal: Terminal): ReleaseDialog {
  const output = process.stderr;
  const answerTo = asker(terminal, "the release", (answer) => answer === "cancel");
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
