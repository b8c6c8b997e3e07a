import { RELEASE_PLEASE_MANIFESTS } from "../../config/release-settings";
import type { Edits } from "../../manifest/edits";
import { type Rewrite, spanAt } from "../../manifest/fields";
import { json } from "../../manifest/formats/json";
import type { ReleasePlan } from "./model";

/** Adds the packages that release-please's manifest does not have yet. */
export function newlyNoted({ releases, isThrowaway }: ReleasePlan): Edits {
  const own = isThrowaway ? [] : releases.filter(({ pkg }) => pkg.rules?.isNoted);
  const find: Rewrite["find"] = (source) => {
    const added = own.filter(({ pkg }) => json.find(source, [pkg.path || "."]).length === 0);
    const end = source.text.slice(0, Math.max(0, source.text.lastIndexOf("}"))).trimEnd().length;
    const isEmpty = source.text[end - 1] === "{";
    const space = isEmpty ? " " : /\{(\s*)/.exec(source.text)?.[1];
    const entries = added.map(({ pkg, version }) => `${space}${JSON.stringify(pkg.path || ".")}: "${version}"`);
    return entries.length === 0 || end === 0
      ? []
      : [{ ...spanAt(end, ""), value: (isEmpty ? "" : ",") + entries.join(",") }];
  };
  return { rewrites: own.length > 0 ? RELEASE_PLEASE_MANIFESTS.map((file) => ({ file, find })) : [], warnings: [] };
}
