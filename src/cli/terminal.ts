import type * as Tty from "node:tty";
import type * as Kleur from "kleur/colors";
import type { Palette, Settings } from "../index";
import { formatLocation, type Location, type Notice } from "../support/errors";
import type { Reporter } from "../support/host";
import { withoutControls } from "../support/text";
import { withoutWorkflowCommands } from "../support/workflow-commands";
import { isTerminal, supportsColor, write } from "./streams";
import type { Surroundings } from "./surroundings";

type Color = "green" | "blue" | "yellow" | "red" | "cyan" | "bold" | "underline";

const LEVEL_COLORS = { OKAY: "green", INFO: "blue", WARN: "yellow", ERROR: "red" } as const;
const QUIET_START_MS = 500;
const PROGRESS_INTERVAL_MS = 100;
const EXCERPT_WIDTH = 120;
const CLEAR_LINE = "\r\x1b[K";

/** The result goes to standard output, and everything else to standard error. */
export class Terminal implements Reporter {
  settings: Settings["terminal"] = { colored: true, chatty: true };
  verbose = false;
  private nextProgress = Date.now() + QUIET_START_MS;
  private showsProgress = false;

  constructor(readonly surroundings: Surroundings) {}

  okay = (message: string): void => void ((this.settings.chatty || this.verbose) && this.status("OKAY", { message }));
  info = (message: string): void => void ((this.settings.chatty || this.verbose) && this.status("INFO", { message }));
  detail = (message: string): void => void (this.verbose && this.status("INFO", { message }));
  warn = (notice: Notice): void => this.status("WARN", notice);
  error = (notice: Notice): void => this.status("ERROR", notice);

  progress = (message: string): void => {
    if (message === "") return this.clearProgress();
    if (Date.now() < this.nextProgress) return;
    const { streams, env } = this.surroundings;
    this.showsProgress = isTerminal(streams.errors) && env.TERM !== "dumb";
    this.nextProgress = this.showsProgress ? Date.now() + PROGRESS_INTERVAL_MS : Infinity;
    if (this.showsProgress) write(streams, "errors", `${CLEAR_LINE}[git-journal] ${message}`);
  };

  print(result: string): void {
    this.printCommands(withoutWorkflowCommands(result));
  }

  printJson(result: object): void {
    this.print(`${JSON.stringify(result, undefined, 2)}\n`);
  }

  /** Only for our own annotations, which a CI runner is meant to obey. */
  printCommands(text: string): void {
    this.clearProgress();
    write(this.surroundings.streams, "output", text);
  }

  /** Whether a person is there to answer questions. */
  canAsk(): boolean {
    const { streams, env } = this.surroundings;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs never need it
    const { isatty } = require("node:tty") as typeof Tty;
    return isatty(streams.input) && isatty(streams.errors) && env.TERM !== "dumb";
  }

  /** Whether the result may have colours and links. */
  isStyled(): boolean {
    return this.hasColors("output");
  }

  /** The colours of the journal layout, which is plain text more than Markdown. */
  palette(): Palette | undefined {
    if (!this.isStyled()) return undefined;
    return { release: painter("green"), date: painter("yellow"), heading: paintHeading, category: painter("blue") };
  }

  clearProgress(): void {
    if (this.showsProgress) write(this.surroundings.streams, "errors", CLEAR_LINE);
    this.showsProgress = false;
  }

  private hasColors(stream: "output" | "errors"): boolean {
    return this.settings.colored && supportsColor(this.surroundings.streams[stream], this.surroundings.env);
  }

  private status(level: keyof typeof LEVEL_COLORS, { message, at, hint }: Notice): void {
    const paint = (color: Color, text: string): string => (this.hasColors("errors") ? painter(color)(text) : text);
    const lines = [
      at ? `${formatLocation(at)}: ${message}` : message,
      ...excerptLines(at),
      ...(hint ? [`  hint: ${hint}`] : []),
    ];
    this.clearProgress();
    write(
      this.surroundings.streams,
      "errors",
      `${paint("yellow", "[git-journal]")} ${paint(LEVEL_COLORS[level], `[${level}]`)} ${withoutWorkflowCommands(withoutControls(lines.join("\n")))}\n`,
    );
  }
}

/** Red is kept for what breaks. */
export function paintHeading(title: string): string {
  return painter(/\bbreaking\b/i.test(title) ? "red" : "cyan")(title);
}

export function painter(color: Color): (text: string) => string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- on loading, kleur builds `process.stdout`
  const kleur = require("kleur/colors") as typeof Kleur;
  // It would decide for both streams by standard output alone.
  kleur.$.enabled = true;
  return kleur[color];
}

function excerptLines(at: Location | undefined): string[] {
  // A line of configuration that sets a token must not reach a CI log.
  if (!at?.excerpt?.trim() || /\btoken["']?\s*[=:]\s*["']?[\w-]{4}/.test(at.excerpt)) return [];
  const column = (at.column ?? 1) - 1;
  const start = Math.max(0, column - EXCERPT_WIDTH + 20);
  const shown = at.excerpt.slice(start, start + EXCERPT_WIDTH);
  return [`    ${shown}`, `    ${withoutControls(shown.slice(0, column - start)).replace(/[^\t]/gu, " ")}^`];
}
