// The library, and all that the command line may call. Importing it runs only what every command needs.
import { onDemand } from "./library/on-demand";
import type * as Parse from "./message/parse";

export { BUMP_LEVELS, PRESETS } from "./config/settings";
export { FORGES } from "./library/forges";
export { UserError } from "./support/errors";

export const parseMessage: typeof Parse.parseMessage = (...args) =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- on demand too, but it is synchronous
  (require("./message/parse") as typeof Parse).parseMessage(...args);

export const openProject = onDemand(() => import("./library/open"), "openProject");
export const withProject = onDemand(() => import("./library/open"), "withProject");
export const areRevisions = onDemand(() => import("./library/open"), "areRevisions");
export const compileRegex = onDemand(() => import("./regex"), "compileRegex");
export const findPackages = onDemand(() => import("./project/packages"), "findPackages");
export const choosePackages = onDemand(() => import("./library/packages"), "choosePackages");

export const readChangelog = onDemand(() => import("./release/read-changelogs"), "readChangelog");
export const renderChangelog = onDemand(() => import("./render/render"), "renderChangelog");
export const printChangelog = onDemand(() => import("./library/print"), "printChangelog");
export const printContext = onDemand(() => import("./library/print/from-context"), "printContext");
export const updateChangelogs = onDemand(() => import("./library/update"), "updateChangelogs");
export const explainCommit = onDemand(() => import("./release/explain"), "explainCommit");
export const readReleaseNotes = onDemand(() => import("./library/notes"), "readReleaseNotes");

export const addChangeFiles = onDemand(() => import("./changes/add"), "addChangeFiles");
export const readChangeChoices = onDemand(() => import("./changes/add"), "readChangeChoices");
export const packagesChangedOnBranch = onDemand(() => import("./changes/on-branch"), "packagesChangedOnBranch");

export const makeRelease = onDemand(() => import("./library/release"), "makeRelease");
export const recoverRelease = onDemand(() => import("./release/steps/recover"), "recoverRelease");
export const planRelease = onDemand(() => import("./release"), "planRelease");
export const describeRelease = onDemand(() => import("./release/describe"), "describeRelease");
export const applyRelease = onDemand(() => import("./release/steps/apply"), "applyRelease");
export const undoLastRelease = onDemand(() => import("./release/steps/undo-last"), "undoLastRelease");
export const proposeRelease = onDemand(() => import("./release/request"), "proposeRelease");
export const publishTags = onDemand(() => import("./library/publish"), "publishTags");

export const verifyMessage = onDemand(() => import("./library/messages"), "verifyMessage");
export const verifyFile = onDemand(() => import("./library/messages"), "verifyFile");
export const prepareFile = onDemand(() => import("./library/messages"), "prepareFile");
export const verifyRange = onDemand(() => import("./hooks/verify-range"), "verifyRange");

export const installHooks = onDemand(() => import("./library/hooks"), "installHooks");
export const removeHooks = onDemand(() => import("./library/hooks"), "removeHooks");
export const listStarters = onDemand(() => import("./library/starters"), "listStarters");
export const writeStarter = onDemand(() => import("./library/starters"), "writeStarter");

export type { ChangeChoices, NewChange } from "./changes/add";
export type { Preset, Settings, SettingsPatch } from "./config/settings";
export type { Forge } from "./forge/adapters";
export type { RawCommit, Tag } from "./git/history";
export type { Change, Changelog, Omission, Release } from "./history/model";
export type { Selection } from "./history/selection";
export type { RangeResult } from "./hooks/verify-range";
export type { ReleaseDialog } from "./library/dialog";
export type { HookOptions } from "./library/hooks";
export type { CheckedFile, PreparedFile, VerifyOptions } from "./library/messages";
export type { NotesOptions } from "./library/notes";
export type { OpenOptions } from "./library/open";
export type { PackageChoice } from "./library/packages";
export type { PlaceOptions } from "./library/place";
export type { Printed, PrintOptions } from "./library/print/model";
export type { ReleaseOptions, ReleaseOutcome, ReleasePreview } from "./library/release";
export type { StarterOptions } from "./library/starters";
export type { ChangelogUpdate, DetailedUpdate, UpdateOptions } from "./library/update";
export type { Fault } from "./message/fault";
export type { Footer, Grammar, Message } from "./message/model";
export type { Package } from "./project/package";
export type { Project } from "./project/project";
export type { Regex } from "./regex";
export type { ReleaseSummary } from "./release/describe";
export type { Explanation } from "./release/explain";
export type { CompletePlan, FileEdit, PlannedRelease, PlanOptions, ReleasePlan } from "./release/plan/model";
export type { PublishTagsOptions } from "./library/publish";
export type { PublishOptions } from "./release/publish/options";
export type { ProposalSummary, ProposeOptions } from "./release/request";
export type { AppliedRelease } from "./release/steps/apply";
export type { ApplyOptions } from "./release/steps/options";
export type { Location, Notice } from "./support/errors";
export type { Palette } from "./render/palette";
export type { Reporter } from "./support/host";
