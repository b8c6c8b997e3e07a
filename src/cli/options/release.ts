export const RELEASE = {
  title: "Release",
  options: {
    notes: { value: "TEXT", help: "The title and notes, in place of the editor" },
    "no-tag": { help: "Commit the release, but make no tag" },
    "no-changelog": { help: "Write no changelog; the notes are made from the commits" },
    "no-manifests": { help: "Leave manifests, lock files and version files as they are" },
    "no-next": { help: "Begin no development version after the release" },
    "if-needed": { help: "Do nothing, and succeed, when no release is due" },
    push: { help: "Push the commit and its tags atomically" },
    json: { help: "Print the plan as JSON" },
    "dry-run": { help: "Show what would happen, and change nothing" },
  },
} as const;

export const JILU = {
  title: "As in jilu",
  folded: true,
  options: { release: { value: "VERSION", help: "The same as the release command" } },
} as const;
