import { RELEASE_PLEASE_MANIFESTS, type VersionFile } from "../config/release-settings";
import type { Regex, RegexMatch } from "../regex";
import type { SourceFile } from "../support/read-file";
import type { VersionField } from "./ecosystem";
import { type Field, fieldAt, type Format, groupsIn, partOf, type Span, spanAt } from "./fields";
import { json, jsonc } from "./formats/json";
import { toml } from "./formats/toml";
import { pythonSpelling } from "./spelling";

const VERSION = /(?<![\d.])(\d+\.\d+\.\d+(?:-[\w.]*\w|(?:(?:a|b|rc|\.post|\.dev)\d+)+)?(?:\+[\w.-]*\w)?)/dg;
const NUMBER = /\b(\d+)\b/dg;
const NUMBER_MARKS = ["major", "minor", "patch"];
const MARK = /x-release-please-(start-)?(version|major|minor|patch|end)/;

export function releasePleaseFields(folder: string): VersionField[] {
  return RELEASE_PLEASE_MANIFESTS.map((file) => ({
    ...fieldAt(json, file, folder || "."),
    spell: (version) => version,
  }));
}

/** The places that a configuration means in one file. */
export async function fieldsOf(entry: VersionFile, file: string): Promise<VersionField[]> {
  const isPython = /\.pyi?$|(?:^|\/)(?:setup\.cfg|pyproject\.toml|uv\.lock)$/.test(file);
  const spell: VersionField["spell"] = (version) => (isPython && pythonSpelling(version)) || version;
  switch (entry.kind) {
    case "pattern":
      return [
        {
          file,
          find: ({ text }) => entry.pattern.matches(text).flatMap((match) => groupOf(entry.pattern, match, text)),
          spell,
        },
      ];
    case "key":
      return [{ ...partOf(fieldAt(await formatNamed(entry.format), file, ...entry.keys), VERSION), spell }];
    case "xml": {
      const { textsOnPath } = await import("./formats/xpath");
      return [{ ...partOf({ file, find: (source) => textsOnPath(source, entry.steps) }, VERSION), spell }];
    }
    case "marks":
      return [
        { ...marked(file, "version", VERSION), spell },
        ...NUMBER_MARKS.map((mark, index) => ({
          ...marked(file, mark, NUMBER),
          spell: (version: string) => version.match(/\d+/g)?.[index],
        })),
      ];
    case "unsupported":
      return [];
  }
}

async function formatNamed(name: "json" | "yaml" | "toml"): Promise<Format> {
  return name === "yaml" ? (await import("./formats/yaml")).yaml : { json: jsonc, toml }[name];
}

/** A match gives its group's text but not its place. Where that text occurs twice, changing each tells which it is. */
function groupOf(pattern: Regex, { start, end, text: matched, groups }: RegexMatch, text: string): Span[] {
  const value = groups[1]?.trim();
  if (!value) return [];
  const places: number[] = [];
  for (let at = matched.indexOf(value); at >= 0; at = matched.indexOf(value, at + 1)) places.push(start + at);
  const changed = value.replace(/\d/, (digit) => (digit === "1" ? "2" : "1"));
  const isGroupAt = (at: number): boolean => {
    const trial = text.slice(start, at) + changed + text.slice(at + value.length, end);
    return pattern.matches(trial, 1)[0]?.groups[1]?.trim() === changed;
  };
  return [spanAt(places.find(isGroupAt) ?? places[0]!, value)];
}

/** The first value on each line that carries the mark, or that stands between its `start-` form and the end mark. */
function marked(file: string, mark: string, value: RegExp): Field {
  const find = ({ text }: SourceFile): Span[] => {
    const spans: Span[] = [];
    let block: string | undefined;
    for (const line of groupsIn(spanAt(0, text), /(.+)/dg)) {
      const [, opensBlock, own] = MARK.exec(line.value) ?? [];
      if (opensBlock || own === "end") block = opensBlock && own;
      else if ((own ?? block) === mark) spans.push(...groupsIn(line, value).slice(0, 1));
    }
    return spans;
  };
  return { file, find };
}
