/** All that the rest of the program knows of changelog files. Start at `read.ts`, and go on to `plan.ts`. */

export { fingerprint } from "./document/marker";
export { changelogFiles, pathsInRepository } from "./file/paths";
export { type ChangelogEdit, type ChangelogPlan, type NextRelease, planChangelog, releasesFor } from "./plan";
export { type ChangelogSource, readChangelogSources, type SourceOptions } from "./read";
export { mergeChangelogs } from "./repair";
export { readSections, sectionIn, sectionOf, type Sections, titledVersions } from "./section";
export { readReleaseNotes } from "./show";
export { changedMeanwhile, planUpdate, type ReadySection, saveUpdate, type Update, updatedBytes } from "./update";
