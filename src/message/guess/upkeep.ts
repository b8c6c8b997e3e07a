import { remembering } from "../../support/lazily";
import type { Guess, Kind } from "./kinds";

/**
 * Summaries that are about the upkeep of a project and nothing else. Each pattern covers a whole sentence, in lower
 * case, so that "Fix formatting" is upkeep and "Fix formatting of negative numbers" is a fix.
 */

const VERSION = String.raw`v?\d+(?:\.(?:\d+|x))+(?:[-.+]?[a-z]+[\w.-]*|-\d+)?`;
const EDIT = String.raw`(?:add|fix|updat|improv|remov|adjust|correct|tweak|clean|edit|amend|refactor|simplif|mov|skip|disabl|enabl|us|run|ran|appl)\w*(?: up)?`;
const SOME = String.raw`(?:(?:an?|the|some|more|few|misc\.?|minor|small|simple|missing|new|another|all|remaining|unused|code) )*`;
const WHERE = String.raw`(?: (?:for|of|on|in|to|from|with|about|after|that|when) .*)?`;
const CHANGELOG = String.raw`(?:change ?logs?|changes|history|news|release[ -]notes?)\.(?:md|rst|txt)|change ?logs?|release[ -]notes?`;
const FORMATTER = String.raw`(?:cargo |go )?fmt|rustfmt|gofmt|gofumpt|goimports|prettier|black|isort|clang-format|ruff format`;
const LINTER = String.raw`lint(?:s|er|ers|ing)?|(?:cargo )?clippy|rubocop|flake8|pep ?8|golint|golangci-lint|(?:go )?vet|ruff|mypy|pylint|shellcheck|checkstyle|pre-commit`;

/** The patterns are slow to compile, so they meet only a sentence that has their cue. */
const SENTENCES: readonly (readonly [kind: Kind, what: string, cue: RegExp, patterns: readonly string[]])[] = [
  [
    "release",
    "a version bump",
    /\d|releas|version|bump|dev/,
    [
      String.raw`(?:(?:releas|version|publish|tag|prep|start|cut)\w*:? (?:for |of |the |new |next |release |version )*(?:\S+ )?)?${VERSION}(?: release| version)?(?: \(.*\))?`,
      String.raw`(?!support|require|add|drop|fix|use)[\w@/.-]+(?:[@-]| v| (?=\d+\.\d+\.))${VERSION}`,
      String.raw`(?:bump|updat|increment|increas|set|chang)\w* (?:the |package |crate |project |dev |minor |major |patch )*versions?(?: numbers?| strings?|\.\w{1,4})?(?: (?:to|for|from) .*|:? ${VERSION}(?: (?:→|->|to) \S+)?| and .*change ?log.*)?`,
      String.raw`bump\w*(?: to| for)?(?: ${VERSION})?|version bump\w*(?: .*)?|v\d+|updates? for ${VERSION}|(?!support|fix)\S+ ${VERSION} release|version packages|(?:new |next )?(?:release|version)`,
      String.raw`prep\w* (?:for )?(?:the |a )?(?:next |new )?(?:release|development)\b.*|back to dev\w*|post[ -]release\b.*`,
      String.raw`prep\w* (?:(?:for|to|the|a) )*(?:(?:pre-?)?release|${VERSION})(?: .*)?|(?:start|begin|open)\w* (?:\S+ ){0,3}(?:development|dev cycle)(?: cycle| iteration| version| (?:of|on|for) \S*\d\S*)?`,
      String.raw`release[ /]${VERSION}(?:[ /-]+${VERSION})?|.* (?:for|of) (?:the )?(?:${VERSION} release|release ${VERSION})|version updates?`,
    ],
  ],
  [
    "chore",
    "an edit of the changelog",
    /change|history|news|release/,
    [
      String.raw`(?:${EDIT} (?:\S+ ){0,2})?(?:${CHANGELOG})(?: (?:entry|entries|updates?|items?|links?|typos?))?(?:${WHERE}| and (?:bump )?version.*)`,
      String.raw`${EDIT} .* (?:to|in) (?:the )?(?:${CHANGELOG})|updat\w* (?:changes|news)`,
      String.raw`(?:prep\w*|typos? in) (?:the )?(?:${CHANGELOG})(?: for .*)?|${EDIT} (?:\S+ )?release date`,
    ],
  ],
  [
    "chore",
    "an update of a development tool",
    /^(?:bump|upgrad|updat|pin)/,
    [
      String.raw`(?:bump|upgrad|updat|pin)\w* (?:versions? of )?\x60?(?:${FORMATTER}|${LINTER})\x60?(?: hooks?| version)?(?: (?:from|to) .*)?`,
      String.raw`(?:bump|upgrad|updat|pin)\w* (?:\S+ ){0,2}(?:dev|development|test|testing|docs?)[ -]?(?:dependenc(?:y|ies)|deps?|requirements)\b.*`,
    ],
  ],
  [
    "wip",
    "unfinished work",
    /^/,
    [
      String.raw`(?:fixup|squash|amend)! .*|wip\b.*|work in progress|fixup|oops|nits?|te?mp`,
      String.raw`(?:address|appl|fix|incorporat)\w* (?:the |some |more )?(?:(?:code )?review|pr|feedback|suggestions?)(?: comments?| feedback| suggestions?| from .*)?`,
      String.raw`(?:code review|review|pr) (?:comments|feedback|fixes|changes)|(?:fix|resolv)\w* (?:merge )?conflicts?`,
    ],
  ],
  [
    "wip",
    "a merge of branches",
    /^/,
    [
      String.raw`(?:merg|sync)\w* (?:\S+ ){0,3}\W?(?:master|main|develop|stable|upstream|origin|branch)\b.*|merge`,
      String.raw`master|main|dev|develop|development|staging|patch[ -]\d+`,
    ],
  ],
  [
    "style",
    "formatting",
    /format|style|white|indent/,
    [
      String.raw`(?:${EDIT} )?${SOME}(?:(?:re-?)?format(?:ting)?|(?:code |coding )?style|(?:trailing )?white ?spaces?|indentation)(?: (?:fix(?:es)?|issues?|changes?|tweaks?|clean ?up|nits?))?`,
      String.raw`(?:re-?)?format\w* ${SOME}(?:code|codebase|sources?|files)${WHERE}|(?:re-?)?format\w* .*(?:with|using) (?:${FORMATTER})(?: \S*\d\S*)?`,
    ],
  ],
  [
    "style",
    "work for a linter or a formatter",
    new RegExp(`${FORMATTER}|${LINTER}|happy|warning`),
    [
      String.raw`(?:${EDIT} )?[\x60'"]?(?:${FORMATTER}|${LINTER})[\x60'"]?(?: fix(?:es)?| formatting| config\w*)?`,
      String.raw`(?:run|appl|follow|ignor|silenc|appeas|pleas|satisf)\w* (?:\S+ ){0,2}(?:clippy|rubocop|flake8|linter|lints?)\b.*`,
      String.raw`(?:fix|resolv|address|ignor|silenc|suppress|allow|appeas|satisf)\w* (?:\S+ ){0,3}(?:(?:${LINTER}) (?:warnings?|errors?|issues?|lints?|failures?|offenses?)${WHERE}|clippy|linter|lints?)`,
      String.raw`(?:mak\w+|made|keep\w*) (?:the )?(?:${LINTER}|${FORMATTER}|compiler) happy\b.*|(?:allow|deny|ignor|silenc|fix)\w* \x60?clippy::.*`,
      String.raw`(?:fix|silenc|suppress|resolv|address)\w* ${SOME}\W?(?:unused|dead[ _-]code)\S*(?: \S+)? warnings?${WHERE}`,
    ],
  ],
  [
    "style",
    "an edit of comments, spelling or imports",
    /typo|spelling|comment|imports/,
    [
      String.raw`(?:${EDIT} )?${SOME}(?:typos?|spelling|comments?)(?: fix(?:es)?| typos?| (?:in|on) (?:\S+ ){0,2}comments?\b.*)?`,
      String.raw`add\w* (?:\S+ ){0,2}comments? (?:to|about|explaining|on) .*|updat\w* (?:a |the )?comments? about .*|(?:sort|reorder|organi[sz]e)\w* imports${WHERE}`,
      String.raw`${EDIT} ${SOME}(?:wording|grammar|spelling|typos?) (?:of|in) ${SOME}(?:\S+ )?comments?`,
    ],
  ],
  [
    "test",
    "a change to tests",
    /test|specs|flak|coverage/,
    [
      String.raw`(?:${EDIT} )?${SOME}(?:(?:unit|integration|regression|e2e|flaky|failing|broken) )?(?:tests?|specs)(?: (?:cases?|coverage|suite|failures?|fix(?:es)?))?${WHERE}`,
      String.raw`(?:add|fix|updat|improv|skip|simplif|refactor|rewrit)\w* (?:(?!and |with |for |in |to |support|option)\S+ ){1,3}tests?(?: cases?)?${WHERE}`,
      String.raw`us(?:e|ed|ing) \S+ (?:in|for) (?:\S+ )?tests`,
      String.raw`(?:de|un)-?flak.*|(?:fix|avoid|remov|reduc)\w* (?:an? )?(?:data )?(?:race|race condition|flak\w+|leak|typos?|warnings?|timeouts?) in (?:\S+ ){0,2}tests?`,
      String.raw`(?:${EDIT}|extract\w*) ${SOME}test(?:ing)? (?:helpers?|fixtures?|util\w*|data|code)${WHERE}|(?:add|increas|improv|extend)\w* ${SOME}(?:test )?coverage(?:,? (?:for|of|to|in|including) .*)?`,
    ],
  ],
  [
    "ci",
    "a change to CI",
    /ci\b|travis|appveyor|actions/,
    [
      String.raw`(?:${EDIT} )?(?:the )?(?:ci|travis|appveyor|github actions)(?: (?:config\w*|builds?|workflows?|jobs?))?`,
    ],
  ],
];

/** "Add tests for the parser and fix its crash" is more than upkeep. */
const SECOND_CLAUSE = /(?:\band|[,;&]) (?:fix|add|implement|support)\w* (?!(?:\S+ )?(?:tests?|typos?)\b)/;

/** Work on the code that is meant to change nothing. A reason or a second clause, as in "… to fix a leak", says that it does. */
const TIDYING = [
  String.raw`^(?:(?:minor|small|misc\.?|some|more|code|internal|project) )*(?:refactor|clean(?:ed|s|ing)?[ -]?ups?\b(?= .*\bcode\b|$)|cleanup|cleaning$|tid(?:y|ied|ies)|dry up|dedup\w* (?:\S+ ){0,2}code)`,
  String.raw`^(?:extract|factor\w* out|inline)\w* (?:\S+ )?(?:\S+ )?(?:helpers?|functions?|methods?|constants?|variables?|code|logic)\b`,
  String.raw`^(?:remov|drop|delet|clean)\w*(?: up)? (?:\S+ )?(?:un-?used|unreachable|dead|commented(?:[ -]out)?|leftover|stray|stale|useless|needless|unneeded|unnecessary|redundant|duplicated?|obsolete|outdated) (?:\S+ )?(?:code|imports?|variables?|vars?|helpers?|comments?|todos?|fixmes?|functions?|constants?|casts?|assignments?)\b`,
  String.raw`^(?:remov|drop|delet)\w* (?:\S+ ){0,2}(?:debug(?:ging)? (?:prints?|statements?|code)|todos?|fixmes?)(?: comments?| statements?)?${WHERE}$`,
].map((source) => new RegExp(source));
const HAS_EFFECT =
  /\b(?:to|and|so|that|which|for) (?:fix|add|allow|support|enable|avoid|prevent|speed|reduce|handle|expose|cause|break|broke)|\b(?:bug|crash|leak|panic|faster|perf|public|api\b|breaking|deprecat)|, (?:fix|add)/;

export function isTidying(sentence: string): boolean {
  return TIDYING.some((pattern) => pattern.test(sentence)) && !HAS_EFFECT.test(sentence);
}

const patternOf = remembering((sources: readonly string[]) => new RegExp(`^(?:${sources.join("|")})$`));

export function guessUpkeep(sentence: string): Guess | undefined {
  const [kind, what] =
    SENTENCES.find(([, , cue, sources]) => cue.test(sentence) && patternOf(sources).test(sentence)) ?? [];
  if (!kind || (kind !== "wip" && SECOND_CLAUSE.test(sentence))) return undefined;
  // A typo or a layout that is mended in the manual is a change to the documentation.
  return { kind, from: `its summary, which reads as ${what}`, isFirm: kind !== "style" };
}
