import { getRawAsset } from "node:sea";
import { Script } from "node:vm";

/**
 * The main script of the native executable. Node's own code cache would hold only the outermost function, so the
 * program is an asset, beside a cache of all that ran in some trial runs. V8 passes over a cache that does not fit.
 */
const program = new Script(Buffer.from(getRawAsset("program") as ArrayBuffer).toString("latin1"), {
  filename: "git-journal.cjs",
  cachedData: Buffer.from(getRawAsset("cache") as ArrayBuffer),
});
(program.runInThisContext() as (load: NodeJS.Require) => void)(require);
