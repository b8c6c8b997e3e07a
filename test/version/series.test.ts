import { test } from "uvu";
import * as assert from "uvu/assert";
import { packageTagFinder } from "../../src/project/package-tags";
import { byPackageName, repositorySeries, versionTags } from "../../src/version/series";

/** `a=b` puts two tags on one commit. */
const tagsOf = (names: string) =>
  names.split(" ").flatMap((same) => same.split("=").map((name) => ({ name, target: same, object: undefined })));
const namesOf = (tags) =>
  tags
    .map(({ name }) => name)
    .sort()
    .join(" ");

for (const [what, tags, expected, packages = []] of [
  ["other tags are no releases", "v1.2.0 deploy-prod nightly build-417", "v1.2.0"],
  ["a short tag floats", "v4.1.3=v4.1 v4 v4.0.0 v4.0", "v4.0.0 v4.1.3"],
  ["a short version does not", "v4.0 v4.0.1 v4.1", "v4.0 v4.0.1 v4.1"],
  [
    "its own name is a spelling",
    "v0.1.0 shop-v0.5.0 shop@0.6.0 release/0.7.0",
    "release/0.7.0 shop-v0.5.0 shop@0.6.0 v0.1.0",
  ],
  ["unless a package has that name", "v0.1.0 shop@0.6.0", "v0.1.0", [["shop"], ["ui"]]],
  ["a sole prefix is its own", "jq-1.6 jq-1.7", "jq-1.6 jq-1.7"],
  ["also beside packages' tags", "app-1.0.0 ui@3.0.0", "app-1.0.0", [["ui"], ["db"]]],
  ["but not that of a package that is gone", "old@1.0.0 ui@3.0.0", "", [["ui"], ["db"]]],
  ["a new prefix may continue the numbers", "v1.4.2 app-1.5.0", "app-1.5.0 v1.4.2"],
  ["or go on further up", "rel/1.2.0 app-1.4.0 app-1.5.0", "app-1.4.0 app-1.5.0 rel/1.2.0"],
  ["but not with one stray tag", "v1.2.0 docs-1.4.0", "v1.2.0"],
  ["a plain slip is part of it", "jq-1.3 jq-1.4 jq-1.5 1.6rc2 jq-1.6", "1.6rc2 jq-1.3 jq-1.4 jq-1.5 jq-1.6"],
  ["but no version comes twice", "ui-1.3 ui-1.4 ui-1.5 1.5 ui-1.6", "1.5"],
  ["another line does not", "v1.4.2 docs-v3.0.0", "v1.4.2"],
  ["packages' tags are theirs", "ui@3.0.0 db-1.0.0", "", [["ui"], ["db"]]],
  ["an only package stands for it", "ui@3.0.0", "ui@3.0.0", [["ui"]]],
]) {
  test(`the repository's series: ${what}`, () => {
    const series = repositorySeries(byPackageName(versionTags(tagsOf(tags))), { own: ["shop"], packages });
    assert.is(namesOf(series), expected);
  });
}

test("a package's tags are one series in every spelling", () => {
  const [ui, kit] = [
    { name: "@shop/ui", path: "libs/ui" },
    { name: "ui-kit", path: "libs/kit" },
  ];
  const own = "@shop/ui@1.0.0 libs/ui/v1.4.0 ui-1.2.0 ui-v1.1.0 ui/v1.3.0";
  const find = packageTagFinder([ui, kit], tagsOf(`${own} ui-kit-9.0.0 ui-nightly v7.0.0`));
  assert.equal([ui, kit].map(find).map(namesOf), [own, "ui-kit-9.0.0"]);
});

test("plain tags are a package's where its manifest follows them", () => {
  const packages = Object.entries({ moved: "4.5.0", apart: "0.3.0", shared: "4.5.0", fresh: "0.1.0" }).map(
    ([name, version]) => ({ name, path: name, version }),
  );
  const find = packageTagFinder(packages, tagsOf("moved-v3.0.0 apart-v0.3.0 v4.5.0"));
  assert.equal(packages.map(find).map(namesOf), ["moved-v3.0.0 v4.5.0", "apart-v0.3.0", "v4.5.0", ""]);
});

test.run();
