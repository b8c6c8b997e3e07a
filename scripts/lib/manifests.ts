import { readFileSync } from "node:fs";
import { join } from "node:path";
import project from "../../package.json";
import { root } from "./project";
import { packageName, TARGETS, type Target } from "./targets";

type Manifest = Record<string, unknown>;

export const LAUNCHER = "bin/git-journal.cjs";

/** npm accepts provenance only if the manifest names the repository that the workflow ran in. */
function repository({ GITHUB_SERVER_URL, GITHUB_REPOSITORY }: NodeJS.ProcessEnv): Manifest {
  if (!GITHUB_SERVER_URL || !GITHUB_REPOSITORY) return {};
  return { repository: { type: "git", url: `git+${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}.git` } };
}

export function baseManifest(env = process.env): Manifest {
  const { name, version, description, license, keywords, engines, main, types, exports, man } = project;
  return {
    ...{ name, version, description, license, keywords, engines, main, types, exports, man },
    ...repository(env),
    bin: { [name]: LAUNCHER },
    optionalDependencies: Object.fromEntries(TARGETS.map((target) => [packageName(target), version])),
  };
}

export function platformManifest(target: Target, env = process.env): Manifest {
  const { version, license } = project;
  const values: Record<string, string> = { target: target.name, os: target.os, cpu: target.cpu, version, license };
  const template = readFileSync(join(root, "npm", "package.json.tmpl"), "utf8");
  return {
    ...JSON.parse(template.replace(/\$\{(\w+)\}/g, (_, key: string) => values[key]!)),
    ...(target.os === "linux" && { libc: ["glibc"] }),
    ...repository(env),
  };
}
