import { compileShellGlob } from "../regex/shell-glob";

/** The packages that a list of names and globs means. */
export function matching<Pkg extends { readonly name: string }>(
  packages: readonly Pkg[],
  patterns: readonly string[],
): Pkg[] {
  const found = new Set(patterns.every((pattern) => pattern.startsWith("!")) && patterns.length > 0 ? packages : []);
  for (const pattern of patterns.filter(Boolean)) {
    const glob = pattern.replace(/^!(?=.)/, "");
    const isMatch = compileShellGlob(glob);
    for (const pkg of packages.filter(({ name }) => name === glob || isMatch(name))) {
      if (glob === pattern) found.add(pkg);
      else found.delete(pkg);
    }
  }
  return [...found];
}
