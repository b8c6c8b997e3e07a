// Runs the readers' contract suite under the pinned Node, the only one in which the addon loads.
import { UserError } from "../src/support/errors";
import { builtAddon } from "./lib/addon";
import { root } from "./lib/project";
import { run, script } from "./lib/run";
import { pinnedNode } from "./lib/toolchain";

void script(() => {
  const addon = builtAddon();
  if (!addon) throw new UserError("the libgit2 addon is not built", { hint: "run npm run build:libgit2" });
  const env = { ...process.env, GIT_JOURNAL_LIBGIT2: addon };
  run([pinnedNode(), "--import=tsx", "test/git/contract.test.ts"], { cwd: root, env, stdio: "inherit" });
});
