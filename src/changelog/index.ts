/** All that the rest of the program knows of changelog files. Start at `read.ts`, and go on to `plan.ts`. */

export { fingerprint } from "./merge/marker";
export { changelogFiles, pathsInRepository } from "./paths";
export { type ChangelogEdit, type ChangelogPlan, type NextRelease, planChangelog, releasesFor } from "./plan";
export { type ChangelogSource, readChangelogSources, type SourceOptions } from "./read";
export { sectionIn, sectionOf, titledVersions } from "./section";
export { readReleaseNotes } from "./show";
export { changedMeanwhile, planUpdate, saveUpdate, type Update, updatedBytes } from "./update";
export { readSections, type Sections } from "./sections";
