import { mainManifest, type Manifest } from "../../manifest";

/** A package's folder, with the manifests in it. */
export interface Member {
  readonly path: string;
  readonly manifests: readonly Manifest[];
}

/** Those of the others that a member needs in order to be installed. What only its tests need may lead in a circle. */
export function needsOf<Each extends Member>(member: Each, all: readonly Each[]): Each[] {
  const isNeeded = (other: Each): boolean =>
    member.manifests.some(({ ecosystem, dependencies = [] }) =>
      dependencies.some(({ kind, name, folder }) => {
        const isNamed = (each: Manifest): boolean => each.ecosystem === ecosystem && (each.id ?? each.name) === name;
        return kind !== "development" && (folder === undefined ? other.manifests.some(isNamed) : folder === other.path);
      }),
    );
  return all.filter((other) => other !== member && isNeeded(other));
}

export function isPrivate({ manifests }: Member): boolean {
  return mainManifest(manifests)?.isPrivate ?? false;
}

/** Each after those that it needs, and otherwise as they are. A circle is broken where it is entered. */
export function dependenciesFirst<Each extends Member>(members: readonly Each[]): Each[] {
  const [entered, sorted] = [new Set<Each>(), [] as Each[]];
  const visit = (member: Each): void => {
    if (entered.has(member)) return;
    entered.add(member);
    needsOf(member, members).forEach(visit);
    sorted.push(member);
  };
  members.forEach(visit);
  return sorted;
}
