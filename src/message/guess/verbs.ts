import { type Guess, type Kind, kindsByWord } from "./kinds";

/** A phrase is written with hyphens. Verbs that only say that something changed are there for `REFINEMENTS`. */
const kindOfVerb = kindsByWord({
  feat: "add implement introduce support allow permit expose export provide offer create teach new impl let ability option-to re-add reintroduce",
  fix: `fix bugfix hotfix correct repair resolve solve address patch unbreak restore prevent avoid guard protect
    mitigate ensure make-sure handle catch tolerate account-for work-around workaround respect honor honour preserve
    reject escape sanitize recover harden stop do-not don't dont never no-longer properly correctly`,
  perf: "speed-up sped-up speedup accelerate optimize optimise faster",
  deprecate: "deprecate",
  remove: "remove drop delete get-rid",
  revert: "revert undo roll-back rollback back-out",
  docs: "document documentation docs readme clarify mention explain describe",
  change: `change update upgrade bump downgrade pin unpin raise require use make made set switch replace move rename
    improve reduce limit check skip ignore keep mark return pass disable enable refactor rewrite simplify tweak clean
    cleanup touch-up touchup polish detect validate convert include increase more`,
});

/** Words that stand before a verb without changing what it says. */
const FILLER =
  /^(?:(?:also|actually|always|better|finally|further|just|now|only|partially|really|slightly|explicitly|temporarily|this|gracefully|safely|silently|initial|basic|experimental|(?:try|attempt) to|(?:issue |gh-?|\[)?#\d+[\].:,]?(?: -+)?) )+/;

const DEPENDENCY_UPDATE =
  /^(?:bump|upgrad|updat|downgrad|pin|unpin)\S* (?:(?:\S+ ){0,4}(?:dependenc(?:y|ies)|deps|requirements|lock ?files?|submodules?)\b|the \S+ group\b|(?:\S+ ){0,3}(?:from (?:[~>=<]+ )?\S*\d\S*\.\S+ to |to [v^~]?\d+\.\d|to v\d)|\S+ (?:requirement from |from \S+ to \S*\d)|\S+@\S+)|^(?:bump|upgrade) \S+$|^(?:bump|upgrade|update) (?:to \S+ v?\d|\S+ version$)/;

/** The documentation is what the sentence is about, and not an afterthought as in "Add search and docs". */
const ABOUT_DOCS =
  /^(?:(?!and |with )[^\s,;]+ ){1,7}(?:docs?|documentation|doc ?strings?|javadocs?|godoc|rustdoc|readme(?:\.md)?|man ?page)(?:$|: | (?:for|of|on|about|to|in|regarding|following|links?|comments?|typos?|code|examples?)\b)/;
const DEPRECATION = /^\S+ (?:an? )?deprecat(?:ion|ed) (?:warning|notice)|^mark.* as deprecated\b/;
const WHAT_WAS_MISSING =
  /^add\S* (?:an? |the |some )?(?:missing|forgotten|workaround|fix|(?:\S+ ){0,2}(?:guards?|checks?) (?:for|to|in))\b/;
const PURPOSE_OF_A_FIX =
  /\bto (?:fix|prevent)\b|\bto avoid (?:an? )?(?:crash|panic|deadlock|race|overflow)|^refactor.* and fix/;
const OPENING_UP = /^(?:mak\S+|made) (?:it possible|.* (?:configurable|customi[sz]able|public)$)/;
const LOWER_COST =
  /^(?:improv|reduc|avoid|mak).*\b(?:performance|perf|speed|faster|(?:re)?allocations?|allocating|memory (?:use|usage|footprint)|overhead)\b/;
const DEAD_CODE =
  /^\S+ (?:an? |the |some |more |now[ -])?(?:un-?used|unneeded|unnecessary|unreachable|needless|useless|redundant|superfluous|duplicated?|dead|stray|extra|extraneous|leftover|commented|uses? of|usages? of)\b/;

const NO_MORE_FAULT = /\bno longer (?:crash|panic|fail|throw|hang|leak|overflow|break|rais|ignor|los|corrupt)/;

/** What follows a verb can say more than the verb. The first rule that fits decides. */
const REFINEMENTS: readonly (readonly [verbs: readonly Kind[], sentence: RegExp, kind: Kind])[] = [
  [["change"], /^(?:bump|upgrad|updat|downgrad|pin).*\b(?:fix(?:es)?|avoid)\b/, "fix"],
  [["change"], DEPENDENCY_UPDATE, "deps"],
  [["feat", "change"], DEPRECATION, "deprecate"],
  [["feat", "fix", "change", "remove"], ABOUT_DOCS, "docs"],
  [["feat"], WHAT_WAS_MISSING, "fix"],
  [["feat", "change", "remove"], PURPOSE_OF_A_FIX, "fix"],
  [["change"], OPENING_UP, "feat"],
  [["fix", "change"], LOWER_COST, "perf"],
  [["remove"], DEAD_CODE, "change"],
  [["docs"], /^clarif.*\b(?:errors?|warnings?|messages?)\b/, "change"],
];

/** A guess looks no further, so that a summary of any length takes the same time. */
const LONGEST_SENTENCE = 200;

/** In lower case, without the numbers of pull requests and the punctuation at the end. */
export function wordsOf(sentence: string): string {
  const words = sentence.slice(0, LONGEST_SENTENCE).toLowerCase().replaceAll("’", "'");
  return words.replace(/ ?\([#!]\d+\)/g, "").replace(/[\s.!]+$/, "");
}

/** By the verb that opens a sentence, which is given in lower case. */
export function guessFromVerb(sentence: string): Guess | undefined {
  // GitLab titles a merge request after its issue.
  const ofIssue = sentence.startsWith('resolve "') ? guessFromVerb(sentence.slice('resolve "'.length)) : undefined;
  if (ofIssue) return ofIssue;
  if (sentence.startsWith("optionally ")) return { kind: "feat", from: 'the word "optionally"' };
  const clause = sentence.replace(FILLER, "");
  const [, first = "", second] = /^([a-z'-]+)(?:[,:]? ([a-z]+)|(?![\w./(]))/.exec(clause) ?? [];
  for (const stem of stemsOf(first)) {
    const ofPhrase = kindOfVerb(`${stem}-${second}`);
    const kind = ofPhrase ?? kindOfVerb(stem);
    if (!kind) continue;
    const verb = `the verb "${ofPhrase ? `${first} ${second}` : first}"`;
    const refined = REFINEMENTS.find(([verbs, pattern]) => verbs.includes(kind) && pattern.test(clause))?.[2];
    return refined ? { kind: refined, from: `${verb} and the words after it` } : { kind, from: verb };
  }
  return undefined;
}

/** For a sentence with no known verb, given in lower case. */
export function guessFromSubject(sentence: string): Guess | undefined {
  if (/^\S+(?: \S+)? should(?:n't)? /.test(sentence)) return { kind: "fix", from: 'the word "should"' };
  if (NO_MORE_FAULT.test(sentence)) return { kind: "fix", from: 'the words "no longer"' };
  const isAboutDocs = ABOUT_DOCS.test(sentence) || /\bdocs? (?:improvements?|updates?|fix(?:es)?)\b/.test(sentence);
  return isAboutDocs ? { kind: "docs", from: "its summary, which is about documentation" } : undefined;
}

/** The words that this one may be a form of: `fixes`, `removed`, `dropping`, `clarified`. */
function stemsOf(word: string): string[] {
  const stem = word.replace(/(?:ing|e[ds]|s)$/, "");
  return stem === word ? [word] : [word, stem, `${stem}e`, stem.replace(/(.)\1$/, "$1"), stem.replace(/i$/, "y")];
}
