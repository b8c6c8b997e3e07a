// Random workspaces go through the real changesets and through `release`, and must end with the same files.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import applyReleasePlan from "@changesets/apply-release-plan";
import assembleReleasePlan from "@changesets/assemble-release-plan";
import { read as readConfig } from "@changesets/config";
import { readPreState } from "@changesets/pre";
import readChangesets from "@changesets/read";
import { getPackages } from "@manypkg/get-packages";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ENV, history } from "../helpers/repository";
import { json } from "../manifest/helpers";

const ROOT = resolve(__dirname, "../..");
const WORKSPACES = Number(process.env.WORKSPACES ?? 200);
/** These go through the program itself, and the others through the functions that its `version` command calls. */
const THROUGH_PROGRAM = 10;

const NAMES = ["@shop/core", "@shop/cart", "@shop/ui", "cli", "site", "tax"];
const TABLES = ["dependencies", "dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
const RANGES = ["V", "^V", "^V", "~V", ">=V", ">=V <9", "*", "^0.0.1 || ^V", "latest", "file:../x"].concat(
  ["*", "^", "~", "V", "^V", "~V"].map((range) => `workspace:${range}`),
);
const TEXTS = ["Wish lists", "Cents add up.\nAlways.", "Drop the cart.\n\nCall `basket()`.", "Flags:\n\n- one\n- two"];

const { array, constantFrom, nat, record } = fc;
const rarely = (...values) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, constantFrom(...values));
const changes = array(
  record({
    levels: array(fc.tuple(nat(5), constantFrom("patch", "patch", "minor", "major", "none")), { maxLength: 3 }),
    text: constantFrom(...TEXTS),
  }),
  { minLength: 1, maxLength: 3 },
);
const workspaces = record({
  packages: array(
    record({
      version: constantFrom("0.0.3", "0.4.1", "1.0.0", "1.2.3", "3.1.0"),
      private: rarely(true),
      needs: array(fc.tuple(nat(5), constantFrom(...TABLES), constantFrom(...RANGES)), { maxLength: 3 }),
    }),
    { minLength: 2, maxLength: NAMES.length, size: "max" },
  ),
  groups: constantFrom(
    {},
    {},
    { fixed: [["@shop/core", "@shop/cart"]] },
    { linked: [["@shop/*"]] },
    { fixed: [["@shop/*", "!@shop/core"]] },
    { linked: [["@shop/core", "@shop/cart"]], fixed: [["{cli,site,tax}"]] },
  ),
  ignoresLast: rarely(true),
  keys: record({
    updateInternalDependencies: rarely("minor"),
    privatePackages: rarely(false, { tag: true }),
    bumpVersionsWithWorkspaceProtocolOnly: rarely(true, false),
    ___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH: record({
      onlyUpdatePeerDependentsWhenOutOfRange: rarely(true),
      updateInternalDependents: rarely("always"),
    }),
  }),
  rounds: constantFrom(["plain"], ["plain"], ["plain", "plain"], ["pre", "pre", "exit"]),
  changes: fc.tuple(changes, changes, changes),
});

/**
 * changesets refuses a published package that needs one which waits. The manual's differences are kept out too: a
 * package that waits while pre-releases end, and a member that one table links and another does not.
 */
function settle({ packages, groups, ignoresLast, keys: given, rounds }) {
  const names = NAMES.slice(0, packages.length);
  const mayWait = !rounds.includes("exit");
  const ignore = ignoresLast && mayWait ? names.slice(-1) : [];
  const keys = mayWait ? given : { ...given, privatePackages: given.privatePackages || undefined };
  const isLink = (range) => (keys.bumpVersionsWithWorkspaceProtocolOnly ? /^workspace:/ : /[V*^~]/).test(range);
  const waits = (index) =>
    ignore.includes(names[index]) || (keys.privatePackages === false && !!packages[index].private);
  const manifests = packages.map(({ needs, ...pkg }, index) => {
    const manifest = { name: names[index], ...pkg };
    for (const [place, table, range] of needs) {
      const other = place % names.length;
      if (other === index || (waits(other) && !waits(index) && table !== "devDependencies")) continue;
      if (needs.some(([at, , another]) => at % names.length === other && isLink(another) !== isLink(range))) continue;
      manifest[table] = { ...manifest[table], [names[other]]: range.replace("V", packages[other].version) };
    }
    return manifest;
  });
  const config = { ...keys, ...groups, ignore, ...(groups.linked && names.length < 4 ? { fixed: [] } : {}) };
  return { manifests, config, waits };
}

/** changesets forgets to cite a file with `none` if that package is released for a dependency's sake. */
const levelOf = ({ dependencies, peerDependencies, optionalDependencies }, level) =>
  level === "none" && (dependencies ?? peerDependencies ?? optionalDependencies) ? "patch" : level;

async function versionInProcess(cwd) {
  const packages = await getPackages(cwd);
  const config = await readConfig(cwd, packages);
  const plan = assembleReleasePlan(await readChangesets(cwd), packages, config, await readPreState(cwd));
  await applyReleasePlan(plan, packages, config, undefined, ROOT);
}

function versionThroughProgram(cwd) {
  const program = join(ROOT, "node_modules/@changesets/cli/bin.js");
  execFileSync(process.execPath, [program, "version"], { cwd, env: ENV, stdio: "pipe" });
}

function filesOf(repo, count) {
  const folders = Array.from({ length: count }, (_, index) => `p/${index}`);
  const paths = [
    ...folders.flatMap((path) => [`${path}/package.json`, `${path}/CHANGELOG.md`]),
    ...readdirSync(join(repo.path, ".changeset")).map((name) => `.changeset/${name}`),
  ];
  return paths.flatMap((path) => (existsSync(join(repo.path, path)) ? `=== ${path}\n${repo.read(path)}` : [])).join("");
}

// It reports each range that it takes for a slip.
console.error = () => {};

fc.sample(workspaces, { seed: Number(process.env.SEED ?? 24), numRuns: WORKSPACES }).forEach((workspace, number) => {
  test(`workspace ${number} ends as with changesets`, async () => {
    const { manifests, config, waits } = settle(workspace);
    const repo = history().commit("Start", {
      "package.json": json({ name: "root", private: true, workspaces: ["p/*"] }),
      ".changeset/config.json": json(config),
      ...Object.fromEntries(manifests.map((manifest, index) => [`p/${index}/package.json`, json(manifest)])),
    });
    for (const [round, mode] of workspace.rounds.entries()) {
      const files = workspace.changes[round].map(({ levels, text }, index) => {
        const named = [...new Map(levels.map(([place, level]) => [place % manifests.length, level]))];
        const lines = named.filter(([place]) => waits(place) === waits(named[0][0]));
        const frontMatter = lines
          .map(([place, level]) => `"${manifests[place].name}": ${levelOf(manifests[place], level)}\n`)
          .join("");
        return [`.changeset/${"cab"[index]}-${round}.md`, `---\n${frontMatter}---\n\n${text}\n`];
      });
      const pre = ".changeset/pre.json";
      const state =
        round > 0 && mode !== "plain" ? JSON.parse(repo.read(pre)) : { initialVersions: {}, changesets: [] };
      if (mode !== "plain") files.push([pre, json({ mode, tag: "next", ...state, ...{ mode } })]);
      repo.commit(`Round ${round}`, Object.fromEntries(files));

      const before = filesOf(repo, manifests.length);
      await (number < THROUGH_PROGRAM ? versionThroughProgram : versionInProcess)(repo.path);
      const theirs = filesOf(repo, manifests.length);
      repo.git("stash", "--include-untracked", "--quiet");
      repo.journal("release", "auto", "--if-needed", "--notes", "");
      // Where no version changes, we make no release, and so leave the files for the next one.
      const versionsIn = (text) => text.match(/"version": .*/g).join();
      const expected = versionsIn(theirs) === versionsIn(before) ? before : theirs;
      assert.fixture(filesOf(repo, manifests.length), expected, `round ${round} began with\n${before}`);
      assert.is(repo.git("status", "--porcelain"), "");
    }
  });
});

test.run();
