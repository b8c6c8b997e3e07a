import { remembering } from "../../support/lazily";
import type { Message } from "../model";
import { isUpkeep, type Kind } from "./kinds";

type FileKind = readonly [kind: Kind, what: string, paths: RegExp];

/** The files that are not the product. The first pattern that fits a path decides. */
const FILE_KINDS: readonly FileKind[] = [
  [
    "ci",
    "CI files",
    /^(?:\.(?:github|gitlab|gitea|forgejo|circleci|buildkite|woodpecker|azure-pipelines)|\.?ci)\/|^\.?(?:gitlab-ci|travis|appveyor|cirrus|drone|woodpecker|azure-pipelines|bitbucket-pipelines|codecov)\.ya?ml$|^Jenkinsfile$/,
  ],
  [
    "chore",
    "changelogs",
    /(?:^|\/)(?:(?:change_?log|changes|history|news|release[-_]?notes)(?:\.(?:md|rst|txt|adoc|rdoc))?$|(?:\.changeset|changelog\.d|newsfragments)\/|(?:changelog|changes|news)\/\d+\.[a-z]+(?:\.\w+)?$)/i,
  ],
  [
    "test",
    "tests",
    /(?:^|\/)(?:tests?|__tests__|__snapshots__|__mocks__|test-d|testdata|testsuite|fixtures|e2e|benches|benchmarks?|fuzz)\/|^(?:src\/it|spec)\/(?!.*\.md$)|[._-](?:test|tests|spec|test-d)\.\w+$|(?:^|\/)(?:test_\w+\.\w+|conftest\.py)$|^(?:tests?|benchmark)\.\w+$|(?:^|[/.]|Unit|Integration)Tests\/|^t\/.*\.t$/,
  ],
  [
    "chore",
    "the settings of development tools",
    /(?:^|\/)(?:\.(?:git(?:ignore|attributes|-blame-ignore-revs)|editorconfig|mailmap|npmrc|nvmrc|flake8|coveragerc|(?:eslint|prettier|pre-commit|rubocop|golangci|clang-|markdownlint|readthedocs|rustfmt|nyc|renovate)[\w.-]*)|(?:eslint|prettier|jest|vitest)\.config\.\w+|renovate\.json5?|(?:rustfmt|clippy|deny)\.toml|\.?pylintrc|\.codespellrc|\.python-version|\.tool-versions|\.all-contributorsrc|\.?codecov\.ya?ml|mypy\.ini|pytest\.ini|\.?ruff\.toml|tox\.ini|noxfile\.py|CODEOWNERS|(?:AUTHORS|CONTRIBUTORS|AGENTS|CLAUDE)(?:\.\w+)?|[\w-]*requirements[-_/](?:dev|tests?|docs?)[\w.-]*|(?:dev|test)-requirements\.txt)$|^\.(?:vscode|idea|devcontainer|husky)\//,
  ],
  [
    "docs",
    "documentation",
    /^(?:docs?|docs_src|documentation|man|website|_?examples?)\/|\/(?:docs|examples)\/|\.(?:md|mdx|markdown|rst|adoc|asciidoc|rdoc)$|(?:^|\/)(?:(?:readme|licen[cs]e|copying)(?:-\w+)?(?:\.txt)?|mkdocs\.ya?ml|doc\.go)$/i,
  ],
];

/** They can make news, such as support for a platform, but mostly hold the settings of tools. */
const BUILD_FILE =
  /(?:^|\/)(?:package\.json|Cargo\.toml|pyproject\.toml|setup\.(?:cfg|py)|MANIFEST\.in|go\.mod|pom\.xml|composer\.json|(?:build|settings)\.gradle(?:\.kts)?|gradle\.properties|Gemfile|Rakefile|Makefile|justfile|[\w-]*requirements[\w-]*\.(?:txt|in)|tsconfig[\w.-]*\.json|package-lock\.json|go\.sum|pnpm-lock\.yaml|[\w.-]+\.(?:lock|gemspec))$|^(?:scripts?|requirements|hack|gradle|\.mvn)\//;
const TOOLING =
  /\b(?:tests?|testing|ci|workflows?|lint\w*|coverage|formatter|pre-commit|dev(?:elopment)?|tox|pytest|mypy|ruff|flake8|black|eslint|prettier|jest|mocha|xo|ava|clippy|rubocop|mkdocs\S*|sphinx)\b/i;

/** What a commit changes. */
export interface Touched {
  /** How many of its files are the product's own. */
  readonly sources: number;
  readonly hasBuildFiles: boolean;
  readonly others: readonly FileKind[];
}

/** The same files change again and again. */
const roleOf = remembering(
  (path: string) =>
    FILE_KINDS.find(([, , pattern]) => pattern.test(path)) ?? (BUILD_FILE.test(path) ? "build" : "source"),
  50_000,
);

export function touchedBy(paths: readonly string[]): Touched {
  const roles = paths.map(roleOf);
  return {
    sources: roles.filter((role) => role === "source").length,
    hasBuildFiles: roles.includes("build"),
    others: [...new Set(roles)].filter((role) => typeof role !== "string"),
  };
}

export function touches({ others }: Touched, what: FileKind[1]): boolean {
  return others.some(([, name]) => name === what);
}

/** A change to no file of the product is upkeep or documentation, whatever its verb says. */
export function guessFromPaths(message: Message, { sources, hasBuildFiles, others: found }: Touched): Message {
  if (sources > 0 || (found.length === 0 && !hasBuildFiles)) return message;
  const kinds = found.map(([kind]) => kind);
  const hasDocs = kinds.includes("docs");
  if (isUpkeep(message.kind) && (hasBuildFiles || !hasDocs)) return message;
  const names = [...found.map(([, name]) => name), ...(hasBuildFiles ? ["build files"] : [])];
  const guessed = (kind: Kind): Message => ({
    ...message,
    kind,
    guess: `its files, which are only ${names.join(" and ")}`,
  });
  // Support for a platform may begin or end only in the test matrix, and in the manual or the changelog.
  const isAnnounced = kinds.includes("ci") && (hasDocs || names.includes("changelogs"));
  if (isAnnounced && /^\S+ support for\b/.test(message.description)) return message;
  const isAboutTools = TOOLING.test(message.description);
  if (hasBuildFiles) return isAboutTools && !/\bsupport\b/i.test(message.description) ? guessed("chore") : message;
  if (!hasDocs) return guessed(kinds[0]!);
  // Some things are deprecated in the manual alone.
  if (message.kind === "deprecate") return message;
  // The tools that build the documentation are no news to its readers.
  return guessed(message.kind === "deps" || (isAboutTools && kinds.includes("ci")) ? "chore" : "docs");
}
