import { EMPTY_BODY, entriesOf, type Group, joinBodies } from "./body";
import type { Draft } from "./draft";
import { sectionEnd, sectionStart, type TemplateBoilerplate } from "./extent";
import { unformatted } from "./formatting";
import { parseSection, withLabels } from "./labels";
import { fingerprint, type Marker, NO_MARKER, readMarkers, rememberedBy } from "./marker";
import { tokensOf } from "./matching";
import { type Heading, type Outline, placeOf } from "./outline";
import { without } from "./pairing";
import { type Landmark, scan, type Stretch } from "./scan";

/** The unreleased section as the file has it. */
export interface OpenSection {
  readonly head: string;
  readonly title: string;
  readonly body: Group;
  readonly marker: Marker;
  readonly extent?: Stretch;
}

export const NO_SECTION: OpenSection = { head: "", title: "", body: EMPTY_BODY, marker: NO_MARKER };

export function markerOf(outline: Outline, comments: readonly Landmark[] = outline.markers): Marker {
  return readMarkers(
    comments.map((comment) => ({
      text: outline.text.slice(comment.start, comment.end),
      at: () => placeOf(outline, comment),
    })),
  );
}

/** A marker is left in a release by a merge, or when a person gives the unreleased section a version. */
export function strayMarkers({ headings, markers, unreleased }: Outline): Landmark[] {
  const next = unreleased && headings[headings.indexOf(unreleased) + 1];
  const isInside = ({ start }: Landmark): boolean =>
    !!unreleased && start >= unreleased.landmark.start && start < (next?.landmark.start ?? Infinity);
  return markers.filter((comment) => !isInside(comment));
}

export function boilerplateOf(marker: Marker, drafts: readonly Draft[] = [], footer = ""): TemplateBoilerplate {
  const samples = drafts.slice(0, 3);
  const fingerprintsIn = (landmarks: readonly Landmark[]): string[] => landmarks.map(({ text }) => fingerprint(text));
  const below = [...marker.bodies.flat(), ...samples.flatMap(({ body }) => tokensOf(body))];
  return {
    above: new Set([
      ...marker.head.slice(0, -1).filter((hash) => hash !== marker.head.at(-1)),
      ...samples.flatMap(({ head }) => fingerprintsIn(scan(head).slice(0, -1))),
    ]),
    below: new Set(below.map(({ hash }) => hash.replace("#", ""))),
    footer: new Set(fingerprintsIn(scan(footer).slice(-100))),
  };
}

export function sectionBody(
  outline: Outline,
  heading: Heading,
  boilerplate: TemplateBoilerplate,
  lineEnd: string,
): Group {
  return parseSection(outline.text.slice(heading.landmark.end, sectionEnd(outline, heading, boilerplate)), lineEnd);
}

export function openSection(
  outline: Outline,
  found: Marker,
  boilerplate: TemplateBoilerplate,
  lineEnd: string,
): OpenSection {
  const { text, markers, unreleased } = outline;
  if (!unreleased) return NO_SECTION;
  const { landmark } = unreleased;
  const extent = {
    start: sectionStart(outline, unreleased, boilerplate),
    end: sectionEnd(outline, unreleased, boilerplate),
  };
  const headEnd = landmark === markers[0] ? extent.start : landmark.end;
  const head = withLineEnd(text.slice(extent.start, headEnd), lineEnd);
  const parsed = parseSection(text.slice(headEnd, extent.end), lineEnd, rememberedBy(found));
  const marker = withLabels(found, parsed);
  const known = rememberedBy(marker);
  const written = marker.bodies.length > 1 ? withGroupsOnce(parsed, known) : parsed;
  const present = entriesOf(written).map(({ hash }) => hash);
  const lost = without([...known], present).filter((hash) => !hash.startsWith("#"));
  return { head, title: landmark.text, body: unformatted(written, known, new Set(lost)), marker, extent };
}

/** A union of two branches' lines may have one of our sub-headings twice, each time with the items that both had. */
function withGroupsOnce(body: Group, known: ReadonlySet<string>): Group {
  const groups = new Map<Group | string, Group>();
  for (const group of body.groups) {
    const key = known.has(`#${group.key}`) ? group.key : group;
    const first = groups.get(key);
    const seen = new Set(first?.entries.flatMap(({ hash, isItem }) => (isItem ? hash : [])));
    const entries = group.entries.filter(({ hash }) => !seen.has(hash));
    groups.set(key, first ? joinBodies(first, { ...group, entries }) : group);
  }
  return { ...body, groups: [...groups.values()] };
}

export function withLineEnd(text: string, lineEnd: string): string {
  return text === "" || text.endsWith("\n") ? text : text + lineEnd;
}
