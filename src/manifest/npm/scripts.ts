import type { ProjectFiles } from "../../config/files";
import { unlessUserError } from "../../support/errors";
import { manifestFiles } from "../files";
import { json } from "../formats/json";

/** A script that `npm version` runs, and the command of a release that would take its place. */
export interface VersionScript {
  readonly name: string;
  readonly text: string;
  readonly stage: "check" | "prepare";
  readonly command: string;
}

const STAGES = [
  ["preversion", "check"],
  ["version", "prepare"],
] as const;

/** Of the package.json in a folder. */
export async function readVersionScripts(files: ProjectFiles, folder: string): Promise<VersionScript[]> {
  const source = await manifestFiles(files).read(folder === "" ? "package.json" : `${folder}/package.json`);
  if (!source?.text.includes('"scripts"')) return [];
  // Whoever needs the manifest says what is wrong with it.
  const data = await Promise.resolve(source).then(json.data).catch(unlessUserError);
  return STAGES.flatMap(([name, stage]) => {
    const text = (data as { scripts?: Record<string, unknown> } | undefined)?.scripts?.[name];
    // Otherwise "version" would bring "preversion" and "postversion", which is often a push, along.
    const command = `npm run ${name} --ignore-scripts${folder === "" ? "" : ` --prefix ${folder}`}`;
    return typeof text === "string" && text.trim() !== "" ? { name, text, stage, command } : [];
  });
}
