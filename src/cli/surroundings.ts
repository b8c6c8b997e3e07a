import type { Environment } from "../support/host";

/** Open file descriptors. Git's hooks and editor get those of the process itself. */
export interface Streams {
  readonly input: number;
  readonly output: number;
  readonly errors: number;
}

/** All that a run of the command line takes from outside, so that one process can make many runs. */
export interface Surroundings {
  readonly env: Environment;
  readonly cwd: string;
  readonly streams: Streams;
  /** The file that Node runs to start this program, unless that is an executable. */
  readonly script: string | undefined;
}
