// npm run release:npm -- v1.2.3 [--provenance] [--from folder]. The registry and the login are npm's own settings.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { version } from "../package.json";
import { packages } from "./lib/project";
import { checkTag, isPrerelease, releaseTarballs } from "./lib/release";
import { attempt, npm, run, script } from "./lib/run";

/** If the look-up itself fails, publishing is tried, and npm then names the cause. */
function isPublished(name: string): boolean {
  const { ok, stdout } = attempt(npm("view", `${name}@${version}`, "version", "--prefer-online"));
  return ok && stdout.trim() === version;
}

void script(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { from: { type: "string", default: packages }, provenance: { type: "boolean" } },
  });
  checkTag(positionals[0]);
  const flags = ["--access=public", `--tag=${isPrerelease ? "next" : "latest"}`];
  if (values.provenance) flags.push("--provenance");
  for (const { name, file } of releaseTarballs(resolve(values.from))) {
    if (isPublished(name)) {
      console.log(`${name}@${version} is already published`);
    } else {
      run(npm("publish", file, ...flags));
      console.log(`published ${name}@${version}`);
    }
  }
});
