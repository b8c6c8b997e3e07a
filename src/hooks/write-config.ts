import { JOURNAL_CONFIG } from "../config/discovery";
import { projectPath } from "../config/files";
import { parseConfig } from "../config/syntax";
import { isTable } from "../config/syntax/table";
import { readVersionScripts } from "../manifest/npm/scripts";
import { isMostlyConventional } from "../project/detect-convention";
import type { Project } from "../project/project";
import { decodeStored, encodeStored } from "../support/encoding";
import { UserError } from "../support/errors";
import { editFile, writeFile } from "../support/write-file";
import { type Conversion, convertRules } from "./commitlint/convert";
import { findCommitlintFile, readCommitlintConfig } from "./commitlint/read";
import { inferConfig, type InferredConfig } from "./infer-config";
import { offeredCommands, starterConfig, starterVerifyTable, takenVerifyTable } from "./starter-config";

/** The configuration that `setup` writes, with commitlint's rules in it. */

/** For a project that has none. Gives the text that it wrote. */
export async function writeNewConfig(project: Project): Promise<string> {
  const { files, host } = project;
  const commitlintFile = await findCommitlintFile(files);
  const taken = commitlintFile === undefined ? undefined : await readRules(project, commitlintFile);
  const inferred = await inferConfig(project, taken?.keys.convention === "conventional");
  // With no [verify], the next run can still add the rules that this one could not read.
  let verifyTable = commitlintFile === undefined ? starterVerifyTable(inferred) : "";
  if (taken) verifyTable = takenVerifyTable({ types: inferred.types, ...taken.keys }, commitlintFile!);
  const config = starterConfig(inferred, verifyTable) + offeredCommands(await readVersionScripts(files, ""));
  writeFile(projectPath(files, JOURNAL_CONFIG), config, { file: files.name(JOURNAL_CONFIG) });
  host.report.okay(`Defaults written to '${files.name(JOURNAL_CONFIG)}' file.`);
  if (taken) reportTaken(project, commitlintFile!, taken);
  explainChoices(project, inferred, taken !== undefined);
  return config;
}

/** A configuration that exists is only added to, and only where it has no rules of its own. Says whether it was. */
export async function addCommitlintRules(project: Project): Promise<boolean> {
  const { files, host } = project;
  const commitlintFile = await findCommitlintFile(files);
  if (commitlintFile === undefined) return false;
  const own = await files.read(JOURNAL_CONFIG);
  const data = own && (await parseConfig(own)).data;
  const hasRules = isTable(data) && "verify" in data;
  if (hasRules && own?.text.includes(commitlintFile)) return false;
  const obstacle = whyNotTaken(project, hasRules);
  if (obstacle) {
    const message = `the rules in ${files.name(commitlintFile)} are not taken over, since ${obstacle.cause}`;
    host.report.warn({ message, hint: `${obstacle.remedy}, and run setup again` });
    return false;
  }
  const taken = await readRules(project, commitlintFile);
  if (!taken) return false;
  appendToConfig(project, takenVerifyTable(taken.keys, commitlintFile));
  reportTaken(project, commitlintFile, taken);
  return true;
}

/** A file that names no convention, such as one with only `[bump]`, holds messages to the journal grammar. */
export async function warnOfOtherConvention({ history, settings, host }: Project): Promise<void> {
  const { convention = settings.grammar.convention, allowsPlain } = settings.verify;
  if (convention !== "journal" || allowsPlain || !(await isMostlyConventional(history))) return;
  host.report.warn({
    message: 'most messages here are Conventional Commits, but the hook will ask for "Added a thing"',
    hint: `set convention = "conventional" at the top of ${settings.source}`,
  });
}

function whyNotTaken({ files, settings }: Project, hasRules: boolean): { cause: string; remedy: string } | undefined {
  const name = files.name(JOURNAL_CONFIG);
  if (settings.source !== name) {
    const remedy = `to have them, move the configuration to ${JOURNAL_CONFIG}, which also takes git-cliff's tables`;
    return { cause: `${settings.source} has no place for them`, remedy };
  }
  if (hasRules) return { cause: `${name} has rules of its own`, remedy: "to have them, remove its [verify] table" };
  if (settings.grammar.convention !== "journal") return undefined;
  return { cause: "the changelog reads no Conventional Commits", remedy: `set convention = "both" in ${name}` };
}

/** Another tool's file does not stop setup. */
async function readRules(project: Project, file: string): Promise<Conversion | undefined> {
  try {
    return convertRules(await readCommitlintConfig(project, file));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    project.host.report.warn({
      message: `commitlint's rules are not taken over: ${error.message}`,
      at: error.at ?? { file: project.files.name(file) },
      hint: `${error.hint ?? "mend that or install the project's packages"}, and run setup again`,
    });
    return undefined;
  }
}

function appendToConfig({ files }: Project, table: string): void {
  const file = files.name(JOURNAL_CONFIG);
  const append = (bytes: Buffer | undefined): Buffer => {
    const stored = decodeStored(bytes ?? Buffer.alloc(0), file);
    const addition = `${stored.text.endsWith("\n") ? "" : "\n"}\n${table}`;
    const lineEnd = stored.text.includes("\r\n") ? "\r\n" : "\n";
    return encodeStored({ ...stored, text: stored.text + addition.replaceAll("\n", lineEnd) });
  };
  editFile(projectPath(files, JOURNAL_CONFIG), append, { file });
}

function reportTaken({ files, host }: Project, file: string, { leftOut }: Conversion): void {
  host.report.okay(`Took commitlint's rules from ${files.name(file)} into [verify].`);
  if (leftOut.length === 0) return;
  host.report.warn({
    message: `these were not carried over:\n${leftOut.map((line) => `    ${line}`).join("\n")}`,
    hint: "keep commitlint's own hook beside ours if you need them",
  });
}

function explainChoices({ host: { report } }: Project, inferred: InferredConfig, hasTakenRules: boolean): void {
  if (inferred.isBelowOne) report.info("The version is 0.x, so [bump] there keeps a breaking change below 1.0.0.");
  if (hasTakenRules) return;
  if (inferred.usual === undefined) {
    report.info(
      'With no commits yet, both grammars pass. For Conventional Commits, set preset = "keepachangelog" there.',
    );
  } else if (inferred.allowsPlain) {
    report.info(
      "Most messages here follow no convention, so the hook lets such messages pass. " +
        'To have it ask for "feat: add a thing" or "Added a thing", remove allow_plain there.',
    );
  } else if (inferred.usual === "plain") {
    report.info(
      'The hook now asks for "feat: add a thing" or "Added a thing". ' +
        "The changelog needs neither: to go on with plain messages, set allow_plain = true there.",
    );
  }
}
