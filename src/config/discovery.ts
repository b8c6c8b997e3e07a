import { resolve } from "node:path";
import { requireSource, SIZE_LIMITS, type SourceFile } from "../support/read-file";
import { PRESET_SETTINGS } from "./presets";
import type { ConfigRequest } from "./request";
import { patched, type Settings } from "./settings";

export const JOURNAL_CONFIG = ".gitjournal.toml";
export const DEFAULT_CHANGELOG = "CHANGELOG.md";

/** The settings of the first configuration in the order of discovery, if there is one. */
export async function discoverSettings(request: ConfigRequest): Promise<Settings | undefined> {
  const { config, files, host } = request;
  const source =
    config === undefined
      ? await files.read(JOURNAL_CONFIG)
      : requireSource(resolve(host.cwd, config), SIZE_LIMITS.configuration, "configuration file", config);
  return source ? readToml(source, request) : findJiluComment(request);
}

// Readers are loaded when their file is found: the commit hooks come through here, and must start fast.

async function readToml(source: SourceFile, request: ConfigRequest): Promise<Settings> {
  const [{ Table }, { parseToml }, { readJournalConfig }] = await Promise.all([
    import("./table"),
    import("./toml"),
    import("./gitjournal"),
  ]);
  const root = new Table(parseToml(source));
  const settings = await readJournalConfig(root, request);
  root.warnOfUnknownKeys(request.host.report);
  return patched(settings, { source: source.file });
}

async function findJiluComment({ files, host, preset }: ConfigRequest): Promise<Settings | undefined> {
  const bytes = await files.bytes(DEFAULT_CHANGELOG, SIZE_LIMITS.document);
  if (!bytes) return undefined;
  const { readJiluComment, withJiluComment } = await import("./jilu");
  const source = withJiluComment(bytes, files.name(DEFAULT_CHANGELOG));
  const layout = preset && PRESET_SETTINGS[preset].layout;
  return source && patched(readJiluComment(source, host.report), { source: source.file, layout });
}
