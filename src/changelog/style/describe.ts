import type { FileStyle } from "../../render/file-style/model";

const BREAKING = {
  notes: "their notes make a group",
  copies: "repeated in a group",
  entries: "in a group of their own",
  none: "among the other entries",
};

/** What was learned from a file, in a few lines. */
export function describeStyle({ family, title, grouping, entry, breaking }: FileStyle): string[] {
  const quoted = (pattern: string): string => `"${pattern.replace(/\]\([^()\s]*\)/g, "](…)").replaceAll("\n", " ")}"`;
  const titles = [...new Set([title.minor, title.patch])].map((own) => quoted(own.replace("{date}", title.date)));
  const extras = [title.underline && "underlined", title.below && `then ${quoted(title.below.trim())}`];
  const names = grouping.groups.filter(({ isListed }) => isListed).map(({ name }) => name);
  const line = entry.withPullRequest
    .replace("{text}", () => `${entry.scope}{text}`)
    .replace("{pull}", () => entry.pull)
    .replace("{commit}", () => entry.commit);
  return [
    `title: ${[titles.join(", for a patch "), ...extras].filter(Boolean).join(", ")}`,
    grouping.form === "flat"
      ? "groups: none"
      : `groups: ${quoted(grouping.pattern)} for ${[...new Set(names)].join(", ")} (new names as in ${family})`,
    `entry: ${quoted(entry.bullet + line)}, first letter ${entry.capitals.replace(/er$/, "er case")}`,
    `breaking changes: ${BREAKING[breaking.group]}${breaking.mark && `, marked ${quoted(breaking.mark.trim())}`}`,
  ];
}
