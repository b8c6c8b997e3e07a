import * as assert from "uvu/assert";

/** The list lines under a release's heading, in any built-in layout, without their bullets and commit ids. */
export function entriesOf(changelog: string, release: string) {
  const sections = changelog.split(/^(?=# \S+ \(|## \[)/m);
  const section = sections.find((text) => text.startsWith(`# ${release} (`) || text.startsWith(`## [${release}]`));
  assert.ok(section, `no release ${release} in:\n${changelog}`);
  return [...section.matchAll(/^- (.*?)(?: \([0-9a-f]{7}\))?$/gm)].map((match) => match[1]);
}

export function releasesOf(changelog: string) {
  return [...changelog.matchAll(/^(?:# (\S+) \(|## \[(.*?)\])/gm)].map((match) => match[1] ?? match[2]);
}

/** A failure as the user should meet it: one error with these words, no stack trace and no result. */
export function assertRefused(
  result: { status: number | null; stdout: string; stderr: string },
  ...words: (string | RegExp)[]
) {
  assert.is(result.status, 1, result.stderr);
  assert.is(result.stdout, "");
  assert.is(result.stderr.match(/\[ERROR\]/g)?.length, 1, result.stderr);
  assert.not.match(result.stderr, /^\s+at |unexpected failure/m);
  for (const word of words) assert.match(result.stderr, word, result.stderr);
}
