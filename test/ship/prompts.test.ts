import { test } from "uvu";
import * as assert from "uvu/assert";
import { converse, CTRL_C, DOWN, ENTER, UP } from "../helpers/converse";
import { history } from "../helpers/repository";
import { type Layout, MONOREPO, ONE_PACKAGE } from "./team";

function shop({ files, tags } = ONE_PACKAGE as Layout) {
  const repo = history().commit("feat: start", files);
  for (const tag of tags) repo.tag(tag);
  return repo;
}

test("it shows the entries and the suggestion with its reason, and releases that on two Enters", async () => {
  const repo = shop().commit("feat: add a \x1b[31mbell");
  const { status, screen } = await converse(
    repo,
    [
      ["Which version", ENTER],
      ["Release v1.1.0[^]*No", ENTER],
    ],
    { args: "--json >.git/out" },
  );
  assert.match(screen, /dd a bell[^]*1\.1\.0 \(the commits call for a minor release\)/);
  assert.equal([status, repo.git("tag", "--points-at=HEAD")], [0, "v1.1.0"]);
  assert.is(JSON.parse(repo.read(".git/out")).releases[0].tag, "v1.1.0");
});

test("another version can be picked or typed, and a wrong one is asked again", async () => {
  const repo = shop().commit("feat: add a bell");
  await converse(repo, [
    ["Which version", DOWN + ENTER],
    ["Release v1.0.1[^]*No", ENTER],
  ]);
  repo.commit("docs: explain it");
  const { screen } = await converse(repo, [
    ["Which version", UP + ENTER],
    ["Type the version", `1.0.0${ENTER}`],
    ["Which version", UP + ENTER],
    ["Type the version", `4.0.0${ENTER}`],
    ["Release v4.0.0[^]*No", ENTER],
  ]);
  assert.is(repo.git("tag"), "v1.0.0\nv1.0.1\nv4.0.0", screen);
});

test("the entries and the notes can be edited, and both reach the release", async () => {
  const repo = shop().commit("feat: add a bell");
  const env = { GIT_EDITOR: "sed -i -e 's/a bell/a loud bell/' -e '1s/^v1.1.0$/Winter/'" };
  const answers: [string, string][] = [
    ["Which version", ENTER],
    ["Release v1.1.0[^]*No", DOWN + DOWN + ENTER],
    ["Winter[^]*No", DOWN + ENTER],
    ["loud bell[^]*No", ENTER],
  ];
  const { screen } = await converse(repo, answers, { env });
  assert.match(repo.git("show", "v1.1.0:CHANGELOG.md"), /Winter[^]*a loud bell/, screen);
  assert.is(repo.git("tag", "-l", "--format=%(contents:subject)", "v1.1.0"), "Winter");
});

test("a changelog that has lost the release's title is not released, and its edits are kept", async () => {
  const repo = shop().commit("feat: add a bell");
  const answers: [string, string][] = [
    ["Which version", ENTER],
    ["Release v1.1.0[^]*No", DOWN + ENTER],
    ["no entries[^]*No", ENTER],
    ["no longer has entries under 1.1.0[^]*No", UP + ENTER],
  ];
  const { status, screen } = await converse(repo, answers, { env: { GIT_EDITOR: "sed -i s/1.1.0/1.2.0/" } });
  assert.equal([status, repo.git("tag"), answers], [1, "v1.0.0", []], screen);
  assert.match(repo.read(".git/RELEASE_CHANGELOGS/CHANGELOG.md"), "1.2.0");
});

test("in a monorepo, the packages that are due are ticked, and the user's choice is released", async () => {
  const repo = shop(MONOREPO).commit("feat: add lions", { "p/zoo/a": "" }).commit("fix: oil it", { "p/app/a": "" });
  const { screen } = await converse(repo, [
    ["Which packages", `${DOWN} ${ENTER}`],
    ["Which version", ENTER],
    ["Release @shop/app@1.0.1[^]*No", ENTER],
  ]);
  assert.is(repo.git("tag", "--points-at=HEAD"), "@shop/app@1.0.1", screen);
});

test("Ctrl-C or a no writes nothing", async () => {
  const repo = shop().commit("feat: add a bell");
  for (const keys of [CTRL_C, UP + ENTER]) {
    const { status, screen } = await converse(repo, [
      ["Which version", ENTER],
      ["Release v1.1.0[^]*No", keys],
    ]);
    assert.match(screen, "the release is cancelled");
    assert.equal([status, repo.git("tag"), repo.git("status", "--porcelain")], [1, "v1.0.0", ""]);
  }
});

test.run();
