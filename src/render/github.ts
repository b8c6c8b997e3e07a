import type { Settings, Style } from "../config/settings";
import { ADAPTERS } from "../forge/adapters";
import { accountInAddress } from "../forge/message";
import type { ForgeFacts } from "../forge/model";
import { namesForge, siteOf } from "../forge/site";
import type { RawCommit } from "../git/history";
import type { Change, Changelog, Release } from "../history/model";
import { splitPullRequest } from "../message/generated";
import { NONE } from "../message/model";
import { breakingNotes } from "../message/parse";
import { changesIn, foldDependencyUpdates, type FoldedChange, withBotsLast } from "./dependency-updates";
import { attribute, type Attribution, type Item, oneLine, type PullRequest } from "./github-entries";
import { groupingOf, type GroupTable } from "./groups";
import { linked, type Links, linksOf } from "./links";
import * as markdown from "./markdown";
import { proseWithoutMentions, withoutMentions } from "./mentions";
import type { Palette } from "./palette";
import type { RenderedSection, Renderer } from "./renderer";

const GROUPS: GroupTable["groups"] = {
  Features: ["feat", "feature", "add", "added"],
  Fixes: ["fix", "fixed", "bugfix", "hotfix", "security"],
  Performance: ["perf"],
  Documentation: ["docs", "doc"],
};

const HANDLE = /^\w[\w.-]*(?:\[bot\])?$/;

interface Page {
  readonly style: Style;
  readonly links: Links | undefined;
  readonly facts: ForgeFacts | undefined;
}

export function githubRenderer({ style, grammar, forges, commits }: Settings): Renderer {
  const table = { breaking: "Breaking changes", groups: GROUPS, other: "Other changes", isOwnHeading: () => false };
  const { titleOf, arrange } = groupingOf(table, style);
  const renderRelease = (release: Release, attribution: Attribution, page: Page, palette: Palette): RenderedSection => {
    const { links } = page;
    const notes = markdown.shownNotes(release, style);
    const byCommit = new Map(attribution.items.map((item) => [item.change.commit, item]));
    const itemOf = ({ commit }: Change): Item => byCommit.get(commit)!;
    const listed = attribution.items.map(({ change }) => change);
    const entries = withBotsLast(foldDependencyUpdates(listed, commits.oldestFirst));
    const groups = arrange(entries, (change) => change).map(([title, changes]) => ({
      title,
      entries: changes.map((change) => ({ changes: changesIn(change), text: itemText(change, itemOf, page) })),
    }));
    groups.push({
      title: "New contributors",
      entries: newcomers(release, attribution, page).map((text) => ({ changes: [], text })),
    });
    const comparison = links ? `\n**Full changelog:** <${links.release(release)}>\n` : "";
    const heading = markdown.linkedHeading(markdown.headingText(release, release.time, notes), release, style, links);
    const section = markdown.section(heading, notes, groups, links, palette);
    return { ...section, release, text: section.text + comparison };
  };
  const attributions = new WeakMap<Release, Attribution>();
  const attributionOf = (release: Release, changelog: Changelog): Attribution => {
    if (!attributions.has(release)) attributions.set(release, attribute(release, factsOf(changelog), grammar));
    return attributions.get(release)!;
  };
  const factsOf = ({ origin, forgeFacts }: Changelog): ForgeFacts | undefined =>
    forgeFacts?.find(({ forge }) => forge === siteOf(forges, origin)?.forge);
  return {
    needs: { annotations: true, origin: true, forge: namesForge(forges) ? "newcomers" : undefined },
    render(changelog, palette) {
      const page = { style, links: linksOf(siteOf(forges, changelog.origin)), facts: factsOf(changelog) };
      const sections = changelog.releases.flatMap((release) => {
        const attribution = attributionOf(release, changelog);
        const isShown = attribution.items.length > 0 || markdown.isWorthShowing(release);
        const ownPage = { ...page, links: markdown.releaseLinks(release, page.links) };
        return isShown ? renderRelease(release, attribution, ownPage, palette) : [];
      });
      const shown = sections.map(({ release }) => release);
      return { header: "# Release notes\n", sections, footer: markdown.linkDefinitions(shown, style, page.links) };
    },
    changesOf: (release, changelog) => attributionOf(release, changelog).items.map(({ change }) => change),
    sectionsOf: (change) => [titleOf(change)],
  };
}

function itemText(change: FoldedChange, itemOf: (change: Change) => Item, page: Page): string {
  const { commit, message, earlier = NONE } = change;
  const { work, pullRequest } = itemOf(change);
  const { style, links, facts } = page;
  const squash = splitPullRequest(message.description);
  const description = squash && squash.number === pullRequest?.number ? squash.description : message.description;
  const api = facts && ADAPTERS[facts.forge].api;
  const opener =
    work === commit && !api?.prefersPullAuthor ? undefined : facts?.commits.get(commit.id)?.pullRequest?.author;
  const author =
    opener === undefined ? work && authorOf(work, facts) : credit(oneLine(opener), api!.accountsOf.includes("pulls"));
  const sources = [change, ...earlier].map((each) => sourceOf(each.commit, itemOf(each).pullRequest, page));
  const source = pullRequest || markdown.showsHash(commit, style) ? ` in ${sources.join(", ")}` : "";
  const summary = withoutMentions(markdown.summaryText(change, description, style, links));
  const text = `${summary}${author ? ` by ${author}` : ""}${source}`;
  const notes = message.breaking && !style.short ? breakingNotes(message).join("\n\n") : "";
  return markdown.listItem({ text, references: "" }, notes === "" ? NONE : [proseWithoutMentions(notes)]);
}

/** Only a forge can tell: a clone may be shallow or filtered, and one person may have many addresses. */
function newcomers({ commits }: Release, { pullRequestOf }: Attribution, page: Page): string[] {
  const { facts } = page;
  if (!facts) return [];
  return commits
    .filter(({ id }) => {
      const username = facts.commits.get(id)?.username;
      return username !== undefined && facts.firstCommits.get(username) === id;
    })
    .map((commit) => ({ commit, author: authorOf(commit, facts) }))
    .filter(({ author }) => !author.endsWith("\\[bot\\]"))
    .map(
      ({ commit, author }) =>
        `- ${author} made their first contribution in ${sourceOf(commit, pullRequestOf(commit), page)}\n`,
    );
}

/** Some forges give a commit's author by name, not by account. */
function authorOf({ id, author }: RawCommit, facts: ForgeFacts | undefined): string {
  const hasAccounts = facts && ADAPTERS[facts.forge].api.accountsOf.includes("commits");
  const username = hasAccounts ? facts.commits.get(id)?.username : undefined;
  const account = username && oneLine(username);
  const handle = account ?? accountInAddress(author.email);
  return credit(handle ?? author.name, handle !== undefined);
}

function credit(name: string, isAccount: boolean): string {
  if (isAccount && HANDLE.test(name)) return `@${markdown.inline(name, undefined)}`;
  // A name is no mention, whatever it looks like.
  return markdown.inline(name.includes("@") ? name.replaceAll("@", "@\u200b") : name, undefined);
}

function sourceOf(commit: RawCommit, pullRequest: PullRequest | undefined, { links }: Page): string {
  if (!pullRequest) return markdown.commitLink(commit, links);
  const { number, isMergeRequest } = pullRequest;
  if (isMergeRequest) return linked(`!${number}`, links?.mergeRequest(number));
  return linked(`#${number}`, links?.pullRequest(number));
}
