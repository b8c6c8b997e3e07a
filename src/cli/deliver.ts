import { resolve } from "node:path";
import { renderChangelog, renderPieces, type Stage } from "../actions/render";
import type { Changelog } from "../changelog/model";
import { patched } from "../config/settings";
import type { Palette } from "../render/palette";
import { UserError } from "../support/errors";
import { namedFile } from "./folder";
import type { Flags } from "./options";
import type { Terminal } from "./terminal";

/** Sends what a run has read to standard output or to files, in the form that the options ask for. */
export async function deliver(
  stage: Stage,
  changelogs: readonly Changelog[],
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  const { settings, host } = stage;
  const isData = flags["bumped-version"] ?? flags.context;
  // A version or a context must not replace the changelog that the configuration names.
  const named = flags.output ?? (isData ? undefined : settings.output.file);
  const file = named === undefined || named === "-" ? undefined : namedFile(flags, named);
  if (flags.prepend !== undefined && !isData) {
    const target = namedFile(flags, flags.prepend);
    if (file !== undefined && resolve(host.cwd, file) === resolve(host.cwd, target)) {
      throw new UserError(`${flags.prepend} is both the output and the file to prepend to`, {
        hint:
          flags.output === undefined ? 'remove "output" from [changelog], or add "--output -"' : "leave out --output",
      });
    }
    if (changelogs.length > 1) {
      throw new UserError("--prepend takes one changelog", { hint: 'run "git journal update --workspaces"' });
    }
    (await import("../actions/save")).prependOutput(
      stage,
      target,
      await renderPieces(stageFor(target, stage), changelogs[0]!),
    );
    terminal.okay(`Output prepended to ${flags.prepend}.`);
    if (named === undefined) return;
  }
  const text = flags["bumped-version"]
    ? changelogs.map((changelog) => versionLine(changelog, changelogs.length > 1 || !!flags.workspaces)).join("")
    : flags.context
      ? (await import("../actions/context")).contextJson(stage, changelogs)
      : await renderAll(stageFor(file, stage), changelogs, file === undefined ? terminal.palette() : undefined);
  if (file === undefined) {
    if (!isData) terminal.okay("Parsing done.");
    return terminal.print(text);
  }
  (await import("../actions/save")).saveOutput(stage, file, text, settings.output.appends && !isData);
  terminal.okay(`Output written to ${named}.`);
}

/** Only Markdown is formatted as Markdown. */
function stageFor(file: string | undefined, stage: Stage): Stage {
  const { layout } = stage.settings;
  if (layout.kind !== "release-template" || !layout.formatsMarkdown || /\.(?:md|markdown)$/i.test(file ?? ".md"))
    return stage;
  return { ...stage, settings: patched(stage.settings, { layout: { ...layout, formatsMarkdown: false } }) };
}

/** Where nothing calls for a new version, the current one stands. */
function versionLine({ releases: [newest], package: owner }: Changelog, withName: boolean): string {
  const version = newest?.version ?? newest?.previous?.version;
  if (version === undefined) throw new UserError("there is no release to take a version from");
  return `${withName ? `${owner?.name} ` : ""}${version}\n`;
}

/** Several packages' changelogs follow each other, each under its name. */
async function renderAll(
  stage: Stage,
  changelogs: readonly Changelog[],
  palette: Palette | undefined,
): Promise<string> {
  const texts: string[] = [];
  for (const changelog of changelogs) {
    const text = await renderChangelog(stage, changelog, palette);
    texts.push(
      changelogs.length > 1
        ? `# ${changelog.package!.name}\n\n${text.replace(/^\s*(?:# Changelog\n[^#]*)?/, "")}`
        : text,
    );
  }
  return texts.join("\n");
}
