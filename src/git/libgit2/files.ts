import { readFileSync } from "node:fs";

/** Git passes over an optional file that it cannot read. */
export function readIfPresent(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
