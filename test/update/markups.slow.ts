import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nextSection } from "../style/next-section";
import { MARKUPS, released } from "./markups";

/** As Debian's python3-docutils, asciidoctor and ruby install them. Each reads standard input and writes HTML. */
const READERS: Record<string, [string, ...string[]]> = {
  rst: ["/usr/bin/rst2html", "--report=warning", "--no-doc-title", "--link-stylesheet"],
  adoc: ["asciidoctor", "--verbose", "--embedded", "--out-file", "-", "-"],
  rdoc: ["rdoc", "--pipe"],
};

function html(name: string, text: string) {
  const [program, ...args] = READERS[name.replace(/.*\./, "")]!;
  const env = { ...process.env, LANG: "C.UTF-8" };
  const { status, stdout, stderr, error } = spawnSync(program, args, { input: text, encoding: "utf8", env });
  assert.equal([error, status, stderr], [undefined, 0, ""], `${program} says ${error ?? stderr} of:\n${text}`);
  return stdout;
}

for (const [name, [top, , rest]] of Object.entries(MARKUPS).filter(([file]) => /\.(?:rst|adoc|rdoc)$/.test(file))) {
  test(`${name} is read with no warning after an update and after a release`, () => {
    const repo = released(name, top + rest).commit(
      "feat(cart)!: drop *.ini files\n\nBREAKING CHANGE: run this_\n\n```sh\nshop migrate\n\n  --all\n```\n\n- then `restart`",
    );
    html(name, repo.read(name));
    repo.journal("update");
    const open = html(name, repo.read(name));
    assert.match(open, /<li>[^]*codes[^]*<\/li>/);
    assert.not.match(open.replace(/<!--[^]*?-->/g, ""), "git-journal");
    repo.journal("release", "auto", "--offline", "--notes", "Big *one*\n\n====\n\n.. raw:: html\n\ninclude::/x[]");
    assert.match(html(name, repo.read(name)), /<h\d[^]*2\.0\.0[^]*Big (?:<code>)?(?:\*|&#42;)one[^]*shop migrate/);
  });
}

const PIECES = [
  ..."*_`|\\+#^~{}[]<>&:;.-()=!@",
  ...[
    "**",
    "__",
    "::",
    "..",
    "((",
    "))",
    "<<",
    ">>",
    "+++",
    "&#42;",
    "<b>",
    "{toc}",
    "pass:[x]",
    "image:x[]",
    "rdoc-image:x.png",
    "</tt>",
    ":raw:",
  ],
  ...["a", "word", "1.", "A)", "NOTE:", "é", " ", " ", " ", " "],
];

for (const [name, file] of Object.entries({
  "CHANGES.rst": "1.0.0\n=====\n\n* a\n",
  "History.rdoc": "== 1.0.0\n\n* a\n",
  "CHANGES.adoc": "== 1.0.0\n\n* a\n",
})) {
  test(`commit text stays text in ${name}`, () => {
    const summary = fc
      .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 10 })
      .map((own) => own.join("").trim());
    const summaries = fc.sample(summary, { seed: 22, numRuns: 1500 }).filter(Boolean);
    const section = nextSection(
      file,
      summaries.map((text) => `fix: ${text}`),
      { name },
    );
    const list = /<ul[^]*<\/ul>/.exec(html(name, `${section}\n${file.replace(/\* a/, "a")}`))![0];
    // A code span is the one thing that keeps its meaning, and an address still becomes a link.
    const tags = new Set(list.match(/(?<=<)\w+/g));
    assert.equal(
      [...tags].filter((tag) => !["ul", "li", "p", "code", "tt", "span", "a"].includes(tag)),
      [],
    );
    assert.equal([list.match(/<li>/g)!.length, list.match(/<ul/g)!.length], [summaries.length, 1]);
  });
}

test.run();
