export const RELEASE = {
  title: "Release",
  options: {
    notes: { value: "TEXT", help: "The title and notes, in place of the editor" },
    "no-tag": { help: "Commit the release, but make no tag" },
    "no-changelog": { help: "Write no changelog; the notes are made from the commits" },
    "no-manifests": { help: "Leave manifests, lock files and version files as they are" },
    "no-next": { help: "Begin no development version after the release" },
    "if-needed": { help: "Do nothing, and succeed, when no release is due" },
    "no-commit": { help: "Only edit the files; a later release finishes this one" },
    snapshot: { value: "NAME", help: "Only write a throwaway pre-release version into the manifests" },
    undo: { help: "Take back the last release, if it is not pushed" },
    push: { help: "Push the commit and its tags atomically" },
    pr: { help: "Keep a pull request up to date with the coming release" },
    publish: { help: "Push, run the publish commands, and release on the forge" },
  },
} as const;

export const PUBLISH = {
  title: "Publishing",
  options: {
    asset: { value: "GLOB", repeats: true, help: "Upload these files to the release" },
    draft: { help: "Leave the release on the forge as a draft" },
    comment: { help: "Tell the release's issues and pull requests that it is out" },
  },
} as const;

export const REPORT = {
  title: "Plan",
  options: {
    json: { help: "Print the plan as JSON" },
    "dry-run": { help: "Show what would happen, and change nothing" },
  },
} as const;

export const JILU = {
  title: "As in jilu",
  folded: true,
  options: { release: { value: "VERSION", help: "The same as the release command" } },
} as const;
