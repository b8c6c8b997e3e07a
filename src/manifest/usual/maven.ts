import { posix } from "node:path";
import type { SourceFile } from "../../support/read-file";
import type { Ecosystem, Manifest } from "../ecosystem";
import type { Field } from "../fields";
import type { ManifestFiles } from "../files";
import { isOutside } from "../folders";
import type * as Xml from "../formats/xml";
import { asTagged, filesNamed, findVersion, firstVersion, isLiteral, saying } from "./place";

/** The modules of a build are released together, so they repeat the version and are no packages of their own. */
export const maven: Ecosystem = { read };

async function read(files: ManifestFiles, folder: string): Promise<Manifest | undefined> {
  const [file] = filesNamed(files, folder, /^pom\.xml$/);
  const source = file === undefined ? undefined : await files.read(file);
  if (file === undefined || !source) return undefined;
  const xml = await import("../formats/xml");
  const at = (...path: readonly string[]): Field => ({
    file,
    find: (state) => xml.textsAt(state.text, xml.rootElement(state), ...path),
  });
  // `${revision}`, or the `${revision}${changelist}` of Maven's guide to versions for CI.
  const written = at("version").find(source)[0]?.value ?? "";
  const property = /^\$\{([\w.-]+)\}/.exec(written)?.[1];
  const fields =
    property === undefined
      ? [at("version")]
      : [
          firstVersion(posix.join(folder, ".mvn/maven.config"), new RegExp(String.raw`-D${property}=(\S+)`)),
          at("properties", property),
        ];
  const found = await findVersion(files, fields);
  if (!found || !isLiteral(found.version)) return undefined;
  const poms = await reactor(files, file, xml);
  const own = new Set([...poms.values()].map((pom) => coordinatesOf(pom, xml.rootElement(pom), xml)));
  return {
    ecosystem: maven,
    file,
    folder,
    name: at("artifactId").find(source)[0]?.value,
    version: found.version,
    versionField: { ...found.field, spell: asTagged },
    isPrivate: false,
    copies: [...poms].flatMap(([path, pom]) => saying(found.version, ownVersions(path, own, xml), pom)),
    tagFields: [...poms.keys()].map((path) => ({ ...at("scm", "tag"), file: path })),
  };
}

/** A build's files: the top one, and those of the modules of all its profiles. */
async function reactor(files: ManifestFiles, top: string, xml: typeof Xml): Promise<Map<string, SourceFile>> {
  const [paths, poms] = [new Set([top]), new Map<string, SourceFile>()];
  for (const path of paths) {
    const pom = isOutside(path) ? undefined : await files.read(path);
    if (!pom) continue;
    poms.set(path, pom);
    const root = xml.rootElement(pom);
    const lists = [root, ...xml.childrenOf(root, "profiles", "profile")];
    const modules = lists.flatMap((list) =>
      ["module", "subproject"].flatMap((word) => xml.textsAt(pom.text, list, `${word}s`, word)),
    );
    for (const { value } of modules)
      paths.add(posix.join(posix.dirname(path), value, value.endsWith(".xml") ? "" : "pom.xml"));
  }
  return poms;
}

/** A project, a parent, a dependency and a plugin all name an artifact alike. */
function coordinatesOf(pom: SourceFile, element: Xml.XmlElement, xml: typeof Xml): string {
  const text = (from: Xml.XmlElement, ...path: readonly string[]): string | undefined =>
    xml.textsAt(pom.text, from, ...path)[0]?.value;
  const root = xml.rootElement(pom);
  const written = text(element, "groupId");
  const isInherited =
    element === root ? written === undefined : /^\$\{project\.(?:parent\.)?groupId\}$/.test(written ?? "");
  const group = isInherited ? (text(root, "groupId") ?? text(root, "parent", "groupId")) : written;
  return `${group}:${text(element, "artifactId")}`;
}

function ownVersions(file: string, own: ReadonlySet<string>, xml: typeof Xml): Field {
  const find: Field["find"] = (pom) => {
    const root = xml.rootElement(pom);
    // A plugin may be told of an older version of ours, to compare this one with.
    return [root, ...xml.descendantsOf(root, "configuration")].flatMap((element) => {
      const versions = xml.textsAt(pom.text, element, "version");
      return versions.length > 0 && own.has(coordinatesOf(pom, element, xml)) ? versions : [];
    });
  };
  return { file, find };
}
