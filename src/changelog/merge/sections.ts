import type { Change, Release } from "../../history/model";
import { parseVersion } from "../../version/version";
import { type Document, printDocument, type Section, type SectionChange } from "../document";
import { bodyText, entriesOf, filterBody, type Group } from "../document/body";
import { NO_SECTION, type OpenSection, openSection } from "../document/open";
import { finderOf } from "../document/titles";
import { withLineEnd } from "../formats/text";
import {
  type Coming,
  finishedSection,
  headFor,
  renamed,
  supersededBy,
  uncoveredBy,
  withoutEntries,
  withoutPendingLine,
  withoutPlaceholders,
} from "./coming";
import { attributed, type Draft } from "./draft";
import { type Place, placeReleases } from "./placement";
import { type Refreshed, refreshUnreleased } from "./unreleased";
import { completed, type Evidence, recalledMarker, returnToReleases, withoutListed, written } from "./written";

export interface SectionsRequest {
  readonly document: Document;
  /** Newest first, with those that the layout does not show. */
  readonly releases: readonly Release[];
  readonly drafts: readonly Draft[];
  /** Of the releases in `evidence`. */
  readonly listed: readonly Draft[];
  readonly evidence: Evidence;
  /** Whether a section has a tag that counts as a release. */
  readonly isReleased: (section: Section) => boolean;
  readonly coming: Coming | undefined;
  readonly sectionGap: string;
}

export interface SectionsOutcome {
  readonly text: string;
  /** What has got a section or a title, the unreleased changes among it. */
  readonly added: readonly Release[];
  /** The names of the sections that are gone. The unreleased one has none. */
  readonly lost: readonly (string | undefined)[];
  readonly uncovered: readonly Change[] | undefined;
}

interface Job extends SectionsRequest {
  readonly places: ReadonlyMap<Release, Place>;
  /** The section of a version that the coming release takes the place of. */
  readonly superseded: Section | undefined;
}

interface NewSection {
  readonly release: Release;
  /** How many of the file's releases are older. */
  readonly position: number;
  readonly text: string;
}

/** Gives a file its missing releases and a current unreleased section. */
export function mergeSections(request: SectionsRequest): SectionsOutcome {
  const { document, evidence, coming } = request;
  const superseded = coming && supersededBy(coming, document);
  const job = { ...request, superseded, places: placeReleases(request.releases, document) };
  const found = openSection(document);

  const whole = request.drafts.flatMap((draft) => stillToSay(job, draft) ?? []);
  const next = coming && whole.find(({ release }) => !release.tag);
  const finished = next && finishedSection(coming, next, { ...job, open: found, own: ownSection(job, next.release) });
  // What people left unreleased beside the section that they wrote is not for this release.
  const open = finished && finished.section !== found.section && found.marker.bodies.length === 0 ? NO_SECTION : found;
  const drafts = whole.map((draft) => (finished && draft === next ? withoutEntries(draft) : draft));
  const released = drafts.filter(({ release }) => release.version !== undefined).reverse();
  const unreleased = drafts.find(({ release }) => release.version === undefined);
  const newest = released.filter((draft) => isNewest(job, draft));

  const listed = request.listed.map((draft) => ({
    ...written(document, document.find(draft.release.version!)!),
    draft: attributed(draft),
  }));
  const returned = returnToReleases(open, unreleased ? [...newest, unreleased] : newest, listed, evidence);
  const body =
    returned.entries.size > 0 ? filterBody(open.body, (entry) => !returned.entries.has(entry), true) : open.body;
  const refreshed = refreshUnreleased({
    open: { ...open, body, marker: document.markup.comment ? open.marker : recalledMarker(body, drafts, evidence) },
    unreleased,
    released: newest,
    markup: document.markup,
    added: evidence.added,
    isFinished: !!finished && finished.section === open.section,
    dropsHeading: coming?.dropsHeading,
  });

  const outcomes = released.map((draft) =>
    releaseOutcome(job, { ...draft, body: refreshed.bodies.get(draft) ?? draft.body }),
  );
  const sections = outcomes.flatMap(({ section }) => section ?? []);
  if (!open.section && refreshed.text) {
    sections.push({ release: unreleased!.release, position: document.releases.length, text: refreshed.text });
  }
  const changes = [
    ...returned.sections.map((own) => instead(document, own.section, own.section.head, own.body)),
    ...outcomes.flatMap(({ change }) => change ?? []),
    ...placed(document, sections, open, { ...refreshed, isCurrent: refreshed.isCurrent && body === open.body }),
  ];
  return {
    text: printDocument(document, changes, request.sectionGap),
    added: [...sections.map(({ release }) => release), ...outcomes.flatMap(({ retitled }) => retitled ?? [])],
    lost: [...(open.section && refreshed.text === "" ? [undefined] : []), ...(superseded ? [superseded.name] : [])],
    uncovered: finished && !coming.isFinished ? uncoveredBy(finished, next, evidence) : undefined,
  };
}

function isNewest({ places, document }: Job, { release }: Draft): boolean {
  return !release.tag || places.get(release)!.position === document.releases.length;
}

/** The section that a release has already: one that waits for its tag, or its plan. */
function ownSection({ document, superseded }: Job, { version, tag }: Release): Section | undefined {
  const { find, planned, rules } = document;
  return find(version!) ?? finderOf(planned, rules)(version!) ?? (tag ? undefined : superseded);
}

/** The draft without what other sections with no tag say already. The unreleased changes may have nothing left. */
function stillToSay(job: Job, draft: Draft): Draft | undefined {
  const { document, evidence } = job;
  const { version, tag } = draft.release;
  // A release repeats what its pre-releases brought.
  const covers = (passed: Section): boolean =>
    passed !== job.superseded &&
    !job.isReleased(passed) &&
    (version === undefined || !parseVersion(passed.name!)?.prerelease);
  const passed = job.places.get(draft.release)!.passed.filter(covers);
  const covering = version === undefined ? [...passed, ...document.planned] : passed;
  const meetsEntries = isNewest(job, draft) && (!tag || document.unreleased || document.planned[0]);
  if (covering.length === 0 && !meetsEntries) return draft;
  const whole = attributed(draft);
  const rest = covering.reduce((left, section) => withoutListed(left, written(document, section), evidence), whole);
  const isSpent = version === undefined && rest !== whole && !entriesOf(rest.body).some(({ isItem }) => isItem);
  return isSpent ? undefined : rest;
}

/** A release gets a new section, completes the one that waits for its tag, or takes the place of another. */
function releaseOutcome(job: Job, draft: Draft): { section?: NewSection; change?: SectionChange; retitled?: Release } {
  const { document, evidence, coming, places } = job;
  const { release } = draft;
  const sectionOf = (head: string, body: Group): NewSection => {
    return { release, position: places.get(release)!.position, text: head + bodyText(body, document.markup.lineEnd) };
  };
  const own = ownSection(job, release);
  if (!own) return { section: sectionOf(draft.head, draft.body) };
  const waits = own === document.find(release.version!);
  const stored = written(
    document,
    own === job.superseded ? { ...renamed(own, release.version!), title: own.title } : own,
  );
  const before = withoutPendingLine(coming ? withoutPlaceholders(stored, draft) : stored, draft);
  const body = completed(before, draft, evidence) ?? before.body;
  const head = waits && !coming ? own.head : headFor(own, draft, document.markup);
  if (!waits) return { section: sectionOf(head, body), change: { at: own, place: "instead", text: "" } };
  if (body === stored.body && head === own.head) return {};
  return { change: instead(document, own, head, body), retitled: head === own.head ? undefined : release };
}

function instead({ markup: { lineEnd } }: Document, at: Section, head: string, body: Group): SectionChange {
  return { at, place: "instead", text: withLineEnd(head, lineEnd) + bodyText(body, lineEnd) };
}

/**
 * A section goes above the release that follows it on the page, or else below the one before. The newest take the place
 * of the unreleased section that they come from, unless that stands in an odd place.
 */
function placed(
  document: Document,
  oldestFirst: readonly NewSection[],
  open: OpenSection,
  refreshed: Refreshed,
): SectionChange[] {
  const { releases, sections, planned, isOldestFirst } = document;
  const real = sections.filter((section) => !planned.includes(section));
  const isOnTop = !!open.section && open.section === real.at(isOldestFirst ? -1 : 0);
  const changes = (isOldestFirst ? oldestFirst : oldestFirst.toReversed()).map(({ position, text }): SectionChange => {
    if (isOnTop && position === releases.length)
      return { at: open.section, place: isOldestFirst ? "above" : "below", text };
    const [older, newer] = [releases[position - 1], releases[position]];
    const [above, below] = isOldestFirst ? [older, newer] : [newer, older];
    return below ? { at: below, place: "above", text } : { at: above ?? sections.at(-1), place: "below", text };
  });
  if (!open.section || refreshed.isCurrent) return changes;
  return [...changes, { at: open.section, place: "instead", text: refreshed.text }];
}
