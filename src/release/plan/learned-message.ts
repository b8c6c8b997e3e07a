import { dateValues, fill } from "../../render/file-style/pattern";
import { releaseOf } from "../../version/development";
import { spell } from "../../version/spellings";
import type { Version } from "../../version/version";
import type { LearnedMessage, MessageValue } from "../habits";

export interface MessageValues {
  /** Absent if the release has several. */
  readonly version?: Version;
  readonly previous?: Version;
  /** The next development version. */
  readonly next?: string;
  /** As `2024-06-01`. */
  readonly day: string;
}

/** `undefined` if it speaks of something that this release has not. */
export function filledMessage(message: LearnedMessage, values: MessageValues): string | undefined {
  const parts = message.map((part) => (typeof part === "string" ? part : textOf(part, values)));
  return parts.includes(undefined) ? undefined : parts.join("");
}

function textOf(part: MessageValue, values: MessageValues): string | undefined {
  if (part.value === "date") return fill(part.pattern, dateValues(values.day));
  if (part.value === "next") return part.isBare ? releaseOf(values.next ?? "") : values.next;
  const version = values[part.value];
  return version && spell(version, part.spelling);
}
