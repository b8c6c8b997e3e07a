import { parseArgs } from "node:util";
import { writeAction, writeBundles, writeCallableCli, writeDist } from "./lib/dist";
import { dist } from "./lib/project";
import { script } from "./lib/run";

void script(async () => {
  // --full adds what only an install needs: types, the man page and licences.
  const { values } = parseArgs({ options: { full: { type: "boolean" } } });
  await (values.full ? writeDist(dist) : writeBundles(dist));
  await writeCallableCli(dist);
  // Last, since action.yml takes this file as the sign of a whole build.
  await writeAction(dist);
});
