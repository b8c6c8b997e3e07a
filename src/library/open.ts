import { wholeTemplate } from "../config/syntax/template-place";
import { openHistory } from "../git/open";
import { loadProject, type Project, type ProjectOptions, withProject as withLoaded } from "../project/project";
import { decodeText } from "../support/encoding";
import { UserError } from "../support/errors";
import type { Host } from "../support/host";
import type { SourceFile } from "../support/read-file";
import { hostOf, type PlaceOptions } from "./place";

export interface OpenOptions extends ProjectOptions, PlaceOptions {
  /** The address of a configuration, in place of `config`. */
  readonly configUrl?: string;
  /** The text of a Tera template, in place of `body`. */
  readonly bodyText?: string;
}

/** Finds a repository and reads its configuration. */
export async function openProject(options: OpenOptions = {}): Promise<Project> {
  const host = hostOf(options);
  const project = await loadProject(host, await projectOptionsOf(options, host));
  options.onSettings?.(project.settings);
  return project;
}

/** Opens a project for one piece of work, in which git is asked each thing once. */
export async function withProject<Result>(
  options: OpenOptions,
  work: (project: Project) => Promise<Result>,
): Promise<Result> {
  const host = hostOf(options);
  return withLoaded(host, await projectOptionsOf(options, host), (project) => {
    options.onSettings?.(project.settings);
    return work(project);
  });
}

export async function projectOptionsOf(options: OpenOptions, host: Host): Promise<ProjectOptions> {
  const { config, configUrl, body, bodyText } = options;
  return {
    ...options,
    config: configUrl === undefined ? config : await download(configUrl, host),
    body: bodyText === undefined ? body : wholeTemplate({ file: "--body", text: bodyText }),
  };
}

async function download(url: string, host: Host): Promise<SourceFile> {
  const bytes = await (await import("../forge/config-url")).fetchConfig(url, host);
  // The rest of an address may hold a secret.
  const { host: server, pathname } = new URL(url);
  return { file: server + pathname, text: decodeText(bytes, server + pathname) };
}

/** Whether there is a repository that has these revisions and ranges. No configuration is read. */
export async function areRevisions(
  revisions: readonly string[],
  options: PlaceOptions & Pick<OpenOptions, "reader"> = {},
): Promise<boolean> {
  try {
    const history = await openHistory(hostOf(options), options.reader);
    // Reading the first commit is what checks a range.
    for await (const batch of history.commits({ revisions, limit: 1 })) if (batch.length > 0) break;
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
