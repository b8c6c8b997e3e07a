import type { Release } from "../../history/model";
import type { AddedItems } from "./authorship";
import type { Heading } from "./outline";

/** What git knows of a changelog, and its text does not show. */
export interface Evidence {
  readonly added: AddedItems;
  /** Releases that the file has a section for, and whose commits the unreleased section may still list. */
  readonly listed: readonly Release[];
  /** Whether the commit was there when the section was written, so that it has had an entry in it. */
  predates(commitId: string, section: Heading): boolean;
}

export const NO_EVIDENCE: Evidence = { added: new Map(), listed: [], predates: () => false };
