import { history } from "../helpers/repository";
import { planOf as wholePlanOf } from "../manifest/helpers";

export const planOf = (repo, options = {}) => wholePlanOf(repo, { noChangelog: true, ...options });

/** A repository whose every release is one commit that writes `filesAt(version)`, and that has a fix to release. */
export function releasedByHand(versions: string[], filesAt, summary = (version) => `Release ${version}`) {
  const repo = history();
  for (const [index, version] of versions.entries()) {
    repo.on(`2024-0${index + 1}-15`).commit(index === 0 ? "Start" : summary(version), filesAt(version, index));
    repo.tag(`v${version}`);
  }
  return repo.commit("fix: totals", { "cart.c": "fixed\n" });
}

export const pom = (body: string) =>
  `<?xml version="1.0"?>\n<project>\n  <groupId>com.example</groupId>\n  ${body.replaceAll("\n", "\n  ")}\n</project>\n`;

export const summaryOf = (repo, revision = "HEAD") => repo.git("log", "-1", "--format=%s", revision);
