import type { Changeset } from "./file";

export function printChangeset({ packages, text }: Changeset): string {
  const lines = packages.map(({ name, level }) => `${JSON.stringify(name)}: ${level ?? "none"}\n`);
  return `---\n${lines.join("")}---\n\n${text}\n`;
}
