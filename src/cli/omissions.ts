import type { Changelog } from "../changelog/model";
import { formatLocation } from "../support/errors";
import { firstLine, plural } from "../support/text";
import type { Terminal } from "./terminal";

const LONGEST_SUMMARY = 100;

/** One line for all the commits that have no entry; with `--verbose`, one for each. */
export function reportOmissions(changelogs: readonly Changelog[], terminal: Terminal): void {
  const all = changelogs.flatMap(({ releases }) => releases.flatMap(({ omissions }) => omissions));
  const omissions = [...new Map(all.map((omission) => [omission.commit, omission])).values()];
  if (omissions.length > 1 && !terminal.verbose) {
    return terminal.info(`Skipped ${plural(omissions.length, "commit")}; --verbose says which, and why.`);
  }
  for (const { commit, reason, at } of omissions) {
    const summary = firstLine(commit.message).slice(0, LONGEST_SUMMARY);
    terminal.info(`Skipped ${commit.id.slice(0, 7)} "${summary}": ${reason}${at ? ` (${formatLocation(at)})` : ""}.`);
  }
}
