import { type Change, explainCommit, type Explanation, type Project } from "../../index";
import { formatLocation } from "../../support/errors";
import { firstLine, withoutControls } from "../../support/text";
import type { Invocation } from "../arguments";
import { packagesOf, withProjectOf } from "../project";
import type { Terminal } from "../terminal";

type Row = readonly [label: string, value: string | undefined];

export function run(invocation: Invocation, terminal: Terminal): Promise<number> {
  return withProjectOf(invocation, terminal, (project) => runOn(project, invocation, terminal));
}

async function runOn(project: Project, invocation: Invocation, terminal: Terminal): Promise<number> {
  const blocks: string[] = [];
  for (const pkg of await packagesOf(project, invocation.flags)) {
    const explanation = await explainCommit(project, invocation.args[0]!, pkg);
    const rows = [["Package", pkg.isRepository ? undefined : pkg.name] as const, ...rowsOf(explanation)];
    blocks.push(rows.map(([label, value]) => (value ? `${`${label}:`.padEnd(10)}${value}\n` : "")).join(""));
  }
  terminal.print(withoutControls(blocks.join("\n")));
  return 0;
}

function guessOf({ message: { kind, guess } }: Change): string | undefined {
  return guess && `its type, "${kind}", is guessed from ${guess}`;
}

function rowsOf(explanation: Explanation): Row[] {
  const { commit, release, changes, sections, omission, bump, isChangelogOnly, note, changeFiles = [] } = explanation;
  const effect = bump?.level ? `it calls for a ${bump.level} release` : "it calls for no release";
  return [
    ["Commit", `${commit.id.slice(0, 7)} ${firstLine(commit.message)}`],
    ["Note", note && `"${firstLine(note.text)}" in ${note.ref} replaces the message`],
    ["Release", release && (release.version ?? "Unreleased")],
    ["Section", sections.join(", ")],
    ...changeFiles.map(({ file, level, next }): Row => [
      "Change",
      `${file} calls for ${level ? `a ${level}` : "no"} release${next ? `; the next version is ${next}` : ""}`,
    ]),
    ["Guess", changes.map(guessOf).find(Boolean)],
    ["Left out", omission?.reason],
    ["Rule", omission?.at && formatLocation(omission.at)],
    [
      "Version",
      bump
        ? `${effect}; the next version is ${bump.next}`
        : release?.version && "it is released, so the next version does not depend on it",
    ],
    [
      "File",
      isChangelogOnly && !omission ? "it changes only changelogs, so update and release pass over it" : undefined,
    ],
  ];
}
