import type { ReleaseTemplateLayout, Settings, TemplateSource } from "../config/settings";
import { FORGES } from "../forge/adapters";
import type { Changelog } from "../history/model";
import { rewrite } from "../regex/rewrite";
import { UserError } from "../support/errors";
import type { Host } from "../support/host";
import { variablesForTemplates } from "../support/host";
import { compileTemplate, member, type Template } from "../tera";
import type { ValueRecord } from "../tera/value";
import { contextNeeds, releaseContexts, sharedContext } from "./context";
import { NO_COLORS } from "./palette";
import type { Rendered, Renderer } from "./renderer";
import { TEMPLATE_FILTERS } from "./template-filters";
import { type Clock, clockAt } from "./today";

const DAYS_PASSED = "days_passed_since_last_release";

/** The view that git-cliff's and release-plz's templates expect: one rendering for each release. */
export async function releaseRenderer(
  settings: Settings,
  layout: ReleaseTemplateLayout,
  host: Host,
): Promise<Renderer> {
  const { stripsHeader, stripsFooter, runsCommands } = settings.output;
  const clock = clockAt(host.now, TEMPLATE_FILTERS);
  const compile = (source: TemplateSource): Template => compilePlaced(source, layout.trim, host, clock);
  const header = layout.header && !stripsHeader ? compile(layout.header) : undefined;
  const body = compile(layout.body);
  const footer = layout.footer && !stripsFooter ? compile(layout.footer) : undefined;
  const frame = [header ?? [], footer ?? []].flat();
  const wants = wantsOf([body, ...frame]);
  const format = layout.formatsMarkdown ? (await import("./format-markdown")).formatPieces : undefined;
  const marker = header?.paths.size && layout.headerMarker ? `${layout.headerMarker}\n` : "";
  const framesReleases = frame.some(({ names }) => names.has("releases") || names.has("__tera_context"));
  const renderer: Renderer = {
    today: clock.spellings,
    needs: contextNeeds(wants),
    render(changelog) {
      const shared = sharedContext(changelog, settings);
      const shown = releaseContexts(changelog, settings, host.now, wants);
      const open = wants(DAYS_PASSED) ? shown.find(({ release }) => !release.tag) : undefined;
      const days = open && member(member(open.view(), "statistics"), DAYS_PASSED);
      if (typeof days === "number") clock.spellings.add(String(days));
      const releases = framesReleases ? shown.map(({ view }) => view()) : undefined;
      const fill = (template: Template, context: ValueRecord): string =>
        rewrite(template.render({ ...shared, ...context }), layout.postprocessors, runsCommands ? host : undefined);
      // release-plz renders one release at a time, so its header sees that release's package and links.
      const around = { ...(layout.view === "release-plz" && shown[0]?.view()), releases };
      const rendered: Rendered = {
        header: header ? `${fill(header, around)}\n${marker}` : "",
        sections: shown.map(({ release, view }, index) => ({ release, text: fill(body, releases?.[index] ?? view()) })),
        footer: footer ? `${fill(footer, around)}\n` : "",
      };
      return format?.(rendered) ?? rendered;
    },
    sectionsOf: ({ group, message }) => [(group ?? message.kind).replace(/<!--.*?-->/g, "").trim()],
  };
  if (layout.view !== "release-plz") return renderer;
  return { ...renderer, renderForFile: (changelog) => renderWithUnreleased(renderer, changelog, host.now) };
}

/** release-plz's templates know only releases, so the unreleased changes pass through them as one, and get a plain title. */
function renderWithUnreleased(renderer: Renderer, changelog: Changelog, now: number): Rendered {
  const [newest, ...older] = changelog.releases;
  if (!newest || newest.version !== undefined) return renderer.render(changelog, NO_COLORS);
  const named = { ...newest, version: "Unreleased", time: now };
  const rendered = renderer.render({ ...changelog, releases: [named, ...older] }, NO_COLORS);
  const sections = rendered.sections.map(({ release, text }) =>
    release.tag
      ? { release, text }
      : { release: newest, text: text.replace(/^(#+) .*Unreleased.*/m, "$1 [Unreleased]") },
  );
  return { ...rendered, sections };
}

/** Whether the templates can read a field. `previous.commits` and `release.message` tell those from their namesakes. */
function wantsOf(templates: readonly Template[]): (name: string) => boolean {
  const names = new Set(templates.flatMap((template) => [...template.names]));
  const paths = templates.flatMap((template) => [...template.paths]);
  const dumps = names.has("__tera_context") || names.has("json_encode");
  const isLoopedOver = (name: string): boolean => paths.some((path) => path.endsWith(`.${name}`));
  const special: Readonly<Record<string, boolean>> = {
    "previous.commits": paths.some((path) => /\bprevious(?:$|\.commits|\[)/.test(path)) || names.has("attribute"),
    "release.message":
      paths.includes("message") || (names.has("message") && (names.has("releases") || names.has("previous"))),
    additions: names.has("additions") || isLoopedOver("statistics"),
    username: names.has("username") || isLoopedOver("remote"),
    contributors: names.has("contributors") || FORGES.some((forge) => paths.includes(forge)),
    is_first_time: names.has("is_first_time") || (dumps && names.has("contributors")),
  };
  // Dumping a commit does not ask a forge: only naming what it tells does.
  const isRemote = (name: string): boolean => /^(?:pr_|username|contributors|is_first_time)/.test(name);
  return (name) => (dumps && !isRemote(name)) || (special[name] ?? names.has(name));
}

/** Errors name the place in the file, although escapes and trimming have moved the template's text. */
function compilePlaced({ text, origin, locate }: TemplateSource, trims: boolean, host: Host, clock: Clock): Template {
  const lines = trims ? text.replace(/\r?\n$/, "").split("\n") : undefined;
  const source = lines?.map((line) => line.trim()).join("\n") ?? text;
  const placing = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UserError) || !locate) throw error;
      const { line = 1, column = 1 } = error.at ?? {};
      const before = source.split("\n").slice(0, line);
      before.push(before.pop()!.slice(0, column - 1));
      const at = locate(before.join("").match(/\S/gu)?.length ?? 0);
      throw new UserError(error.message, { at, hint: error.hint });
    }
  };
  const options = {
    origin: { file: origin.file },
    env: variablesForTemplates(host),
    ...clock.options,
  };
  const template = placing(() => compileTemplate(source, options));
  return { ...template, render: (context) => placing(() => template.render(context)) };
}
