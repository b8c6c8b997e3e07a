import * as assert from "uvu/assert";
import { ENV, folder, history, Repository, runAsync } from "../helpers/repository";

export const BRANCH = "journal-release/main";
export const LINE = ["release", "auto", "--pr", "--publish"];

export const manifest = (fields: object) => `${JSON.stringify(fields, undefined, 2)}\n`;

export type Layout = { files: object; tags: string[] };

export const ONE_PACKAGE = {
  files: { "package.json": manifest({ name: "shop", version: "1.0.0" }) },
  tags: ["v1.0.0"],
};
export const MONOREPO = {
  files: {
    "package.json": manifest({ private: true, workspaces: ["p/*"] }),
    "p/app/package.json": manifest({ name: "@shop/app", version: "1.0.0", dependencies: { zoo: "1.0.0" } }),
    "p/zoo/package.json": manifest({ name: "zoo", version: "1.0.0" }),
  },
  tags: ["@shop/app@1.0.0", "zoo@1.0.0"],
};

/** People and their CI, around a repository on a forge. Each publish command adds a line to `published()`. */
export async function teamOn(forge, { files, tags } = ONE_PACKAGE as Layout, config = "") {
  const direct = forge.directRemote ?? forge.remote;
  const outside = new Repository(folder()).write({ published: "" });
  const publish = `'echo "$RELEASE_PACKAGE $RELEASE_VERSION" >>${outside.path}/published'`;
  const settings = `convention = "conventional"\n${config}\n[release.commands]\npublish = [${publish}]\n`;
  const author = history().commit("feat: start", { ...files, ".gitjournal.toml": settings, ".gitignore": "dist\n" });
  for (const tag of tags) author.tag(tag);
  author.git("remote", "add", "origin", direct);
  author.git("push", "-qu", "origin", "main", "--tags");
  await forge.settle?.(author.id());

  const checkout = (branch = "main") => {
    const clone = new Repository(folder()).on("2024-05-01");
    clone.git("clone", "-q", "--template=", "--branch", branch, direct, ".");
    return clone;
  };
  const attempt = async (args: string[], { clone = checkout(), env = {} as typeof ENV } = {}) => {
    clone.write({ "dist/shop 1.tgz": "packed" }).git("remote", "set-url", "origin", forge.remote);
    const result = await runAsync(args, { cwd: clone.path, env: { ...forge.env, ...env } });
    clone.git("remote", "set-url", "origin", direct);
    assert.not.match(result.stderr, "unexpected failure");
    assert.equal(forge.faults, []);
    return { ...result, clone };
  };
  const fetched = () => {
    author.git("fetch", "-q", "--tags", "--force", "--prune", "origin");
    return author;
  };
  return {
    author,
    checkout,
    attempt,
    /** A job on a fresh clone, which must succeed. */
    async ci(...args: Parameters<typeof attempt>) {
      const result = await attempt(...args);
      assert.is(result.status, 0, result.stderr);
      return result;
    },
    land(message: string, changes: Record<string, string> = {}) {
      author.git("pull", "-q", "--ff-only");
      author.commit(message, changes).git("push", "-q");
    },
    /** Replaces a text in files of the release branch, as a person does on the forge. */
    edit(from: string, to: string, ...paths: string[]) {
      const clone = checkout(BRANCH);
      for (const path of paths) assert.match(clone.read(path), from);
      const changes = Object.fromEntries(paths.map((path) => [path, clone.read(path).replaceAll(from, to)]));
      clone.commit("docs: polish the release", changes, { GIT_AUTHOR_NAME: "Editor" }).git("push", "-q");
      return clone;
    },
    show: (revision: string, path: string) => fetched().git("show", `${revision}:${path}`),
    id: (revision: string) => fetched().id(revision),
    tags: () => fetched().git("tag").split("\n"),
    published: () => outside.read("published").split("\n").slice(0, -1),
  };
}

export const writesTo = (forge) =>
  forge.calls.filter(({ method, url }) => method !== "GET" && !/upload-pack$/.test(url.pathname)).length;
