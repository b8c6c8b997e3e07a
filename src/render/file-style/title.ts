import { encodePath } from "../../forge/origin";
import type { Release } from "../../history/model";
import { isoDate } from "../../support/text";
import { parseVersion } from "../../version/version";
import { escapeName } from "../escape";
import type { Links } from "../links";
import type { FileStyle, TitleStyle } from "./model";
import { dateValues, fill, lacksValue, type Values } from "./pattern";

/** The version in a tag or a title, without `v` or a package's name. A name with no version stays whole. */
export function versionIn(name: string): string {
  return name.slice(parseVersion(name)?.prefix.length);
}

export function isPatchRelease(name: string): boolean {
  return (parseVersion(name)?.numbers[2] ?? 0) > 0;
}

/** The title with the lines that belong to it, and no line end. */
export function titleText(release: Release, file: FileStyle, links: Links | undefined): string {
  const { version } = release;
  const { title: style, writer } = file;
  if (version === undefined) return underlined(style.unreleased, file);
  const name = versionIn(version);
  const values = {
    ...valuesOf(release, version, style, links),
    version: writer && /^\d[\w.+-]*$/.test(name) ? name : (writer?.text ?? escapeName)(name),
  };
  const title = underlined(fill(isPatchRelease(version) ? style.patch : style.minor, values, writer), file);
  const [above, below] = [style.above, style.below].map((line) =>
    line === undefined || lacksValue(line, values) ? [] : [fill(line, values, writer)],
  );
  return [...above!, title, ...below!].join("\n");
}

/** What a title such as `[1.2.0]` needs at the end of the file. */
export function titleDefinition(release: Release, style: FileStyle, links: Links | undefined): string {
  const label = /^[^[\n]*(\[[^\]\n]+\])(?!\()/m.exec(titleText(release, style, links))?.[1];
  return links && label && !style.writer ? `${label}: ${links.release(release)}\n` : "";
}

function valuesOf(release: Release, tag: string, style: TitleStyle, links: Links | undefined): Values {
  const { previous, time } = release;
  return {
    tag: encodePath(tag),
    previous: previous && encodePath(previous.version),
    date: time === undefined ? undefined : fill(style.date, dateValues(isoDate(time))),
    releaseUrl: links?.release(release),
  };
}

function underlined(title: string, { title: { underline }, writer }: FileStyle): string {
  if (!underline) return title;
  const row = underline.sign.repeat(Math.max(3, underline.length ?? title.length));
  const lines = [...(underline.isAboveToo ? [row] : []), title, row].join("\n");
  return writer?.heading?.(lines) ?? lines;
}
