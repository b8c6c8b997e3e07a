import type { Release } from "../../history/model";
import { groupBy } from "../../support/collections";
import { parseVersion } from "../../version/version";
import { withChanges } from "./attribution";
import { bodyText, entriesOf, filterBody } from "./body";
import type { Draft } from "./draft";
import type { Evidence } from "./evidence";
import { sectionEnd, sectionStart, withSpacing } from "./extent";
import { gapAt, insertion, joinSections, type Page } from "./insertion";
import {
  boilerplateOf,
  markerOf,
  type OpenSection,
  openSection,
  sectionBody,
  strayMarkers,
  withLineEnd,
} from "./open-section";
import type { Heading, Outline } from "./outline";
import { without } from "./pairing";
import { type Finder, type Place, placeReleases } from "./placement";
import { type Edit, endOfContent, type Landmark } from "./scan";
import { finderOf } from "./titles";
import { type Refreshed, refreshUnreleased } from "./unreleased";
import { completed, returnToReleases, withoutListed, type WrittenSection } from "./written";

export interface SectionsRequest {
  readonly outline: Outline;
  readonly find: Finder;
  /** Newest first, with those that the layout does not show. */
  readonly releases: readonly Release[];
  readonly drafts: readonly Draft[];
  /** Of the releases in `evidence`. */
  readonly listed: readonly Draft[];
  readonly evidence: Evidence;
  /** The headings of tags that count as releases. */
  readonly isReleased: (heading: Heading) => boolean;
  readonly footer: string;
  readonly lineEnd: string;
  readonly sectionGap: string;
}

export interface SectionChanges {
  readonly edits: readonly Edit[];
  readonly added: readonly Release[];
  readonly lostUnreleased: boolean;
}

type Job = SectionsRequest & Page & { readonly places: ReadonlyMap<Release, Place> };

interface NewSection {
  readonly release: Release;
  /** How many of the file's releases are older. */
  readonly position: number;
  readonly text: string;
}

/** The edits that give a file its missing releases and a current unreleased section. */
export function sectionChanges(request: SectionsRequest): SectionChanges {
  const { outline, find, evidence, lineEnd } = request;
  const strays = strayMarkers(outline);
  const marker = markerOf(outline, without(outline.markers, strays));
  const boilerplate = boilerplateOf(marker, request.drafts, request.footer);
  const job = { ...request, boilerplate, places: placeReleases(request.releases, outline, find) };

  const drafts = request.drafts.flatMap((draft) => stillToSay(job, draft) ?? []);
  const released = drafts.filter(({ release }) => release.version !== undefined).reverse();
  const unreleased = drafts.find(({ release }) => release.version === undefined);
  const newest = released.filter((draft) => isNewest(job, draft));

  const open = openSection(outline, marker, boilerplate, lineEnd);
  const listed = request.listed.map((draft) => ({
    ...written(job, find(draft.release.version!)!),
    draft: attributed(draft),
  }));
  const returned = returnToReleases(open, unreleased ? [...newest, unreleased] : newest, listed, evidence);
  const remaining = withoutEntries(open, returned.entries);
  const refreshed = refreshUnreleased(remaining, unreleased, newest, lineEnd, evidence.added);

  const outcomes = released.map((draft) =>
    releaseOutcome(job, { ...draft, body: refreshed.bodies.get(draft) ?? draft.body }),
  );
  const sections = outcomes.flatMap(({ section }) => section ?? []);
  if (!open.extent && refreshed.text) {
    sections.push({ release: unreleased!.release, position: outline.releases.length, text: refreshed.text });
  }
  const edits = [
    ...returned.sections.map((section) => bodyEdit(job, section)),
    ...outcomes.flatMap(({ edit }) => edit ?? []),
    ...placedEdits(job, sections, open, { ...refreshed, isCurrent: refreshed.isCurrent && remaining === open }),
  ];
  return {
    edits: [...edits, ...markerRemovals(outline, strays, edits)],
    added: sections.map(({ release }) => release),
    lostUnreleased: !!open.extent && refreshed.text === "",
  };
}

function written({ outline, boilerplate, lineEnd }: Page, heading: Heading): WrittenSection {
  return { heading, body: sectionBody(outline, heading, boilerplate, lineEnd) };
}

function attributed(draft: Draft): Draft {
  return { ...draft, body: withChanges(draft.body, draft.release.changes) };
}

function isNewest({ places, outline }: Job, { release }: Draft): boolean {
  return !release.tag || places.get(release)!.position === outline.releases.length;
}

/** The draft without what sections with no tag say already. The unreleased changes may have nothing left. */
function stillToSay(job: Job, draft: Draft): Draft | undefined {
  const { version } = draft.release;
  // A release repeats what its pre-releases brought.
  const covers = (passed: Heading): boolean =>
    !job.isReleased(passed) && (version === undefined || !parseVersion(passed.name!)?.prerelease);
  const passed = job.places.get(draft.release)!.passed.filter(covers);
  const covering = version === undefined ? [...passed, ...job.outline.planned] : passed;
  const meetsEntries = isNewest(job, draft) && (!draft.release.tag || job.outline.unreleased || job.outline.planned[0]);
  if (covering.length === 0 && !meetsEntries) return draft;
  const whole = attributed(draft);
  const rest = covering.reduce((left, heading) => withoutListed(left, written(job, heading), job.evidence), whole);
  const isSpent = version === undefined && rest !== whole && !entriesOf(rest.body).some(({ isItem }) => isItem);
  return isSpent ? undefined : rest;
}

function withoutEntries(open: OpenSection, gone: ReadonlySet<unknown>): OpenSection {
  return gone.size === 0 ? open : { ...open, body: filterBody(open.body, (entry) => !gone.has(entry), true) };
}

/** A release gets a new section, completes the one that waits for its tag, or takes the place of its plan. */
function releaseOutcome(job: Job, draft: Draft): { section?: NewSection; edit?: Edit } {
  const { outline, boilerplate, evidence, lineEnd } = job;
  const { release } = draft;
  const untagged = job.find(release.version!);
  if (untagged) {
    const body = completed(written(job, untagged), draft, evidence);
    return { edit: body && bodyEdit(job, { heading: untagged, body }) };
  }
  const sectionOf = (body: Draft["body"]): NewSection => ({
    release,
    position: job.places.get(release)!.position,
    text: draft.head + bodyText(body, lineEnd),
  });
  const plan = finderOf(outline.planned, outline.rules)(release.version!);
  if (!plan) return { section: sectionOf(draft.body) };
  const planned = written(job, plan);
  const extent = [sectionStart(outline, plan, boilerplate), sectionEnd(outline, plan, boilerplate)] as const;
  return {
    section: sectionOf(completed(planned, draft, evidence) ?? planned.body),
    edit: { ...withSpacing(outline.text, ...extent), text: "" },
  };
}

function bodyEdit({ outline, boilerplate, lineEnd }: Page, { heading, body }: WrittenSection): Edit {
  const [start, end] = [heading.landmark.end, sectionEnd(outline, heading, boilerplate)];
  return { start, end, text: (outline.text[start - 1] === "\n" ? "" : lineEnd) + bodyText(body, lineEnd) };
}

/** The newest releases take the place of the section that they come from, unless that is an odd one. */
function placedEdits(
  page: Page,
  sections: readonly NewSection[],
  { extent }: OpenSection,
  refreshed: Refreshed,
): Edit[] {
  const { outline, lineEnd } = page;
  const headings = without(outline.headings, outline.planned);
  const isOnTop = !!extent && outline.unreleased === headings.at(outline.isOldestFirst ? -1 : 0);
  const newest = sections.filter(({ position }) => isOnTop && position === outline.releases.length);
  const textsOf = (own: readonly NewSection[]): string[] => own.map(({ text }) => text);
  const byPosition = [...groupBy(without(sections, newest), ({ position }) => position)];
  const insertions = byPosition.map(([position, own]) => insertion(page, position, joinSections(page, textsOf(own))));
  if (!extent || (refreshed.isCurrent && newest.length === 0)) return insertions;
  const own = refreshed.isCurrent ? withLineEnd(outline.text.slice(extent.start, extent.end), lineEnd) : refreshed.text;
  const text = joinSections(page, [...textsOf(newest), own].filter(Boolean));
  if (text === "") return [{ ...withSpacing(outline.text, extent.start, extent.end), text }, ...insertions];
  return [{ ...extent, text: text + gapAt(page, extent.end) }, ...insertions];
}

function markerRemovals({ text }: Outline, strays: readonly Landmark[], edits: readonly Edit[]): Edit[] {
  const isUntouched = (stray: Landmark): boolean =>
    !edits.some(({ start, end }) => start <= stray.start && stray.start < end);
  return strays
    .filter((stray) => /^<!--[^>]*-->$/.test(stray.text) && isUntouched(stray))
    .map(({ start, end }) => ({ start: endOfContent(text, start), end, text: "" }));
}
