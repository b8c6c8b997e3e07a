// Makes one run of the command line for each byte on descriptor 3, and answers with its exit status on descriptor 4.
import { closeSync, openSync, readFileSync, readSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const [cli, script, requestFile, inputFile] = process.argv.slice(2);
const { runCli } = createRequire(import.meta.url)(cli);

while (readSync(3, new Uint8Array(1)) > 0) {
  const { args, env, cwd } = JSON.parse(readFileSync(requestFile, "utf8"));
  const streams = { input: openSync(inputFile, "r"), output: 1, errors: 2 };
  const status = await runCli(args, { env, cwd, streams, script });
  closeSync(streams.input);
  writeSync(4, Uint8Array.of(status));
}
