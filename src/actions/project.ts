import { resolve } from "node:path";
import type { Changelog } from "../changelog/model";
import { cliffDefaults, discoverSettings } from "../config/discovery";
import { type ProjectFiles, projectFiles } from "../config/files";
import { PRESET_SETTINGS } from "../config/presets";
import {
  BASE_SETTINGS,
  type Forge,
  type Layout,
  patched,
  type Preset,
  type Settings,
  type SettingsPatch,
  type TemplateSource,
} from "../config/settings";
import type { History } from "../git/history";
import { openHistory, type Reader } from "../git/open";
import { parseConventional } from "../message/conventional";
import { isMergeMessage, revertedSummary } from "../message/generated";
import { DEFAULT_GRAMMAR } from "../message/model";
import type { Host } from "../support/host";
import { requireSource, SIZE_LIMITS, type SourceFile } from "../support/read-file";
import type { Stage } from "./render";

/** A repository with its settings. */
export interface Project {
  readonly history: History;
  readonly settings: Settings;
  readonly files: ProjectFiles;
  readonly host: Host;
}

export interface ProjectOptions {
  /** A configuration file to use in place of the one that would be found. */
  readonly config?: string | SourceFile;
  /** A folder of the repository, where that is not the current one. */
  readonly repository?: string;
  /** A Tera template for each release. */
  readonly body?: TemplateSource;
  readonly preset?: Preset;
  /** A section template for the journal layout. */
  readonly template?: string;
  readonly reader?: Reader;
  /** These win over the configuration. */
  readonly overrides?: SettingsPatch;
}

const SAMPLE_SIZE = 100;

export async function loadProject(host: Host, options: ProjectOptions = {}): Promise<Project> {
  const history = await openHistory({ ...host, cwd: resolve(host.cwd, options.repository ?? "") }, options.reader);
  const { workTree, gitDir } = history;
  const files = projectFiles(
    workTree ?? gitDir,
    host.cwd,
    workTree ? undefined : (path) => history.committedFile(path),
  );
  return { history, files, host, settings: await loadSettings(files, host, options, history) };
}

/** The settings for rendering releases that come from elsewhere, which also works outside a repository. */
export async function loadStage(host: Host, options: ProjectOptions): Promise<Stage & Pick<Changelog, "origin">> {
  const isRepository = await openHistory(host, options.reader).then(Boolean, () => false);
  if (!isRepository) {
    return { host, settings: await loadSettings(projectFiles(host.cwd, host.cwd), host, options), origin: undefined };
  }
  const project = await loadProject(host, options);
  return { ...project, origin: await (await import("./facts")).readOrigin(project) };
}

async function loadSettings(
  files: ProjectFiles,
  host: Host,
  options: ProjectOptions,
  history?: History,
): Promise<Settings> {
  const { config, template, body, overrides = {} } = options;
  const request = { files, host, config, preset: options.preset };
  const found = await discoverSettings(request);
  host.report.detail(found ? `Using the configuration in ${found.source}.` : "No configuration found.");
  const preset = template === undefined ? options.preset : "journal";
  const guess = async (): Promise<Settings> => {
    const isConventional = !preset && (!history || (await isMostlyConventional(history)));
    // A template for conventional commits is written for git-cliff, and so is a context with no repository.
    if (isConventional && (body || !history)) return cliffDefaults(request);
    return patched(BASE_SETTINGS, PRESET_SETTINGS[preset ?? (isConventional ? "keepachangelog" : "journal")]);
  };
  const settings = found ?? (await guess());
  const layout =
    template === undefined ? body && (await bodyLayout(settings, body)) : await sectionLayout(template, host);
  return patched(settings, { layout }, overrides, additions(settings, overrides));
}

/** Overrides add to the lists and the remotes of the configuration, and do not replace them. */
function additions({ commits, forges }: Settings, overrides: SettingsPatch): SettingsPatch {
  const globs = (name: "includePaths" | "excludePaths"): Settings["commits"]["includePaths"] => ({
    ...commits[name],
    value: [...commits[name].value, ...(overrides.commits?.[name]?.value ?? [])],
  });
  const remotes = Object.entries(overrides.forges?.remotes ?? {}).map(([forge, remote]) => [
    forge,
    { ...forges.remotes[forge as Forge], ...remote },
  ]);
  return {
    commits: {
      ignoredIds: [...commits.ignoredIds, ...(overrides.commits?.ignoredIds ?? [])],
      includePaths: globs("includePaths"),
      excludePaths: globs("excludePaths"),
    },
    forges: { remotes: { ...forges.remotes, ...Object.fromEntries(remotes) } },
  };
}

async function bodyLayout({ layout }: Settings, body: TemplateSource): Promise<Layout> {
  const base = layout.kind === "release-template" ? layout : (await import("../config/cliff/defaults")).DEFAULT_LAYOUT;
  return { ...base, body };
}

/** Judged by the newest commits. Git's own merges and reverts follow no convention, so they have no vote. */
export async function isMostlyConventional(history: History): Promise<boolean> {
  let lead = 0;
  try {
    for await (const batch of history.commits({ revisions: ["HEAD"], limit: SAMPLE_SIZE })) {
      for (const { message } of batch) {
        const kind = parseConventional(message)?.kind;
        if (kind !== undefined && !DEFAULT_GRAMMAR.categories.includes(kind)) lead++;
        else if (!isMergeMessage(message) && revertedSummary(message) === undefined) lead--;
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
