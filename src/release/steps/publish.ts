import type { PlannedRelease, ReleasePlan } from "../plan/model";
import type { Publishing } from "../publish";
import type { PublishOptions } from "../publish/options";
import type { Step } from "./step";

/** Runs the publish commands, and makes the releases on the forge. Its code is loaded only for a run that has it. */
export function publish(options: PublishOptions): Step {
  let publishing: Publishing;
  return {
    name: "publish",
    async check({ project, place: { signal } }) {
      const [{ openForge, rightsFor }, { checkAssets }] = [
        await import("../publish/forge"),
        await import("../publish"),
      ];
      const forge = await openForge(project, rightsFor(options), { signal });
      publishing = { ...options, project, forge, signal, isPushed: true };
      checkAssets(publishing, ["check", "prepare", "publish"]);
    },
    describe: async ({ plan }) =>
      (await import("../publish/existing")).describePublishing(publishing, shipmentsOf(plan)),
    async finish(run) {
      const { releases } = await (
        await import("../publish/existing")
      ).publishShipments(publishing, shipmentsOf(run.plan));
      run.urls = new Map(releases.flatMap(({ tag, url }) => (url === undefined ? [] : [[tag, url]])));
    },
  };
}

/** What is published is a tag, so a release without one is not. */
function shipmentsOf({ releases }: ReleasePlan): PlannedRelease[] {
  return releases.filter(({ isTagged }) => isTagged !== false);
}
