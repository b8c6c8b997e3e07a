import type { Settings, Style, TemplateSource } from "../config/settings";
import { parseRemoteUrl } from "../forge/origin";
import type { Person } from "../git/history";
import { contributorsOf } from "../history/contributors";
import type { Change, Release } from "../history/model";
import { releaseNotes } from "../history/release-notes";
import { splitPullRequest } from "../message/generated";
import { defined } from "../support/collections";
import type { Host } from "../support/host";
import { variablesForTemplates } from "../support/host";
import { withoutControls } from "../support/text";
import { asCount, asText, compileTemplate, type Filter, groupByFirstSeen, type Value } from "../tera";
import { withoutV } from "../version/version";
import { withoutCommentMarks } from "./escape";
import { indented } from "./prose";
import type { Renderer } from "./renderer";
import { TEMPLATE_FILTERS } from "./template-filters";
import { typeHeaders } from "./type-headers";
import { clockAt } from "./today";

const WIDEST_INDENT = 1000;

/** The view that jilu's templates expect: one rendering for the whole changelog. */
export function documentRenderer(settings: Settings, source: TemplateSource, host: Host): Renderer {
  const { style } = settings;
  const clock = clockAt(host.now, filtersOf(style));
  const options = {
    origin: source.origin,
    env: variablesForTemplates(host),
    ...clock.options,
  };
  const template = compileTemplate(source.text, options);
  return {
    isOneDocument: true,
    today: clock.spellings,
    needs: { annotations: true, origin: true },
    render({ releases, origin }) {
      const repository = parseRemoteUrl(settings.forges.repositoryUrl ?? "") ?? origin;
      const header = template.render({
        config: {
          github: repository?.forge === "github" ? { repo: `${repository.owner}/${repository.repo}` } : null,
          accept_types: settings.commits.acceptTypes ? [...settings.commits.acceptTypes.value] : null,
          type_headers: Object.fromEntries(typeHeaders(style)),
          scope_headers: Object.fromEntries(style.scopeHeaders),
          contributor_footers: [...style.contributorFooters],
          root_commit: settings.commits.rootCommit?.value ?? null,
          ignore_commits: settings.commits.ignoredIds.map(({ value }) => value),
        },
        unreleased: changeSetView(releases.find(({ version }) => version === undefined)?.changes ?? [], style),
        releases: releases.filter(({ version }) => version !== undefined).map((release) => releaseView(release, style)),
      });
      return { header, sections: [], footer: "" };
    },
    sectionsOf: ({ message }) => [typeHeaders(style).get(message.kind) ?? message.kind],
  };
}

function filtersOf(style: Style): Record<string, Filter> {
  const lookUp =
    (headers: ReadonlyMap<string, string>): Filter =>
    (value) =>
      headers.get(asText(value)) ?? value;
  return {
    ...TEMPLATE_FILTERS,
    group_by: groupByFirstSeen,
    typeheader: lookUp(typeHeaders(style)),
    scopeheader: lookUp(style.scopeHeaders),
    indent: (value, args) =>
      indented(asText(value).replace(/\n$/, "").split("\n"), " ".repeat(Math.min(asCount(args.n, "n"), WIDEST_INDENT))),
  };
}

/** The template lives in a comment of the file that it renders. */
function safe(text: string): string {
  return withoutCommentMarks(withoutControls(text));
}

function releaseView(release: Release, style: Style): Value {
  const { annotation } = release;
  const { subject: line, notes = "", yanked } = releaseNotes(release);
  const subject = line === undefined ? null : safe(line);
  const time = annotation?.tagger?.time ?? release.time!;
  return {
    version: withoutV(release.version!),
    subject,
    // The name that `subject` had up to jilu 0.4.
    title: subject,
    notes: annotation ? safe(notes) : null,
    date: new Date(time * 1000).toISOString().replace(".000", ""),
    yanked: yanked !== undefined,
    yank_reason: yanked === undefined ? null : safe(yanked),
    changeset: changeSetView(release.changes, style),
  };
}

function changeSetView(changes: readonly Change[], style: Style): Value {
  return {
    changes: changes.map(changeView),
    contributors: contributorsOf(changes, style.contributorFooters).map(personView),
  };
}

function changeView({ commit, message }: Change): Value {
  const squash = splitPullRequest(message.description);
  return defined({
    type: message.kind,
    scope: message.scope && safe(message.scope),
    description: safe(message.description),
    body: message.body && safe(message.body),
    breaking: message.breaking,
    commit: { id: commit.id, short_id: commit.id.slice(0, 7) },
    author: personView(commit.author),
    committer: personView(commit.committer),
    merge_commit_description: squash && { description: safe(squash.description), pr_number: squash.number },
  }) as Value;
}

function personView({ name, email }: Person): Value {
  return { name: safe(name), email: safe(email) };
}
