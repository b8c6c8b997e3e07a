/**
 * All that the rest of the program knows of changelog files. `read.ts` does the I/O, and `plan.ts` and `update.ts` work
 * out the new text from its result:
 *
 *     file/      which file it is, and whether the project still keeps it
 *     formats/   one file for each markup
 *     document/  the text as sections, groups and entries, which print as the same bytes
 *     style/     how the file's author writes a section
 *     past/      what git knows of its lines
 *     repair/    puts right what a merge of branches has left
 *     match/     which entry says which change, and who wrote it
 *     merge/     adds releases, and refreshes the unreleased section
 */

export { fingerprint } from "./document/marker";
export { changelogFiles, pathsInRepository } from "./file/paths";
export { type ChangelogEdit, type ChangelogPlan, type NextRelease, planChangelog, releasesFor } from "./plan";
export { type ChangelogSource, readChangelogSources, type SourceOptions } from "./read";
export { mergeChangelogs } from "./repair";
export { readSections, sectionIn, sectionOf, type Sections, titledVersions } from "./section";
export { readReleaseNotes } from "./show";
export { changedMeanwhile, planUpdate, type ReadySection, saveUpdate, type Update, updatedBytes } from "./update";
