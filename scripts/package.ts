// npm run package -- [--target linux-arm64,windows-x64 | --target all | --base-only]
import { parseArgs } from "node:util";
import { buildBasePackage, buildPlatformPackage } from "./lib/packages";
import { script } from "./lib/run";
import { chooseTargets } from "./lib/targets";

void script(async () => {
  const { values } = parseArgs({
    options: { target: { type: "string", multiple: true }, "base-only": { type: "boolean" } },
  });
  const targets = values["base-only"] ? [] : chooseTargets(values.target);
  await buildBasePackage();
  for (const target of targets) await buildPlatformPackage(target);
});
