import type { Notice } from "../../../support/errors";
import { didYouMean } from "../../../support/nearest";
import type { Table } from "../../syntax/table";

const FOLLOWED_KEYS =
  `bootstrap-sha bump-minor-pre-major bump-patch-for-minor-pre-major changelog-path changelog-sections
  component exclude-paths extra-files include-component-in-tag include-v-in-tag initial-version package-name packages
  plugins release-as skip-changelog tag-separator version-file`.split(/\s+/);

/** About pull requests, the releases on GitHub and how its API is asked, or of no effect without another key. */
const OTHER_KEYS =
  `$schema always-update commit-batch-size commit-search-depth component-no-space draft draft-pull-request
  extra-label force-tag-creation group-pull-request-title-pattern include-v-in-release-name label prerelease
  prerelease-type pull-request-footer pull-request-header pull-request-title-pattern release-label release-search-depth
  separate-pull-requests sequential-calls signoff skip-github-release skip-snapshot snapshot-label`.split(/\s+/);

/** The values of each that are followed, and what happens in place of any other. */
const PARTLY_FOLLOWED: Readonly<Record<string, readonly [followed: RegExp | undefined, instead: string]>> = {
  "release-type": [
    /^(?:node|rust|go|python|simple|helm|maven|ruby|dart|elixir|php|r)$/,
    "its own version files may be left out",
  ],
  versioning: [/^(?:default|always-bump-(?:major|minor|patch))$/, "the commits decide the level; see also --pre"],
  "changelog-type": [/^default$/, "the changelog keeps the style that it has"],
  "changelog-host": [/^https:\/\/github\.com$/, "links go to the remote origin"],
  "always-link-local": [/^true$/, "every range on a released package rises"],
  "last-release-sha": [undefined, "a release begins at the last tag"],
  "date-format": [undefined, "no date is written into extra files"],
};

/** The keys that would change a release, and the unknown ones. */
export function unfollowedKeys(root: Table): Notice[] {
  const listed = root.tableOrEmpty("packages");
  const known = [...FOLLOWED_KEYS, ...OTHER_KEYS, ...Object.keys(PARTLY_FOLLOWED)];
  const notices = [root, ...listed.keys().map((key) => listed.tableOrEmpty(key))].flatMap((table) =>
    table.keys().flatMap((key): Notice[] => {
      if (!known.includes(key))
        return [{ message: `unknown key "${key}"`, at: table.at(key), hint: didYouMean(key, known) }];
      const [followed, instead] = PARTLY_FOLLOWED[key] ?? [];
      const value = table.peek(key);
      if (instead === undefined || value === undefined || followed?.test(String(value))) return [];
      return [{ message: `"${key}": ${JSON.stringify(value)} is not followed: ${instead}`, at: table.at(key) }];
    }),
  );
  return [...new Map(notices.toReversed().map((notice) => [notice.message, notice])).values()].reverse();
}
