import type { Project } from "../../../project/project";
import { groupBy } from "../../../support/collections";
import type { FollowedFile, Habits } from "../../habits";
import { findCompanions } from "./companions";
import { type Course, type Lessons, readLessons } from "./lessons";
import { learnMessage, learnNext } from "./messages";
import { type Pages, readPages } from "./pages";
import { findVersionPlaces } from "./version-places";

/** Whose habits are asked for. */
export interface Learner extends Course {
  /** Whether a file can have one of its version lines. */
  isOwn(file: string): boolean;
}

export interface Standing {
  readonly head: string;
  /** The files that a sparse checkout leaves out. */
  readonly hidden: ReadonlySet<string>;
}

/** However many packages there are, git is asked once for commits, once for differences and once for files. */
export async function readHabits(
  project: Project,
  { head, hidden }: Standing,
  learners: readonly Learner[],
): Promise<Habits[]> {
  const all = await readLessons(project.history, head, learners);
  const pages = await Promise.all(
    all.map((lessons, index) => readPages(project, lessons, learners[index]!.isOwn, hidden)),
  );
  return all.map((lessons, index) => habitsFrom(lessons, pages[index]!, learners[index]!.names));
}

function habitsFrom({ lessons, following }: Lessons, pages: Pages, names: readonly string[]): Habits {
  const study = { lessons, following, pages, names };
  const versions = findVersionPlaces(study);
  const files = [...groupBy([...versions, ...findCompanions(versions, study)], ({ file }) => file)].map(
    ([file, found]): FollowedFile => ({ file, text: pages.now(file)!.text, places: found.map(({ place }) => place) }),
  );
  return { files, message: learnMessage(versions, study), next: learnNext(versions, study) };
}
