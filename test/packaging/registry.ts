import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import { type Command, run } from "../../scripts/lib/run";
import { toolchainModules } from "../../scripts/lib/toolchain";
import { freePort } from "../forge/server";
import { ENV, folder } from "../helpers/repository";

/** A Verdaccio on loopback with no uplink, and an environment in which npm knows no other registry. */
export async function startRegistry() {
  const home = folder();
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}/`;
  const config = {
    storage: join(home, "storage"),
    uplinks: {},
    packages: { "**": { access: "$all", publish: "$all" } },
    max_body_size: "200mb",
    web: { enable: false },
    log: { type: "stdout", level: "fatal" },
  };
  writeFileSync(join(home, "config.yaml"), JSON.stringify(config));
  const settings = [`registry=${url}`, `//${address}/:_authToken=none`, "audit=false", "update-notifier=false"];
  writeFileSync(join(home, ".npmrc"), settings.join("\n"));

  const verdaccio = join(toolchainModules(), "verdaccio/bin/verdaccio");
  const env = { ...ENV, HOME: home, npm_config_registry: url };
  const server = spawn(process.execPath, [verdaccio, "-c", join(home, "config.yaml"), "-l", address], {
    env,
    stdio: "ignore",
  });
  process.on("exit", () => server.kill());
  while (!(await fetch(`${url}-/ping`).catch(() => undefined))?.ok) {
    if (server.exitCode !== null) throw new Error("Verdaccio did not start");
    await sleep(200);
  }
  return { url, env, stop: () => void server.kill() };
}

/** Prints a changelog with the command, and returns the path of the program that started git. */
export function programBehind(command: Command, { cwd, env }: { cwd: string; env: typeof ENV }) {
  const spy = folder();
  const git = run(["sh", "-c", "command -v git"]).trim();
  const script = `#!/bin/sh\nps -ww -o args= -p $PPID >${spy}/parent\nexec ${git} "$@"`;
  writeFileSync(join(spy, "git"), script, { mode: 0o755 });
  assert.match(run(command, { cwd, env: { ...env, PATH: spy + delimiter + env.PATH } }), "dd a door");
  return readFileSync(join(spy, "parent"), "utf8").split(/\s/)[0]!;
}
