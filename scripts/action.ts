// What action.yml runs, bundled beside the command. A pull request's text goes from the event's file to the command's
// arguments or input, so no shell ever reads it.
import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ProposalSummary } from "../src";
import { UserError } from "../src/support/errors";
import { put } from "./lib/files";
import { attempt, type Command, script } from "./lib/run";

interface Event {
  readonly pull_request?: { title: string; base: { ref: string }; head: { sha: string } };
  readonly merge_group?: { base_sha: string; head_sha: string };
}

const JOURNAL: Command = [process.execPath, join(__dirname, "git-journal.cjs")];
const VERIFY = ["verify", "--untrusted", "--format=github"];
const BOT = { name: "github-actions[bot]", email: "41898282+github-actions[bot]@users.noreply.github.com" };

function variable(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new UserError(`${name} is not set: this runs only as a step of GitHub Actions`);
  return value;
}

function isOn(input: string): boolean {
  const value = variable(`INPUT_${input.toUpperCase().replace("-", "_")}`);
  if (value === "true" || value === "false") return value === "true";
  throw new UserError(`the input ${input} must be true or false, not ${JSON.stringify(value)}`);
}

function moreArguments(): string[] {
  return variable("INPUT_ARGS").split(/\s+/).filter(Boolean);
}

function journal(...args: string[]): Command {
  return [...JOURNAL, ...args, ...moreArguments()];
}

function readEvent(): Event {
  const event: Event = JSON.parse(readFileSync(variable("GITHUB_EVENT_PATH"), "utf8"));
  if (event.pull_request || event.merge_group) return event;
  throw new UserError(`a check needs a pull request, but the event is ${variable("GITHUB_EVENT_NAME")}`, {
    hint: "run it on pull_request or merge_group",
  });
}

function checkCommits(): void {
  const { pull_request: pull, merge_group: queue } = readEvent();
  // The event's base commit can be older than what the author has merged in since, so the branch is the base.
  const range = pull
    ? `refs/remotes/origin/${pull.base.ref}..${pull.head.sha}`
    : `${queue!.base_sha}..${queue!.head_sha}`;
  const { ok, stdout: faults } = attempt(journal(...VERIFY, `--range=${range}`), { stdio: ["ignore", "pipe", 2] });
  process.stdout.write(faults);
  if (ok) return;
  if (faults) throw new UserError("a commit message is not valid");
  throw new UserError("the commits could not be checked", { hint: "does actions/checkout have fetch-depth: 0?" });
}

function checkTitle(): void {
  const title = readEvent().pull_request?.title;
  // A required check must pass in the merge queue too, which has no title.
  if (title === undefined) return;
  const { ok } = attempt(journal(...VERIFY, "-"), { input: `${title}\n`, stdio: ["pipe", 1, 2] });
  if (!ok) throw new UserError("the pull request's title did not pass");
}

/** A runner has no git identity, unless an earlier step has set one. */
function identity(): NodeJS.ProcessEnv {
  if (attempt(["git", "config", "user.email"]).ok) return {};
  return {
    GIT_AUTHOR_NAME: BOT.name,
    GIT_AUTHOR_EMAIL: BOT.email,
    GIT_COMMITTER_NAME: BOT.name,
    GIT_COMMITTER_EMAIL: BOT.email,
  };
}

function setOutputs(outputs: Record<string, string | boolean>): void {
  // Notes hold commit text, which could name any delimiter that is known beforehand.
  const end = randomUUID();
  const blocks = Object.entries(outputs).map(([name, value]) => `${name}<<${end}\n${value}\n${end}\n`);
  appendFileSync(variable("GITHUB_OUTPUT"), blocks.join(""));
}

function release(): void {
  const isSet = (input: string): boolean => isOn(input) || moreArguments().includes(`--${input}`);
  const [isDry, proposes, publishes] = [isSet("dry-run"), isSet("pr"), isSet("publish")];
  const usesForge = proposes || publishes;
  if (usesForge && !isOn("push")) throw new UserError("the inputs pr and publish have to push, but push is false");
  const modes = {
    "--dry-run": isDry,
    "--pr": proposes,
    "--publish": publishes,
    "--push": !isDry && !usesForge && isOn("push"),
  };
  const flags = Object.entries(modes).flatMap(([flag, isWanted]) =>
    isWanted && !moreArguments().includes(flag) ? flag : [],
  );
  const { ok, stdout } = attempt(journal("release", variable("INPUT_VERSION"), "--if-needed", "--json", ...flags), {
    env: {
      ...identity(),
      ...(usesForge && { GITHUB_TOKEN: variable("INPUT_TOKEN") }),
      ...process.env,
      INPUT_TOKEN: undefined,
    },
    stdio: ["ignore", "pipe", 2],
  });
  if (!ok) throw new UserError("the release failed");
  const plan: ProposalSummary = JSON.parse(stdout);
  const { releases, pullRequest } = plan;
  const { version = "", tag = "", notes = "", url = "" } = releases[0] ?? {};
  const due = releases.length > 0;
  setOutputs({
    ...{ due, version, tag, notes, url },
    released: due && !isDry && (!proposes || url !== ""),
    plan: JSON.stringify(plan),
    packages: JSON.stringify(Object.fromEntries(releases.map((each) => [each.package ?? ".", each]))),
    paths: JSON.stringify(releases.map(({ path }) => path)),
    pr: String(pullRequest?.number ?? ""),
  });
}

/** Lets the job's later steps run `git journal`. */
function addToPath(): void {
  const folder = join(variable("RUNNER_TEMP"), "git-journal-bin");
  const quoted = JOURNAL.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  put(join(folder, "git-journal"), `#!/bin/sh\nexec ${quoted.join(" ")} "$@"\n`);
  appendFileSync(variable("GITHUB_PATH"), `${folder}\n`);
}

const COMMANDS = new Map([
  ["check-commits", checkCommits],
  ["check-title", checkTitle],
  ["release", release],
]);

void script(() => {
  const name = variable("INPUT_COMMAND");
  if (name !== "" && !COMMANDS.has(name)) {
    throw new UserError(`unknown command ${JSON.stringify(name)}`, {
      hint: `choose from ${[...COMMANDS.keys()].join(", ")}`,
    });
  }
  addToPath();
  COMMANDS.get(name)?.();
});
