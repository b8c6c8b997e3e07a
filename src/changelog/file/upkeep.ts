import type { Changelog } from "../../history/model";
import { parseVersion } from "../../version/version";
import { type Document, tagsBySection } from "../document";
import { bodyOf } from "../document/open";
import { numberKey } from "../document/titles";
import { saysSomething } from "../merge/coming";

/** Whether a project still keeps the changelog that it has. */

const RELEASES_TO_TELL = 3;
const LONGEST_POINTER = 1000;
/** What the introduction of any changelog may say, or link to. */
const CONVENTIONS =
  /(?:keepachangelog|semver|conventional|standard-version|common-changelog|calver|contribut)|notable changes.{0,40}\bthis file/i;
const ADDRESS = /https?:\/\/|\]\(|\.(?:md|rst|adoc|txt)\b|\/releases\b/i;
const POINTING =
  /\b(?:see|moved|refer|check|visit|found|available|find|look|lives?|listed|published|instead|include|github releases)\b|^\S+\s*$/i;
const GIVEN_UP =
  /\b(?:changelog|file|notes)\b.{0,40}\b(?:no longer (?:being )?(?:maintained|updated|kept|used)|not (?:being )?(?:maintained|updated) any ?more|ha(?:s|ve) (?:been )?moved)\b/i;

/**
 * Completes "the file is left as it is, because …", if a release should leave it alone. `changelog` has the releases
 * that the file lacks, and `atLastTag` is the file as the last release had it.
 */
export function whyLeftAlone(
  document: Document,
  { releases: [unreleased, ...lacking] }: Changelog,
  atLastTag: Document | undefined,
): string | undefined {
  if (document.sections.length === 0) return pointsElsewhere(document.text) ? "it only points elsewhere" : undefined;
  const isLacking = lacking.length > 0 && unreleased?.previous?.version === lacking[0]!.version;
  if (!isLacking || !atLastTag || isBeingWritten(document, atLastTag)) return undefined;
  if (GIVEN_UP.test(document.preamble.replace(/\s+/g, " "))) return "it says that it is no longer kept";
  const end = lacking.findIndex(({ previous }, index) => previous?.version !== lacking[index + 1]?.version);
  const passed = lacking
    .slice(0, end < 0 ? undefined : end + 1)
    .filter(({ version }) => !parseVersion(version!)?.prerelease);
  return passed.length >= RELEASES_TO_TELL ? `the last ${RELEASES_TO_TELL} releases passed it over` : undefined;
}

/** A pre-release has nothing to add where people are writing the section of the version that it leads up to. */
export function awaitsStable(document: Document, tag: string): boolean {
  const version = parseVersion(tag);
  if (!version?.prerelease || document.find(tag)) return false;
  const stable = [...document.releases.slice(-1), ...document.planned].find(
    ({ name }) => numberKey(name!) === numberKey(version.core),
  );
  return !!stable && !tagsBySection(document).has(stable) && saysSomething(bodyOf(document, stable));
}

export function pointsElsewhere(text: string): boolean {
  const own = text.replace(/<!--[^]*?-->|^(?:#+|=+) .*/gm, "");
  const lines = own.split(/\n\s*\n/).filter((paragraph) => !CONVENTIONS.test(paragraph));
  return (
    own.length < LONGEST_POINTER &&
    lines.some((paragraph) => ADDRESS.test(paragraph) && POINTING.test(paragraph.trim()))
  );
}

/** Whether `update` or a person has written for a coming release since the last one. */
function isBeingWritten(document: Document, atLastTag: Document): boolean {
  const newest = ({ unreleased, planned, releases }: Document): string =>
    [unreleased, ...planned, releases.at(-1)].map((section) => section?.body.trim()).join("");
  return newest(document) !== newest(atLastTag);
}
