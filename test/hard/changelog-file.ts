import { readdirSync } from "node:fs";
import { history } from "../helpers/repository";

export const OLD = "# Changelog\n\n## [0.1.0] - 2020-01-01\n\n- by hand\n";
export const released = () => history().commit("chore: start").tag("v0.1.0").commit("feat: a", { "a/b": "1" });
export const withChangelog = (text: string | Buffer = OLD) => released().write({ "CHANGELOG.md": text });
export const leftovers = (repo) => readdirSync(repo.path).filter((name) => name.includes("git-journal"));
