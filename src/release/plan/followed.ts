import { type Edits, isLockFile, writing } from "../../manifest/edits";
import type { Field, Rewrite, Span } from "../../manifest/fields";
import { groupBy } from "../../support/collections";
import { type Notice, UserError } from "../../support/errors";
import type { SourceFile } from "../../support/read-file";
import { isoDate, plural } from "../../support/text";
import { parseVersion } from "../../version/version";
import type { Habits } from "../habits";
import type { Checkout, Snapshot, TrackedFile, Workspace } from "../snapshot";
import type { PlannedRelease, ReleasePlan } from "./model";
import { followedEdit } from "./version-lines";
import { spansAtTag } from "./workspace";

export interface FollowedEdits extends Edits {
  /** By file. */
  readonly reasons: ReadonlyMap<string, string>;
  /** The lock files among them, as messages name them. */
  readonly lockFiles: ReadonlySet<string | undefined>;
}

const MOST_NAMED = 5;

/** Those of the package, or of the one that shares its tags. */
export function habitsOf(
  { pkg, tag }: PlannedRelease,
  { releases }: ReleasePlan,
  { habits }: Checkout,
): Habits | undefined {
  return habits.get(pkg) ?? releases.flatMap((other) => (other.tag === tag && habits.get(other.pkg)) || [])[0];
}

/** The version lines that the last releases changed, but for the places that a manifest or the configuration decides. */
export function followedEdits(
  plan: ReleasePlan,
  { checkout, workspace, now }: Snapshot,
  files: ReadonlyMap<string, TrackedFile>,
  decided: readonly Rewrite[],
): FollowedEdits {
  const [rewritten, known] = [decided, knownFields(workspace!)].map((fields) => groupBy(fields, ({ file }) => file));
  const edits = plan.releases.flatMap(({ pkg, tag }) => {
    const version = parseVersion(tag);
    return version
      ? (checkout?.habits.get(pkg)?.files ?? []).map((file) => ({
          ...followedEdit(file, version, isoDate(now)),
          text: file.text,
        }))
      : [];
  });
  const isFree = (file: string, source: SourceFile): ((span: Span) => boolean) => {
    const [changing, fixed] = [rewritten!, known!].map((fields) =>
      (fields.get(file) ?? []).flatMap(({ find }) => find(source)),
    );
    return (span) => {
      const overlaps = ({ start, end }: Span): boolean => start < span.end && span.start < end;
      // A manifest's version ends before a `+`, and only the history tells what follows that.
      if (changing!.some(overlaps)) return (span.value + source.text.slice(span.start, span.end)).includes("+");
      return !fixed!.some(overlaps);
    };
  };
  const hidden = new Set(checkout?.hidden.paths);
  const lost = edits.find(({ file, text, find }) => hidden.has(file) && find({ file, text }).some(changesIn(text)));
  if (lost) {
    const hint = 'add it with "git sparse-checkout add", or release from a full checkout';
    throw new UserError(`${lost.file} has the version, ${lost.reason}, but the sparse checkout leaves it out`, {
      hint,
    });
  }
  const present = edits.filter(({ file }) => files.has(file));
  const doubts = present.flatMap(({ file, doubts }) => {
    const { name, onDisk } = files.get(file)!;
    const open = doubts.length > 0 ? doubts.filter(isFree(file, onDisk.source())) : [];
    return open.map(({ notice }) => ({ ...notice, at: { ...notice.at, file: name } }));
  });
  return {
    rewrites: present.map(({ file, find }) => ({ file, find: (source) => find(source).filter(isFree(file, source)) })),
    warnings: fewOf(doubts),
    lockFiles: new Set(present.flatMap(({ file }) => (isLockFile(file) ? files.get(file)!.name : []))),
    reasons: new Map(present.map(({ file, reason }) => [file, reason])),
  };
}

function changesIn(text: string): (span: Span) => boolean {
  return ({ start, end, value }) => text.slice(start, end) !== value;
}

function knownFields({ manifests, extraFiles }: Workspace): Field[] {
  const own = [...manifests.values()]
    .flat()
    .flatMap(({ versionField, copies = [] }) => [versionField ?? [], copies].flat());
  return [...own, ...[...extraFiles.values()].flat().flatMap(({ fields }) => fields)];
}

/** Generated pages can have hundreds. */
function fewOf(doubts: readonly Notice[]): Notice[] {
  if (doubts.length <= MOST_NAMED) return [...doubts];
  const rest = doubts.slice(MOST_NAMED - 1);
  const files = [...new Set(rest.map(({ at }) => at!.file))];
  const where = files.length <= MOST_NAMED ? files.join(", ") : plural(files.length, "file");
  return [
    ...doubts.slice(0, MOST_NAMED - 1),
    { message: `${rest.length} more lines in doubt stay as they are, in ${where}` },
  ];
}

/** A place that named the last release's tag at that tag gets the new one. */
export function tagEdits({ pkg, previous, tag }: PlannedRelease, { manifests, files }: Workspace): Edits {
  const fields = previous ? (manifests.get(pkg.path) ?? []).flatMap(({ tagFields = [] }) => tagFields) : [];
  const namedIt = (field: Field): boolean =>
    files.has(field.file) && spansAtTag(files.get(field.file)!, field, previous!.tag)[0]?.value === previous!.tag;
  return { rewrites: fields.filter(namedIt).map((field) => writing(field, tag)), warnings: [] };
}
