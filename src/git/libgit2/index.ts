import type { History } from "../history";
import type { GitPlace } from "../process";

/** Gives `undefined` where the addon is not installed. */
export const openLibgit2History: (place: GitPlace) => Promise<History | undefined> = async () => undefined;
