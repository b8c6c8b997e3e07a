import { buildAddon } from "./lib/addon";
import { script } from "./lib/run";

void script(() => console.log(buildAddon()));
