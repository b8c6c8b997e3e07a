import { compileGlob } from "../../regex/glob";
import { UserError } from "../../support/errors";
import { type Command, FLOATING_TAGS, type FloatingTag, type ReleaseSettings } from "../release-settings";
import { isStrings, type Table } from "../syntax/table";

/** The keys of `[release]` that say where a release may be made, and what happens around it. */
export function readShippingKeys(release: Table): ReleaseSettings {
  const commands = release.table("commands");
  const isFloating = (value: unknown): value is FloatingTag[] =>
    isStrings(value) && value.every((each) => FLOATING_TAGS.includes(each as FloatingTag));
  return {
    branches: release.located("branches", readBranches(release)),
    floatingTags: release.checked("floating_tags", isFloating, 'a list of "major" or "minor"', '["major"]'),
    commands: commands && {
      check: readCommands(commands, "check"),
      prepare: readCommands(commands, "prepare"),
      publish: readCommands(commands, "publish"),
    },
  };
}

function isTexts(value: unknown): value is string[] {
  return isStrings(value) && value.every((each) => each.trim() !== "" && !each.includes("\0"));
}

function readCommands(commands: Table, key: string): Command[] {
  const lines = commands.checked(key, isTexts, "a list of commands", '["npm test"]') ?? [];
  return lines.map((value, index) => ({ value, at: commands.at(key, index) }));
}

function readBranches(release: Table): string[] | undefined {
  const isBranches = (value: unknown): value is string[] => isTexts(value) && value.length > 0;
  const branches = release.checked("branches", isBranches, "a list of one or more branches", '["main", "*.x"]');
  try {
    for (const pattern of branches ?? []) compileGlob(pattern);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`"branches": ${error.message}`, { at: release.at("branches"), hint: error.hint });
  }
  return branches;
}
