export const ADD = {
  title: "Change file",
  options: {
    message: { value: "TEXT", help: "What the changelog will say" },
    issue: { value: "NUMBER", help: "The issue that a fragment of towncrier's cites" },
  },
} as const;
