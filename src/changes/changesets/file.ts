import { BUMP_LEVELS, type BumpLevel } from "../../config/settings";
import { isTable } from "../../config/syntax/table";
import { parseYaml } from "../../config/syntax/yaml";
import { locate, type Location, UserError } from "../../support/errors";
import { didYouMean } from "../../support/nearest";
import type { SourceFile } from "../../support/read-file";
import { withoutControls } from "../../support/text";

export interface Changeset {
  readonly packages: readonly NamedPackage[];
  /** Markdown. */
  readonly text: string;
}

export interface NamedPackage {
  readonly name: string;
  /** Absent for `none`, which asks for no release. */
  readonly level: BumpLevel | undefined;
  readonly at?: Location;
}

/** What a change file calls a repository whose root has no name. */
export const REPOSITORY_NAME = "default";

const LEVELS: readonly string[] = [...BUMP_LEVELS, "none"];
const FORM = 'begin it with a line "---", a line such as "my-package": patch for each package, and "---" again';

/** The folder also holds a README. */
export function isChangesetName(name: string): boolean {
  return name.endsWith(".md") && !name.startsWith(".") && !/^readme\.md$/i.test(name);
}

export function parseChangeset({ file, text }: SourceFile): Changeset {
  const start = text.search(/\S|$/);
  if (!text.startsWith("---", start))
    throw new UserError("the change file has no front matter", { at: locate(file, text, start), hint: FORM });
  const closing = /\n[ \t]*---[ \t]*(?:\n|$)/.exec(text.slice(start));
  if (!closing)
    throw new UserError('the front matter has no closing "---"', { at: locate(file, text, start), hint: FORM });
  const end = start + closing.index;
  // With its opening line blanked, the front matter keeps its places in the file.
  const document = parseYaml({ file, text: text.slice(0, end).replace("---", "   ") });
  const levels = document.data ?? {};
  if (!isTable(levels)) {
    const at = locate(file, text, text.indexOf("\n", start) + 1);
    throw new UserError("the front matter is no list of packages with their levels", { at, hint: FORM });
  }
  return {
    packages: Object.entries(levels).map(([name, level]) => namedPackage(name, level, document.locate([name]))),
    text: withoutControls(text.slice(end + closing[0].length)).trim(),
  };
}

function namedPackage(name: string, level: unknown, at: Location): NamedPackage {
  if (typeof level === "string" && LEVELS.includes(level))
    return { name, level: level === "none" ? undefined : (level as BumpLevel), at };
  const hint = (typeof level === "string" && didYouMean(level, LEVELS)) || `write one of ${LEVELS.join(", ")}`;
  const message = level === null ? `"${name}" has no level` : `${JSON.stringify(level)} is no level`;
  throw new UserError(message, { at, hint });
}
