// What every reader must answer. The libgit2 reader joins in under `npm run test:libgit2`.
import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import type { History, Walk } from "../../src/git/history";
import { openHistory, READERS } from "../../src/git/open";
import { UserError } from "../../src/support/errors";
import { ENV, folder, history, Repository } from "../helpers/repository";

const { GIT_JOURNAL_LIBGIT2 } = process.env;

async function read(opened: History, ...revisions: string[] | [Walk]) {
  const walk = typeof revisions[0] === "object" ? revisions[0] : { revisions: revisions as string[] };
  const commits = [];
  for await (const batch of opened.commits(walk)) commits.push(...batch);
  return commits;
}

const ids = (commits: { id: string }[]) => commits.map(({ id }) => id);
const lines = (text: string) => text.split("\n").filter(Boolean);

async function refuses(work: Promise<unknown>, message: RegExp) {
  const error = await work.catch((thrown) => thrown);
  assert.instance(error, UserError, `expected ${message}, got ${error}`);
  assert.match(error.message, message);
}

function clone(origin: Repository, ...flags: string[]) {
  const copy = new Repository(folder());
  copy.git("clone", "-q", ...flags, `file://${origin.path}`, ".");
  return copy;
}

/** Commit `n` is the branch `cn`. Parents are picked among the commits before it. */
function graph(nodes: { time: number; parents: number[] }[]) {
  const stream = nodes.map(({ time, parents }, n) => {
    const marks = n === 0 ? [] : [...new Set(parents.map((back) => n - (back % n)))];
    const links = marks.map((mark, index) => `${index ? "merge" : "from"} :${mark}\n`).join("");
    return `commit refs/heads/c${n}\nmark :${n + 1}\ncommitter A <a@b> ${1000 + time} +0000\ndata <<.\n${n}\n.\n${links}`;
  });
  const repo = history();
  repo.gitWith({ input: stream.join("\n") }, "fast-import", "--quiet");
  return repo;
}

for (const reader of READERS.filter((name) => name === "git" || GIT_JOURNAL_LIBGIT2)) {
  const test = suite(`the ${reader} reader`);
  const open = (cwd: string, env = {}) => openHistory({ cwd, env: { ...ENV, GIT_JOURNAL_LIBGIT2, ...env } }, reader);

  test("finds the repository from a sub-folder, a worktree, its own folder, a bare clone and GIT_DIR", async () => {
    const repo = history().commit("one", { "docs/api/a": "" });
    const gitDir = join(repo.path, ".git");
    const [linked, bare, elsewhere] = [folder(), clone(repo, "--bare").path, folder()];
    repo.git("worktree", "add", "-q", "-b", "side", linked);
    const placeOf = async (cwd: string, env = {}) => {
      const found = await open(cwd, env);
      return [found.workTree, found.gitDir, found.commonDir, found.prefix, await found.currentBranch()];
    };
    assert.equal(await placeOf(join(repo.path, "docs/api")), [repo.path, gitDir, gitDir, "docs/api/", "main"]);
    const linkedGitDir = new Repository(linked).git("rev-parse", "--absolute-git-dir");
    assert.equal(await placeOf(linked), [linked, linkedGitDir, gitDir, "", "side"]);
    assert.equal(await placeOf(join(gitDir, "refs")), [undefined, gitDir, gitDir, "", "main"]);
    assert.equal(await placeOf(bare), [undefined, bare, bare, "", "main"]);
    repo.git("checkout", "-q", "--detach");
    assert.equal(await placeOf(elsewhere, { GIT_DIR: gitDir }), [elsewhere, gitDir, gitDir, "", undefined]);
  });

  test("names the cause of each failure", async () => {
    await refuses(open(folder()), /not in a git repository/);
    const repo = history();
    await refuses(read(await open(repo.path), "HEAD"), /no commits yet/);
    const lost = repo.commit("one").id();
    const opened = await open(repo.commits("two", "three").path);
    for (const revision of [
      "nope",
      "HEAD..nope",
      "^nope",
      "HEAD~9",
      "HEAD^2",
      "HEAD^{tree}",
      "--all",
      "a b",
      "1".repeat(40),
    ]) {
      await refuses(read(opened, revision), /^unknown revision/);
    }
    rmSync(join(repo.path, ".git/objects", lost.slice(0, 2), lost.slice(2)));
    await refuses(open(repo.path).then((damaged) => read(damaged, "HEAD")), /corrupt or missing object/); // prettier-ignore
  });

  test("refuses a damaged tag or file", async () => {
    const repo = history().commit("one", { a: "text" }).tag("v1", "notes");
    for (const id of [repo.git("rev-parse", "v1"), repo.git("rev-parse", "HEAD:a")]) {
      const file = join(".git/objects", id.slice(0, 2), id.slice(2));
      rmSync(join(repo.path, file));
      repo.write({ [file]: "damaged" });
    }
    const opened = await open(repo.path);
    await refuses(opened.tags(), /corrupt or missing object/);
    // Git would take the text from an unchanged file of the work tree.
    rmSync(join(repo.path, "a"));
    await refuses(opened.diffStatistics(await opened.lookUp([repo.id()])), /corrupt or missing object/);
  });

  test("reads a SHA-256 repository, or says that it cannot", async () => {
    const repo = history("--object-format=sha256").commit("one");
    if (reader === "libgit2") await refuses(open(repo.path), /libgit2 cannot open the repository: .*sha256/);
    else assert.equal(ids(await read(await open(repo.path), "HEAD")), [repo.id()]);
  });

  test("reads people, dates and messages as they are stored", async () => {
    const message = "\n  süb\r\n\ncommit 1234\nauthor X <y> 1 +0000";
    const env = { GIT_AUTHOR_NAME: "Zoë B", GIT_AUTHOR_EMAIL: "", GIT_AUTHOR_DATE: "1700000000 +0530" };
    const repo = history().commit("").commit(message, {}, env);
    const [newest, root] = await read(await open(repo.path), "HEAD");
    assert.equal(JSON.parse(JSON.stringify(newest)), {
      id: repo.id(),
      parents: [root!.id],
      author: { name: "Zoë B", email: "", time: 1700000000 },
      committer: { name: "Author", email: "author@example.com", time: 1704196800 },
      message,
    });
    assert.equal([root!.parents, root!.message], [[], ""]);
  });

  test("converts encodings, and survives odd commits", async () => {
    const repo = history().commit("one");
    const people = "author A <a> 1 +0000\ncommitter A <a> 1 +0000\n";
    for (const [rest, name, time, message] of [
      ["author Ren\xe9 <a> 1 +0000\ncommitter A <a> 1 +0000\nencoding ISO-8859-1\n\n\xe9\x80", "René", 1, "é\x80"],
      [`${people}encoding windows-1252\n\n\x80`, "A", 1, "€"],
      [`${people}encoding Shift_JIS\n\n\x93\xfa\x96\x7b`, "A", 1, "日本"],
      [`${people}encoding no-such\n\n\xc3\xa9`, "A", 1, "é"],
      [`${people}gpgsig x\n \n author B <b> 2 +0000\n\nbad \xff\0hidden`, "A", 1, "bad \ufffd"],
      ["author  A  <a> <b> 7 +0000\ncommitter A <a> 1 +0000\n\nm", " A", 7, "m"],
      ["author A <a>\ncommitter A <a> 1 +0000\n\nm", "A", 0, "m"],
      ["author nobody\ncommitter A <a> 1 +0000\n\nm", "", 0, "m"],
    ] as const) {
      const input = Buffer.from(`tree ${repo.git("rev-parse", "HEAD^{tree}")}\n${rest}`, "latin1");
      const id = repo.gitWith({ input }, "hash-object", "-w", "--literally", "-t", "commit", "--stdin");
      const [commit] = await read(await open(repo.path), id);
      assert.equal([commit!.author.name, commit!.author.time, commit!.message], [name, time, message]);
    }
  });

  test("walks random graphs with equal and wrong dates in the order of git rev-list", async () => {
    const node = fc.record({ time: fc.nat(4), parents: fc.array(fc.nat(5), { maxLength: 3, minLength: 1 }) });
    const tip = fc.nat(29).map((n) => `c${n}`);
    const form = fc.constantFrom("A", "A B", "A..B", "A...B", "B ^A c29", "A^!", "A^@", "c29 A^!");
    const walks = fc.array(fc.tuple(form, tip, tip, fc.boolean()), { minLength: 10, maxLength: 10 });
    const graphs = fc.array(node, { minLength: 30, maxLength: 30 });
    const property = fc.asyncProperty(graphs, fc.nat(2), walks, async (nodes, pace, walks) => {
      const repo = graph(nodes.map(({ time, parents }, n) => ({ time: time + n * pace, parents })));
      const opened = await open(repo.path);
      for (const [form, a, b, firstParent] of walks) {
        const revisions = form.replace("A", a).replace("B", b).split(" ");
        const expected = lines(repo.git("rev-list", ...(firstParent ? ["--first-parent"] : []), ...revisions));
        assert.equal(ids(await read(opened, { revisions, firstParent })), expected);
      }
    });
    await fc.assert(property, { seed: 4, numRuns: reader === "git" ? 3 : 40, endOnFailure: true });
  });

  test("knows git's ways to name commits", async () => {
    const repo = history().commit("one").tag("v1", "notes").branch("side", "two").commit("three").merge("side");
    repo.git("branch", "v1", "side");
    repo.git("tag", "tree", "HEAD^{tree}");
    const opened = await open(repo.path);
    const short = repo.id("side").slice(0, 7);
    for (const name of ["@", "v1", "v1..", "..side", "HEAD^2", "HEAD~^0", "HEAD^-", ":/two", short, "main@{1}"]) {
      assert.equal(ids(await read(opened, name)), lines(repo.git("rev-list", name)), name);
    }
    assert.equal(ids(await read(opened, { revisions: ["HEAD"], limit: 2 })), [repo.id(), repo.id("HEAD~")]);
    const found = await opened.lookUp(["v1", "nope", "tree", ":/two", "", "a..b", "HEAD", short, "x\ny", "HEAD^{"]);
    assert.equal(ids(found), [repo.id("tags/v1"), repo.id("side"), repo.id()]);
  });

  test("follows replace refs, and stops at the edge of a shallow clone", async () => {
    const repo = history().commits("one", "two", "three", "four");
    const shallow = await open(clone(repo, "--depth=2").path);
    assert.is(shallow.isShallow, true);
    assert.equal((await read(shallow, "HEAD")).map(({ parents }) => parents.length), [1, 0]); // prettier-ignore
    repo.git("replace", "--graft", "HEAD~", "HEAD~3");
    const messages = async (revision: string, env = {}) =>
      (await read(await open(repo.path, env), revision)).map(({ message }) => message);
    assert.equal(await messages("HEAD"), ["four", "three", "one"]);
    assert.equal(await messages("HEAD~2"), ["one"]);
    assert.equal(await messages("HEAD~2", { GIT_NO_REPLACE_OBJECTS: "1" }), ["two", "one"]);
  });

  test("lists loose and packed tags of every kind, with their annotations", async () => {
    const signed = "notes\n-----BEGIN PGP SIGNATURE-----\nx\n-----END PGP SIGNATURE-----\n";
    const repo = history().commit("one").tag("v2", signed).tag("é").tag("a/b").tag("a-b");
    repo.git("pack-refs", "--all");
    repo.git("tag", "-m", "outer", "nested", "v2");
    repo.git("tag", "Tree", "HEAD^{tree}");
    const opened = await open(repo.path);
    const tags = await opened.tags();
    const expected = ["Tree", "a-b", "a/b", "nested", "v2", "é"].map((name) => ({
      name,
      target: repo.git("rev-parse", `${name}^{}`),
      object: /nested|v2/.test(name) ? repo.git("rev-parse", name) : undefined,
    }));
    assert.equal(tags, expected);
    const tagger = { name: "Author", email: "author@example.com", time: 1704110400 };
    assert.equal(Object.fromEntries(await opened.annotations(tags)), {
      nested: { message: "outer\n", tagger },
      v2: { message: "notes\n", tagger },
    });
  });

  test("compares each commit with its first parent", async () => {
    const repo = history().commit("one", { a: "1\n2\n3\n", "a.b": "x", "d/é f": "1\n", bin: "\0", run: "" });
    repo.git("rm", "-q", "a", "a.b");
    chmodSync(join(repo.path, "run"), 0o755);
    symlinkSync("bin", join(repo.path, "a.b"));
    repo.git("add", "run", "a.b");
    repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},d/sub`);
    repo.commit("two", { "a/moved": "1\n2\n3\n", "d/é f": "2\n1\n3\n", bin: "\0\0" }).commit("empty");
    const opened = await open(repo.path);
    const commits = await read(opened, "HEAD");
    assert.equal(await opened.changedPaths(commits), [
      [],
      ["a", "a.b", "a/moved", "bin", "d/sub", "d/é f", "run"],
      ["a", "a.b", "bin", "d/é f", "run"],
    ]);
    assert.equal(await opened.diffStatistics(commits), [
      { filesChanged: 0, additions: 0, deletions: 0 },
      { filesChanged: 7, additions: 7, deletions: 4 },
      { filesChanged: 5, additions: 5, deletions: 0 },
    ]);
    assert.equal([...(await opened.submodules(repo.id()))], [["d/sub", "1".repeat(40)]]);
    assert.equal((await opened.changedPaths(commits, { pathspecs: ["d/sub/"] }))[1], ["d/sub"]);
  });

  test("limits a diff by pathspecs, from a sub-folder", async () => {
    const files = ["README", "src/*", "src/A.md", "src/a.ts", "src/deep/b.ts", "srcs/c.ts"];
    const repo = history().commit("one", Object.fromEntries(files.map((name) => [name, ""])));
    const opened = await open(join(repo.path, "src"));
    const commits = await read(opened, "HEAD");
    const inSrc = files.slice(1, 5);
    for (const [pathspecs, expected] of [
      ["", files],
      [".", inSrc],
      ["*", inSrc],
      ["deep/ ../README", ["README", "src/deep/b.ts"]],
      ["*.ts", ["src/a.ts", "src/deep/b.ts"]],
      ["[!a-z].?[[:alpha:]]", ["src/A.md"]],
      [":(glob)*.ts", ["src/a.ts"]],
      [":(glob,top)**/?.ts :!deep", ["src/a.ts", "srcs/c.ts"]],
      [":(icase)a.*", ["src/A.md", "src/a.ts"]],
      [":(literal)*", ["src/*"]],
      [":/srcs", ["srcs/c.ts"]],
      [":^*.ts", ["README", "src/*", "src/A.md", "srcs/c.ts"]],
      [join(repo.path, "README"), ["README"]],
      ["dee a.ts/", []],
    ] as const) {
      const scope = { pathspecs: pathspecs.split(" ").filter(Boolean) };
      assert.equal(await opened.changedPaths(commits, scope), [expected], pathspecs);
    }
    assert.equal(await opened.changedPaths(commits, { under: ["src/*", "srcs"] }), [["src/*", "srcs/c.ts"]]);
    await refuses(opened.changedPaths(commits, { pathspecs: ["../.."] }), /outside/);
  });

  test("reads notes and committed files", async () => {
    const repo = history().commit("one", { "d/file": "a\0b" });
    repo.git("notes", "--ref=log", "add", "-m", "noté");
    const opened = await open(join(repo.write({ "d/file": "changed" }).path, "d"));
    for (const ref of ["log", "notes/log", "refs/notes/log"]) {
      assert.equal([...(await opened.notes(ref))], [[repo.id(), "noté\n"]]);
    }
    assert.is((await opened.notes("none")).size, 0);
    assert.is((await opened.committedFile("d/file"))?.toString(), "a\0b");
    for (const path of ["d", "file", "d/file/x"]) assert.is(await opened.committedFile(path), undefined);
  });

  test("applies .mailmap in any case, also in a bare clone", async () => {
    const mailmap = "# X <a@x>\nAnn <A@x>\n<ann@new> <a@x>\nBob <bob@new> Bobby <b@x>\r\n";
    const repo = history().commit("one", { ".mailmap": mailmap });
    const person = (text: string) => ({ name: text.split(" ")[0]!, email: text.split(" ")[1]! });
    for (const { path } of [repo, clone(repo, "--bare")]) {
      const mapped = await (await open(path)).mailmap(["a a@X", "BOBBY b@x", "Other b@x"].map(person));
      assert.equal(mapped, ["Ann ann@new", "Bob bob@new", "Other b@x"].map(person));
    }
  });

  test("reads the configuration, with includes and the environment", async () => {
    const more =
      '\ufeff[Remote "U\\"p"] URL = a ; c\r\nurl = " b\\n#" c\\\n d # e\n[x]\nflag\nempty =\n[Old.Style]\nk=1';
    const home = new Repository(folder()).write({ ".gitconfig": "[x]\nhome = 1\nflag = no", work: "[x]\nwork = 1" });
    const repo = history().write({ ".git/more": more, ".git/never": "[x]\nnever = 1" });
    repo.git("config", "includeIf.onbranch:ma*.path", "more");
    repo.git("config", `includeIf.gitdir:${repo.path}/.path`, "~/work");
    repo.git("config", "includeIf.gitdir:elsewhere/.path", "never");
    const env = { HOME: home.path, GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "X.Y.Z", GIT_CONFIG_VALUE_0: "1" };
    const config = [...(await (await open(repo.path, env)).config())];
    assert.equal(Object.fromEntries(config.filter(([key]) => !/^(core|includeif)\./.test(key))), {
      "x.home": "1",
      "x.flag": "true",
      'remote.U"p.url': " b\n# c d",
      "x.empty": "",
      "old.style.k": "1",
      "x.work": "1",
      "x.Y.z": "1",
    });
  });

  test.run();
}
