import type { Project } from "../../../project/project";
import { groupBy } from "../../../support/collections";
import { escapeRegExp } from "../../../support/text";
import type { FollowedFile, Habits } from "../../habits";
import { findCompanions, findSwitches } from "./companions";
import { type Learner, type Lessons, readLessons } from "./lessons";
import { learnMessage, learnNext } from "./messages";
import { type Pages, readPages } from "./pages";
import { findVersionPlaces } from "./version-places";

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
  const pages = await Promise.all(all.map((lessons, index) => readPages(project, lessons, learners[index]!, hidden)));
  return all.map((lessons, index) => habitsFrom(lessons, pages[index]!, learners[index]!));
}

function habitsFrom({ lessons, following }: Lessons, pages: Pages, { names, isOwn, mentionedAs }: Learner): Habits {
  const study = { lessons, following, pages, names };
  const mention = new RegExp(String.raw`(?<![\w-])${escapeRegExp(mentionedAs ?? "")}(?![\w/-])`);
  const versions = findVersionPlaces(study).filter(
    ({ file, place }) => isOwn(file) || mention.test(pages.now(file)!.lines[place.spots[0]!.line]!),
  );
  const companions = findCompanions(versions, study).filter(({ file }) => isOwn(file));
  const files = [...groupBy([...versions, ...companions], ({ file }) => file)].map(([file, found]): FollowedFile => ({
    file,
    text: pages.now(file)!.text,
    places: found.map(({ place }) => place),
    switches: findSwitches(
      file,
      found.filter((each) => "moves" in each),
      study,
    ),
  }));
  return { files, message: learnMessage(versions, study), next: learnNext(versions, study) };
}
