import { BUMP_LEVELS } from "../../index";

export const VERSION = {
  title: "Next version",
  options: {
    tag: { value: "TAG", env: "GIT_CLIFF_TAG", help: "Show the unreleased changes as this release" },
    bump: { value: "LEVEL", implied: "auto", choices: ["auto", ...BUMP_LEVELS], help: "Show them as the next version" },
  },
} as const;

export const PRERELEASE = {
  title: "Pre-releases",
  options: { pre: { value: "ID", help: "Make the next version a pre-release, such as beta" } },
} as const;
