import { resolve } from "node:path";
import { discoverSettings } from "../config/discovery";
import { type ProjectFiles, projectFiles } from "../config/files";
import { PRESET_SETTINGS } from "../config/presets";
import {
  BASE_SETTINGS,
  type Layout,
  patched,
  type Preset,
  type Settings,
  type SettingsPatch,
} from "../config/settings";
import type { History } from "../git/history";
import { openHistory, type Reader } from "../git/open";
import { parseConventional } from "../message/conventional";
import { isMergeMessage } from "../message/generated";
import { DEFAULT_GRAMMAR } from "../message/model";
import type { Host } from "../support/host";
import { requireSource, SIZE_LIMITS } from "../support/read-file";

/** A repository with its settings. */
export interface Project {
  readonly history: History;
  readonly settings: Settings;
  readonly files: ProjectFiles;
  readonly host: Host;
}

export interface ProjectOptions {
  /** A configuration file to use in place of the one that would be found. */
  readonly config?: string;
  readonly preset?: Preset;
  /** A section template for the journal layout. */
  readonly template?: string;
  readonly reader?: Reader;
  /** These win over the configuration. */
  readonly overrides?: SettingsPatch;
}

const SAMPLE_SIZE = 100;

export async function loadProject(host: Host, options: ProjectOptions = {}): Promise<Project> {
  const history = await openHistory(host, options.reader);
  const { workTree, gitDir } = history;
  const files = projectFiles(
    workTree ?? gitDir,
    host.cwd,
    workTree ? undefined : (path) => history.committedFile(path),
  );
  const found = await discoverSettings({ files, host, config: options.config, preset: options.preset });
  const preset = options.template === undefined ? options.preset : "journal";
  const settings = found ?? patched(BASE_SETTINGS, PRESET_SETTINGS[preset ?? (await detectPreset(history))]);
  host.report.detail(found ? `Using the configuration in ${found.source}.` : "No configuration found.");
  const layout = options.template === undefined ? undefined : await sectionLayout(options.template, host);
  return { history, files, host, settings: patched(settings, { layout }, options.overrides ?? {}) };
}

async function detectPreset(history: History): Promise<Preset> {
  return (await isMostlyConventional(history)) ? "keepachangelog" : "journal";
}

/** Judged by the newest commits. Git's own merge messages follow no convention, so they have no vote. */
export async function isMostlyConventional(history: History): Promise<boolean> {
  let lead = 0;
  try {
    for await (const batch of history.commits({ revisions: ["HEAD"], limit: SAMPLE_SIZE })) {
      for (const { message } of batch) {
        const kind = parseConventional(message)?.kind;
        if (kind !== undefined && !DEFAULT_GRAMMAR.categories.includes(kind)) lead++;
        else if (!isMergeMessage(message)) lead--;
      }
    }
  } catch {
    // The run may name another revision than HEAD; if not, its own walk reports the fault.
  }
  return lead > 0;
}

async function sectionLayout(file: string, host: Host): Promise<Layout> {
  const source = requireSource(resolve(host.cwd, file), SIZE_LIMITS.configuration, "template", file);
  const { readSectionTemplate } = await import("../config/section-template");
  return { kind: "journal", template: readSectionTemplate(source, host.report) };
}
