import { runCli } from "./cli/run";

const streams = { input: 0, output: 1, errors: 2 };
// In an executable the program is no module, and has no file.
const script = typeof __filename === "string" ? __filename : undefined;

void runCli(process.argv.slice(2), { env: process.env, cwd: ".", streams, script }).then((status) => {
  process.exitCode = status;
});
