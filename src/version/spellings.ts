import { pythonSpelling, semverSpelling } from "../manifest/spelling";
import { identifiersOf, parseVersion, type Version } from "./version";

/** How a line of a file writes a version, which need not be how the tag does. */
export interface Spelling {
  /** How many numbers it has, where that is not as many as the tag has: `1.4`, `1.4.0.0`. */
  readonly width?: number;
  /** How it writes a pre-release: as the tag does, as `1.1.0b0`, `1.1.0-b0` or `1.1.0.beta.0`, or not at all. */
  readonly stage: "tag" | "python" | "semver" | "dotted" | "none";
  /** It leaves out the `.RELEASE` or `+1` of the tag. */
  readonly isBare?: boolean;
}

const STAGE = String.raw`[-._]?(?:alpha|beta|rc|preview|pre|dev|post|next|canary|nightly|milestone|experimental|insiders|eap?)(?:[-._]?\d+)?|[-.]?(?:a|b|c|cr|m)\d+|-[a-z]+\.\d+`;
const WORD = String.raw`(?:[-.](?:build|internal|ci))?[-.]snapshot|\.(?:final|release|ga)`;
/** A version in running text. In `shop-1.0.0-linux.tar.gz` it is `1.0.0`. Needs the flag `i`. */
export const WRITTEN_VERSION = String.raw`(?<!\d\.?)\d+(?:\.\d+)+(?!\d)(?:(?:${STAGE}|${WORD})(?![a-z\d]))*(?:[-+]\d+(?![a-z\d]|\.\d)|\+(?:dev|git)\b)?`;

/** A number of the line's own after the version: Flutter's `+42`, or the `-1` of a rock or a Debian package. */
const OWN_NUMBER = /[-+]\d+$/;

/** The spelling in which `written` says `version`, or `undefined` if it says another. */
export function spellingOf(written: string, version: Version, file: string): Spelling | undefined {
  const [, core = "", rest = ""] = /^(\d+(?:\.\d+)+)(.*)/.exec(written) ?? [];
  const numbers = core.split(".").map(Number);
  if (core === "" || numbers.some((number, index) => number !== (version.numbers[index] ?? 0))) return undefined;
  const width = numbers.length === version.numbers.length ? undefined : numbers.length;
  const suffix = rest.slice(0, rest.length - ownNumberOf(written, version).length);
  const extra = version.ending + version.build;
  const isBare = !suffix.endsWith(extra);
  const prerelease = isBare ? suffix : suffix.slice(0, suffix.length - extra.length);
  const stage = stageOf(prerelease, version, file, width);
  return stage && { stage, ...(width && { width }), ...(isBare && { isBare }) };
}

export function ownNumberOf(written: string, { prerelease, build }: Version): string {
  const number = OWN_NUMBER.exec(written)?.[0] ?? "";
  return number === build || prerelease.endsWith(number) ? "" : number;
}

function stageOf(written: string, version: Version, file: string, width?: number): Spelling["stage"] | undefined {
  if (written === "") return version.prerelease === "" ? usualStage(file, version, width) : "none";
  if (written === version.prerelease) return "tag";
  const words = (prerelease: string): string => identifiersOf(`-${prerelease}`).join();
  if (words(written) !== words(version.prerelease)) return undefined;
  return written.startsWith("-")
    ? "semver"
    : written.startsWith(".") && !/^\.dev\d/.test(written)
      ? "dotted"
      : "python";
}

/** Where no pre-release has shown it, the kind of file tells what can stand there. */
function usualStage(file: string, { numbers }: Version, width = numbers.length): Spelling["stage"] {
  if (width < numbers.length || width > Math.max(3, numbers.length) || /CMakeLists\.txt$/.test(file)) return "none";
  if (/\.pyi?$|(?:^|\/)(?:setup\.cfg|pyproject\.toml|uv\.lock)$/.test(file)) return "python";
  return /\.(?:rb|gemspec)$|Gemfile\.lock$/.test(file) ? "dotted" : "tag";
}

export function spell(version: Version, { width, stage, isBare }: Spelling): string {
  const parts = version.core.split(".");
  const core = Array.from({ length: width ?? parts.length }, (_, index) => parts[index] ?? "0").join(".");
  return core + spelledStage(version, stage) + (isBare ? "" : version.ending + version.build);
}

function spelledStage({ prerelease }: Version, stage: Spelling["stage"]): string {
  if (prerelease === "" || stage === "none") return "";
  if (stage === "dotted") return prerelease.replace(/^[-.]?/, ".").replaceAll("-", ".");
  const speller = { python: pythonSpelling, semver: semverSpelling, tag: undefined }[stage];
  return speller?.(`0.0.0${prerelease}`)?.slice("0.0.0".length) ?? prerelease;
}

/** A version that is written without its tag's prefix. */
export function parseWritten(written: string): Version | undefined {
  const version = parseVersion(written);
  return version?.prefix === "" ? version : undefined;
}
