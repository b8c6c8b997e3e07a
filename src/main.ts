import { runCli } from "./cli/run";

const streams = { input: 0, output: 1, errors: 2 };

void runCli(process.argv.slice(2), { env: process.env, cwd: ".", streams, script: __filename }).then((status) => {
  process.exitCode = status;
});
