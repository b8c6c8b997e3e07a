import type { Omission } from "../index";
import { formatLocation } from "../support/errors";
import { firstLine, plural } from "../support/text";
import type { Terminal } from "./terminal";

const LONGEST_SUMMARY = 100;

/** One line for all the commits that have no entry; with `--verbose`, one for each. */
export function reportOmissions(omissions: readonly Omission[], terminal: Terminal): void {
  if (omissions.length > 1 && !terminal.verbose) {
    return terminal.info(`Skipped ${plural(omissions.length, "commit")}; --verbose says which, and why.`);
  }
  for (const { commit, reason, at } of omissions) {
    const summary = firstLine(commit.message).slice(0, LONGEST_SUMMARY);
    terminal.info(`Skipped ${commit.id.slice(0, 7)} "${summary}": ${reason}${at ? ` (${formatLocation(at)})` : ""}.`);
  }
}
