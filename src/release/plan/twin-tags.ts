import type { Snapshot } from "../snapshot";
import type { ReleasePlan } from "./model";
import { taggedVersion } from "./new-tag";
import { isPlainTag, recentTags } from "./workspace";

type Respelling = (version: string) => string;

const RESPELLINGS: readonly Respelling[] = ["v", ""].flatMap((prefix) =>
  [".", "_"].map((separator) => (version: string) => prefix + version.replaceAll(".", separator)),
);

/** Where the last two releases were each tagged twice, such as `1.4.0` and `v1.4.0`, so is this one. */
export function withTwinTags(plan: ReleasePlan, { settings, tags, packages }: Snapshot): ReleasePlan {
  if (settings.release?.follow === false) return plan;
  const targetOf = new Map(tags.map(({ name, target }) => [name, target]));
  const releases = plan.releases.map((release) => {
    const state = isPlainTag(release.tag) ? packages.find(({ pkg }) => pkg === release.pkg) : undefined;
    const byVersion = new Map(state && recentTags(state, 4).map((name) => [taggedVersion(name).version, name]));
    const last = [...byVersion].slice(0, 2);
    const isUsual = (respell: Respelling): boolean =>
      last.length === 2 && last.every(([version, name]) => targetOf.get(respell(version)) === targetOf.get(name));
    const names = RESPELLINGS.filter(isUsual).map((respell) => respell(release.version));
    const twins = names.includes(release.tag)
      ? names.filter((name) => name !== release.tag && !targetOf.has(name))
      : [];
    return twins.length > 0 ? { ...release, twinTags: [...new Set(twins)] } : release;
  });
  return { ...plan, releases };
}
