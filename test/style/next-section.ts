import { parseDocument } from "../../src/changelog/document";
import { readFileStyle } from "../../src/changelog/style";
import { DEFAULT_GRAMMAR } from "../../src/message/model";
import { parseMessage } from "../../src/message/parse";
import { renderInStyle } from "../../src/render/file-style";

export const SITE = "https://github.com/acme/shop";
const ORIGIN = { url: SITE, forge: "github", owner: "acme", repo: "shop" } as const;
const JUNE_FIRST = Date.parse("2024-06-01T12:00:00Z") / 1000;

/** Texts are written with `~` for the repository's address, and `aaaaaa1…` for a whole commit id. */
const spelledOut = (text: string) =>
  text.replaceAll("(~", `(${SITE}`).replaceAll(" ~/", ` ${SITE}/`).replaceAll("…", "0".repeat(33));
const shortened = (text: string) => text.replaceAll(SITE, "~").replaceAll("0".repeat(33), "…");

export const styleOf = (file: string, name = "CHANGELOG.md") => readFileStyle(parseDocument(name, spelledOut(file)))!;

/** The section that follows in a file, for messages from the oldest. Their ids are aaaaaa1, aaaaaa2 and so on. */
export function nextSection(
  file: string,
  messages: string[],
  { tag = "v1.1.0", previous = "v1.0.0", hasOrigin = true, name = "CHANGELOG.md" } = {},
) {
  const changes = messages
    .map((text, index) => {
      const author = { name: "Author", email: "author@example.com", time: index };
      const commit = {
        id: `aaaaaa${index + 1}`.padEnd(40, "0"),
        parents: [],
        author,
        committer: author,
        message: text,
      };
      return { commit, text, message: parseMessage(text, { ...DEFAULT_GRAMMAR, listsPlain: true })! };
    })
    .reverse();
  const release = {
    version: tag,
    tag: undefined,
    commitId: undefined,
    time: JUNE_FIRST,
    annotation: undefined,
    previous: { version: previous, commitId: "", time: 0 },
    commits: changes.map(({ commit }) => commit),
    changes,
    omissions: [],
  };
  const changelog = { releases: [release], package: undefined, origin: hasOrigin ? ORIGIN : undefined };
  return shortened(renderInStyle(changelog, styleOf(file, name)).sections[0]!.text);
}
