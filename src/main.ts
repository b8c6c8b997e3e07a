import { runCli } from "./cli/run";

void runCli(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
