import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as library from "../src";
import { ENV, folder, Repository } from "./helpers/repository";
import { open, status, tagsAtHead, workspace } from "./release/helpers";
import { FILE, project } from "./update/helpers";

const ROOT = resolve(__dirname, "..");

test("a release is planned without a trace, described and applied", async () => {
  const repo = workspace("a", "b").commit("feat: more", { "p/a/x": "" });
  const opened = await open(repo);
  const plan = await library.planRelease(opened, { version: "auto", packages: await library.findPackages(opened) });
  assert.is(status(repo), "");
  const { releases } = await library.describeRelease(opened, plan);
  assert.equal(await library.applyRelease(opened, plan), { commit: repo.id(), tags: ["a@1.1.0"] });
  assert.is(tagsAtHead(repo), "a@1.1.0");
  assert.is(await library.readReleaseNotes(opened, { version: "a@1.1.0" }), releases[0]!.notes);
  assert.is(await library.recoverRelease(opened), false);
});

test("updateChangelogs writes, unless it only checks", async () => {
  const repo = project();
  const opened = await open(repo);
  const [checked] = await library.updateChangelogs(opened, { check: true });
  assert.equal([checked!.isStale, checked!.added, status(repo)], [true, ["v1.0.0"], ""]);
  await library.updateChangelogs(opened);
  assert.is(repo.read(FILE), checked!.text);
});

test("verifyMessage and verifyRange find what the command finds", async () => {
  const repo = project().commit("Bad message");
  const options = { cwd: repo.path, env: ENV };
  assert.equal(await library.verifyMessage("fix: one", options), []);
  const [fault] = await library.verifyMessage("Bad message", options);
  const { checked, refused } = await library.verifyRange(await open(repo), "v1.0.0..");
  assert.equal([checked, refused.map(({ faults }) => faults[0])], [2, [fault]]);
  assert.match(repo.run("verify", "--range", "v1.0.0..").stderr, fault!.message);
});

test("printChangelog gives what the command prints, in each form, and printContext reads the context back", async () => {
  const repo = project().commit("test: quiet");
  const opened = await open(repo);
  const { text, omissions } = await library.printChangelog(opened, { releases: "all" });
  assert.is(text, repo.journal("--all"));
  assert.equal(
    omissions!.map(({ commit }) => commit.id),
    [repo.id()],
  );
  assert.is((await library.printChangelog(opened, { form: "version" })).text, "v1.0.1\n");
  const written = await library.printChangelog(opened, { form: "context", output: "context.json" });
  assert.equal([written.text, written.written], [undefined, "context.json"]);
  const options = { cwd: repo.path, env: ENV, bodyText: "{{ commits | length }};" };
  assert.is(
    (await library.printContext("context.json", options)).text,
    repo.journal("--from-context", "context.json", "--body", options.bodyText),
  );
});

test("prepareFile and verifyFile do what the hooks do, and hear of the settings", async () => {
  const repo = project().write({ typed: "Bad message\n", empty: "" });
  const layouts: string[] = [];
  const options = { cwd: repo.path, env: ENV, onSettings: ({ layout }) => void layouts.push(layout.kind) };
  const { file, faults } = await library.verifyFile("typed", options);
  assert.equal(
    [file, faults, layouts],
    ["typed", await library.verifyMessage("Bad message", { cwd: repo.path, env: ENV }), ["keepachangelog"]],
  );
  assert.is(await library.prepareFile("typed", "merge", options), undefined);
  assert.is((await library.prepareFile("empty", "", options))!.isFilled, true);
  assert.is.not(repo.read("empty"), "");
});

test("the manual names every export, and those that were synchronous still are", () => {
  const manual = readFileSync(join(ROOT, "docs/library.md"), "utf8");
  assert.equal(
    Object.keys(library).filter((name) => !new RegExp(`\`${name}[(\`]`).test(manual)),
    [],
  );
  assert.is(library.parseMessage("fix(door): oil it")!.scope, "door");
});

const PORTABLE = `
import { applyRelease, openProject, planRelease } from "./src/index";
export async function main() {
  const project = await openProject();
  const bytes: Uint8Array | undefined = await project.files.bytes("a", 1);
  // @ts-expect-error The types are real, not any.
  const wrong: string | undefined = await project.files.bytes("a", 1);
  return [bytes, wrong, await applyRelease(project, await planRelease(project, { version: "auto" }))];
}`;
const WITH_NODE = `
import { applyRelease, type CompletePlan, type Project } from "./src/index";
export async function main(project: Project, plan: CompletePlan) {
  const both: (Buffer | undefined)[] = [await project.files.bytes("a", 1), await project.history.committedFile("a")];
  return [both[0]?.toString("hex"), await applyRelease(project, plan, { signal: AbortSignal.timeout(1) })];
}`;

test("the types compile without @types/node, and with it bytes are a Buffer", () => {
  const types = new Repository(folder()).write({ "portable.ts": PORTABLE, "node.ts": WITH_NODE });
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: assert.unreachable };
  const build = ts.getParsedCommandLineOfConfigFile(join(ROOT, "scripts/tsconfig.types.json"), {}, host)!;
  ts.createProgram(build.fileNames, { ...build.options, outDir: types.path }).emit();
  const faultsOf = (file: string, options) => {
    const base = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, noEmit: true };
    const program = ts.createProgram([join(types.path, file)], { ...base, lib: ["lib.es2022.d.ts"], ...options });
    return ts
      .getPreEmitDiagnostics(program)
      .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  };
  assert.equal(faultsOf("portable.ts", { types: [], skipDefaultLibCheck: true }), []);
  const typeRoots = [join(ROOT, "node_modules/@types")];
  assert.equal(faultsOf("node.ts", { types: ["node"], typeRoots, skipLibCheck: true }), []);
});

test.run();
