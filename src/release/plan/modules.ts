import { type Edits, writing } from "../../manifest/edits";
import { type Notice, UserError } from "../../support/errors";
import { type Version, versionText, withCore } from "../../version/version";
import type { PackageState, Workspace } from "../snapshot";
import type { Choice } from "./choose";
import type { ReleasePlan } from "./model";

/** Packages whose version is their tag alone, and whose name has their major version in it: Go's modules. */

/** A name that has moved on to a higher major version begins that series. */
export function inOwnSeries(choice: Choice, { major }: PackageState): Choice {
  const { version } = choice;
  if (!version || !major || major.number < 2 || version.numbers[0]! >= major.number) return choice;
  const reason = `the module's path ends in v${major.number}`;
  return { ...choice, version: withCore(version, `${major.number}.0.0`), level: choice.base && "major", reason };
}

/** Only whoever asks for that major version gets it. A series that has long been beyond its name goes on. */
export function checkMajor(version: Version, { major, base }: PackageState, refuses: boolean): Notice[] {
  const number = version.numbers[0]!;
  if (major && version.prefix === "") {
    const hint = `if others are to fetch this module, say "release v${versionText(version)}"`;
    return [{ message: "the go command takes no tag without a v for a version", hint }];
  }
  if (!major || number <= major.number || number === base?.version.numbers[0]) return [];
  const message = `the module's path does not allow v${versionText(version)}, so the go command could not fetch it`;
  const hint = major.howToMove(number);
  if (refuses) throw new UserError(message, { hint: `${hint}; or say "minor" to stay with this path` });
  return [{ message, hint }];
}

/** Whoever fetches a module does not get its `replace`, so it requires the siblings that it is released with. */
export function minimumEdits({ releases }: ReleasePlan, { manifests, files }: Workspace): Edits {
  const released = releases.flatMap(({ pkg, version }) =>
    (manifests.get(pkg.path) ?? []).map((manifest) => ({ manifest, version })),
  );
  const versionOf = new Map(released.map(({ manifest, version }) => [manifest.id, version]));
  const raised = released
    .flatMap(({ manifest }) => manifest.minimums ?? [])
    .filter(({ name, version }) => versionOf.has(name) && files.has(version.file));
  return {
    rewrites: raised.map(({ name, version }) => writing(version, versionOf.get(name)!)),
    warnings: raised.flatMap(({ name, version, followUp: hint }) => {
      const message = `this now requires ${name} v${versionOf.get(name)}, which is not published yet`;
      return hint === undefined ? [] : { message, at: { file: files.get(version.file)!.name }, hint };
    }),
  };
}
