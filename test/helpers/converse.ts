import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { BUNDLE, ENV, type Repository } from "./repository";

export const [ENTER, DOWN, UP, CTRL_C] = ["\r", "\x1b[B", "\x1b[A", "\x03"];
const PROGRAM = process.env.GIT_JOURNAL_EXECUTABLE ?? `'${process.execPath}' '${BUNDLE}'`;

/** Runs a command in a pseudo-terminal, and types each answer once its question, a pattern, is on the screen. */
export function converse(
  repo: Repository,
  answers: [question: string, keys: string][],
  { env = {}, args = "", name = "release" } = {},
) {
  const command = `stty cols 100 rows 40; exec ${PROGRAM} ${name} ${args}`;
  const options = { cwd: repo.path, env: { ...ENV, TERM: "xterm", ...env }, timeout: 60_000 };
  const child = spawn("script", ["--quiet", "--return", "--command", command, "/dev/null"], options);
  let [screen, read] = ["", 0];
  child.stdout.setEncoding("utf8").on("data", (text) => {
    screen += text;
    if (answers.length === 0 || !new RegExp(answers[0][0]).test(stripVTControlCharacters(screen.slice(read)))) return;
    read = screen.length;
    child.stdin.write(answers.shift()![1]);
  });
  return new Promise<{ status: number | null; screen: string }>((done) =>
    child.on("close", (status) => done({ status, screen: stripVTControlCharacters(screen) })),
  );
}
