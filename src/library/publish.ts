import { objectOf } from "../git/write";
import { gitPlaceOf, liveProject, type Project } from "../project/project";
import type { ReleaseSummary } from "../release/describe";
import { checkAssets } from "../release/publish";
import { describePublishing, isPublished, publishShipments, summaryOf } from "../release/publish/existing";
import { openForge, rightsFor } from "../release/publish/forge";
import type { PublishOptions } from "../release/publish/options";
import { describeShipments, findShipments } from "../release/publish/tagged";
import { loadLast } from "../release/steps/last";
import { unlessUserError } from "../support/errors";
import type { Signal } from "../support/node-types";

export interface PublishTagsOptions extends PublishOptions {
  /** The default is those of the last release. */
  readonly tags?: readonly string[];
  /** Only reports what would happen. */
  readonly dryRun?: boolean;
  readonly signal?: Signal;
}

/** Pushes tags that exist, runs the publish commands and makes their releases on the forge, as far as that is not done. */
export async function publishTags(given: Project, options: PublishTagsOptions = {}): Promise<ReleaseSummary> {
  const project = liveProject(given);
  const shipments = await findShipments(project, options.tags ?? []);
  const run = { ...options, project, forge: await openForge(project, rightsFor(options), options) };
  checkAssets(run, ["publish"]);
  if (!options.dryRun) return publishShipments(run, shipments);
  for (const line of describePublishing(run, shipments)) project.host.report.info(line);
  return summaryOf(run, await describeShipments(project, shipments));
}

/**
 * For a run that finds nothing due: finishes the release that HEAD is at, if an earlier run has not. Only a forge can
 * tell that. The summary has the releases that were missing there.
 */
export async function resumePublishing(
  given: Project,
  options: PublishTagsOptions,
): Promise<ReleaseSummary | undefined> {
  const project = liveProject(given);
  const [head] = await project.history.lookUp(["HEAD"]);
  const next = loadLast(project)?.next;
  const released = next && next.commit === head?.id ? next.base : head?.id;
  if (!(await project.history.tags()).some(({ target }) => target === released)) return undefined;
  const forge = await openForge(project, rightsFor(options), options);
  const shipments = forge ? await findShipments(project, []).catch(unlessUserError) : undefined;
  const commit = shipments && (await objectOf(gitPlaceOf(project), `refs/tags/${shipments[0]!.tag}^{commit}`));
  if (!forge || !shipments || commit !== released) return undefined;
  const wasPublished = await isPublished(forge, shipments, options);
  // The comments come last, so they may be missing all the same.
  if (wasPublished && !options.comment) return undefined;
  const summary = await publishShipments(
    { ...options, project, forge, ...(wasPublished && { assets: [] }) },
    shipments,
  );
  return wasPublished ? undefined : summary;
}
