import { resolve } from "node:path";
import { cliffDefaults, discoverSettings } from "../config/discovery";
import { namedPath, type ProjectFiles, projectFiles } from "../config/files";
import { withPlainMessages } from "../config/plain-messages";
import {
  BASE_SETTINGS,
  type Layout,
  patched,
  type Preset,
  type Settings,
  type SettingsPatch,
  type TemplateSource,
} from "../config/settings";
import { wholeTemplate } from "../config/syntax/template-place";
import type { Forge } from "../forge/adapters";
import type { Origin } from "../forge/model";
import type { History } from "../git/history";
import { openHistory, type Reader } from "../git/open";
import type { GitPlace } from "../git/process";
import { isRemembered, rememberHistory } from "../git/remembered";
import { GRAMMARS } from "../message/grammars";
import { type Host, sayingOnce } from "../support/host";
import { lazily } from "../support/lazily";
import { requireSource, SIZE_LIMITS, type SourceFile } from "../support/read-file";
import { settingsFor, usualGrammar } from "./detect-convention";
import { readOrigin } from "./origin";

const RELEASE_PLEASE_FILES = [
  "release-please-config.json",
  ".release-please-config.json",
  ".github/release-please-config.json",
];

/** A repository with its settings. */
export interface Project {
  readonly history: History;
  readonly settings: Settings;
  readonly files: ProjectFiles;
  readonly host: Host;
}

/** All that rendering takes: it needs no repository. */
export type RenderEnvironment = Pick<Project, "settings" | "host">;

export interface ProjectOptions {
  /** A configuration file to use in place of the one that would be found. */
  readonly config?: string | SourceFile;
  /** A folder of the repository, where that is not the current one. */
  readonly repository?: string;
  /** A Tera template for each release. */
  readonly body?: TemplateSource;
  /** The file that holds that template. */
  readonly bodyFile?: string;
  readonly preset?: Preset;
  /** A section template for the journal layout. */
  readonly template?: string;
  readonly reader?: Reader;
  /** These win over the configuration. */
  readonly overrides?: SettingsPatch;
}

export async function loadProject(host: Host, options: ProjectOptions = {}): Promise<Project> {
  const { history, complete } = await openRepository(host, options);
  return complete(history);
}

/** Loads a project for one piece of work, in which git is asked each thing once. */
export async function withProject<Result>(
  host: Host,
  options: ProjectOptions,
  work: (project: Project) => Promise<Result>,
): Promise<Result> {
  const { history, complete } = await openRepository(sayingOnce(host), options);
  return remembering(history, async (remembered) => work(await complete(remembered)));
}

/** The same for a project that is loaded. Inside such work, it adds nothing. */
export function readingOnce<Result>(project: Project, work: (project: Project) => Promise<Result>): Promise<Result> {
  if (isRemembered(project.history)) return work(project);
  return remembering(project.history, (history) => work({ ...project, history, host: sayingOnce(project.host) }));
}

/** The project as it is now, for work that changes it or has waited. */
export function liveProject(project: Project): Project {
  return isRemembered(project.history) ? { ...project, history: project.history.live } : project;
}

export function gitPlaceOf({ files, host }: Project): GitPlace {
  return { cwd: files.root, env: host.env, mayFetch: host.mayFetch };
}

async function remembering<Result>(live: History, work: (history: History) => Promise<Result>): Promise<Result> {
  const history = rememberHistory(live);
  try {
    return await work(history);
  } finally {
    history.close();
  }
}

async function openRepository(
  given: Host,
  options: ProjectOptions,
): Promise<{ history: History; complete: (history: History) => Promise<Project> }> {
  let settings: Settings | undefined;
  const host = { ...given, mayFetch: () => !given.untrusted && !!settings && !settings.forges.offline };
  const complete = async (history: History): Promise<Project> => {
    const files = projectFiles(host, history);
    settings = await loadSettings(files, host, options, history);
    return { history, files, host, settings };
  };
  const place = { ...host, cwd: resolve(host.cwd, options.repository ?? "") };
  return { history: await openHistory(place, options.reader), complete };
}

/** For work that makes no tag, and whose steps each ask for all of them. */
export function withTagsReadOnce(project: Project): Project {
  return { ...project, history: { ...project.history, tags: lazily(() => project.history.tags()) } };
}

/** The settings for rendering releases that come from elsewhere, which also works outside a repository. */
export async function loadRenderEnvironment(
  host: Host,
  options: ProjectOptions,
): Promise<Omit<Project, "history"> & { readonly origin: Origin | undefined }> {
  const isRepository = await openHistory(host, options.reader).then(Boolean, () => false);
  if (!isRepository) {
    const files = projectFiles(host);
    return { host, files, settings: await loadSettings(files, host, options), origin: undefined };
  }
  const project = await loadProject(host, options);
  return { ...project, origin: await readOrigin(project) };
}

async function loadSettings(
  files: ProjectFiles,
  host: Host,
  options: ProjectOptions,
  history?: History,
): Promise<Settings> {
  const { config, template, bodyFile, overrides = {} } = options;
  const readTemplate = (file: string): SourceFile =>
    requireSource(namedPath(files, resolve(host.cwd, file)), SIZE_LIMITS.configuration, "template", file);
  const body = bodyFile === undefined ? options.body : wholeTemplate(readTemplate(bodyFile));
  const preset = template === undefined ? options.preset : "journal";
  const detectConvention = history && (async () => settingsFor(body ? "journal" : await usualGrammar(history), preset));
  const request = { files, host, config, preset: options.preset, detectConvention };
  const found = await discoverSettings(request);
  host.report.detail(found ? `Using the configuration in ${found.source}.` : "No configuration found.");
  const guess = async (): Promise<Settings> => {
    const usual = history && preset !== "journal" ? await usualGrammar(history) : "conventional";
    // A template for conventional commits is written for git-cliff, and so is a context with no repository.
    if (!preset && GRAMMARS[usual].hasTypes && (body || !history)) return cliffDefaults(request);
    // Any other template gets only the messages that follow a convention.
    return patched(BASE_SETTINGS, ...settingsFor(body ? "journal" : usual, preset));
  };
  const settings = await besideReleasePlease(found ?? (await guess()), files);
  const layout =
    template === undefined
      ? body && (await bodyLayout(settings, body))
      : await sectionLayout(readTemplate(template), host);
  const limits = host.untrusted ? { output: { runsCommands: false } } : {};
  const followsFile = (!found || found.output.followsFile) && !preset && !body && !overrides.layout;
  return withPlainMessages(
    patched(settings, { layout, output: { followsFile } }, overrides, additions(settings, overrides), limits),
  );
}

/** release-please's file says nothing of templates or commit rules, so it stands beside any other configuration. */
async function besideReleasePlease(settings: Settings, files: ProjectFiles): Promise<Settings> {
  for (const path of RELEASE_PLEASE_FILES) {
    const source = await files.read(path);
    if (source) return (await import("../config/dialects/release-please")).withReleasePlease(settings, source, files);
  }
  return settings;
}

/** Overrides add to the lists and the remotes of the configuration, and do not replace them. */
function additions({ commits, forges }: Settings, overrides: SettingsPatch): SettingsPatch {
  const globs = (name: "includePaths" | "excludePaths"): Settings["commits"]["includePaths"] => ({
    ...commits[name],
    value: [...commits[name].value, ...(overrides.commits?.[name]?.value ?? [])],
  });
  const remotes = Object.entries(overrides.forges?.remotes ?? {}).map(([forge, remote]) => [
    forge,
    { ...forges.remotes[forge as Forge], ...(remote.apiUrl && { apiUrlAt: undefined }), ...remote },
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
  const base =
    layout.kind === "release-template" ? layout : (await import("../config/dialects/cliff/defaults")).DEFAULT_LAYOUT;
  return { ...base, body };
}

async function sectionLayout(source: SourceFile, host: Host): Promise<Layout> {
  const { readSectionTemplate } = await import("../config/section-template");
  return { kind: "journal", template: readSectionTemplate(source, host.report) };
}
