import { isLockFile } from "../../../manifest/edits";
import { WRITTEN_VERSION } from "../../../version/spellings";

/** What the words of a commit's summary, of a line and of a path say about a version. */

const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const RELEASING = /\b(?:releas\w+|versions?|bump\w*|publish\w*|ship\w*)\b/i;
/** All that a summary needs to say that it releases. */
const OF_A_RELEASE = wordSet(`
  a add added and auto automated automatic autorelease begin build bump bumped bumping cd change changed changelog changelogs
  changes chore ci ciskip create cut date dev development doc docs final finalise finalize finish for from history in inc
  increase increment iteration log main major mark master maven md minor new news next no note notes now number numbers of
  package packages patch plugin post pre prep preparation prepare prepared preparing prerelease publish published ready release
  released releases releasing set ship skip snapshot stable start tag the to up update updated updates updating upgrade v
  version versions`);
/** All that a line needs to declare the version of the code around it. */
const OF_A_DECLARATION = wordSet(`
  app application assembly build char class const constexpr current def default define echo env export file final full info
  informational internal let lib library local module name number object package pkg prefix private product program project
  pub public readonly rel release return s sdk self set short spec static str string tag this v val var ver version`);

const CHANGE_TYPE = /^(?:feat|fix|perf|refactor|test|revert)\b[^:]*:|^\w+(?:\([^)]*\))?!:/i;
const VERSION = new RegExp(WRITTEN_VERSION, "i");

/** In lower case, with `camelCase` and `snake_case` taken apart. */
export function wordsOf(text: string): string[] {
  const plain = text.replace(new RegExp(VERSION, "gi"), " ");
  return (plain.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\P{L}\0-\x7f]+/gu) ?? []).map((word) => word.toLowerCase());
}

/** The words of a summary that speak of something else than the release of a project with these names. */
export function otherWords(summary: string, names: readonly string[]): string[] {
  const own = new Set(names.flatMap((name) => [...wordsOf(name), ...shortForms(name)]));
  return wordsOf(summary).filter((word) => !OF_A_RELEASE.has(word) && !own.has(word));
}

export function mentionsRelease(summary: string): boolean {
  return !CHANGE_TYPE.test(summary) && (RELEASING.test(summary) || VERSION.test(summary));
}

export function speaksOfRelease(summary: string, names: readonly string[]): boolean {
  return (
    mentionsRelease(summary) &&
    (/\b(?:released?|ship|publish)\b/i.test(summary) || otherWords(summary, names).length === 0)
  );
}

/** What a repository's name often adds to the project's. */
const AFFIXES = wordSet("dotnet go java js node php py python rb rs ruby rust ts monorepo workspace");

/** `@acme/shop-cart-js` is also written `AcmeShopCart`. Its scope alone has other projects too. */
function shortForms(name: string): string[] {
  const joined = (name.startsWith("@") ? [name] : name.split("/")).map((part) =>
    wordsOf(part)
      .filter((word) => !AFFIXES.has(word))
      .join(""),
  );
  return joined.filter((form) => form.length > 2);
}

export function namesProject(text: string, names: readonly string[]): boolean {
  const words = wordsOf(text);
  const runs = new Set(
    words.flatMap((_, start) => [1, 2, 3, 4, 5].map((length) => words.slice(start, start + length).join(""))),
  );
  return names.flatMap(shortForms).some((form) => runs.has(form));
}

/** `VERSION = "` does, and so does nothing at all in a file `VERSION`; `kotlinVersion = "` does not. */
export function declaresVersion(lead: string, file: string): boolean {
  const isNamed = /version|release/i.test(lead + file.slice(file.lastIndexOf("/") + 1));
  return isNamed && isPlainLead(lead);
}

/** Whether the text before a version names nothing that it could be the version of. */
export function isPlainLead(lead: string): boolean {
  return wordsOf(lead).every((word) => OF_A_DECLARATION.has(word));
}

/** Among dependencies a name counts only whole: `shop-icons` is not `shop`. */
export function namesPackage(text: string, names: readonly string[]): boolean {
  const own = new Set(names.flatMap(shortForms));
  const written = (text.match(/@?[\w.-]+(?:\/[\w.-]+)*/g) ?? []).flatMap((name) =>
    shortForms(name.replace(/^node_modules\//, "")),
  );
  return written.some((form) => own.has(form));
}

export function tellsHistory(line: string): boolean {
  return /\b(?:since|as of|(?:added|new|introduced|changed|removed|fixed) in)\b|deprecated|version(?:added|changed)/i.test(
    line,
  );
}

const OF_OTHERS =
  /(?:^|\/)(?:(?:_?vendor(?:ed)?|(?:third|3rd)[-_]?party|node_modules|deps|extern(?:al)?s?|bundled)\/|go\.mod$|[^/]*\.(?:versions\.toml|Packages\.props)$|[^/]*(?:requirements|constraints)[^/]*\.(?:txt|in)$)/i;
const LISTS_DEPENDENCIES =
  /(?:dependenc|\brequire|_require|\bdeps\b)[\w-]*["']?(?:\s*[:=[\]{(>]|\.\w| do$)|<plugin>|<extension>|PackageReference/i;
const NEEDS = /^\s*(?:require|FROM)\s|\b(?:uses|image):|[=<>~!]=\s*\d|["'][~^]\d/;
const LONGEST_BLOCK = 300;

/** By its file, by the line itself, or by the blocks and the section around it. */
export function amongDependencies(file: string, lines: readonly string[], line: number): boolean {
  if (isLockFile(file) || OF_OTHERS.test(file) || NEEDS.test(lines[line]!)) return true;
  const around = [lines[line]!];
  for (let above = line - 1, depth = around[0]!.search(/\S/); above >= Math.max(0, line - LONGEST_BLOCK); above--) {
    const [text, indent] = [lines[above]!, lines[above]!.search(/\S/)];
    const isSection = /^\[[^\]]+\]+$/.test(text);
    if (indent < 0 || (indent >= depth && !isSection)) continue;
    around.push(text);
    if (isSection) break;
    depth = indent;
  }
  return around.some((text) => LISTS_DEPENDENCIES.test(text));
}

const CHANGELOG =
  /(?:^|\/)(?:(?:change[-_]?log|changes|history|news|release[-_ ]?notes|releases)(?:[-_.][\w.-]*)?\.(?:mdx?|markdown|rst|adoc|rdoc|txt)$|(?:change[-_]?log|changes|history|news)$|(?:\.changeset|\.changes|changelog\.d|newsfragments)\/)/i;

/** Its versions are history, and it has rules of its own. */
export function isChangelog(file: string): boolean {
  return CHANGELOG.test(file);
}
