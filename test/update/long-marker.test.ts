import { test } from "uvu";
import * as assert from "uvu/assert";
import { count, edit, FILE, project, section, update } from "./helpers";
import { tries } from "./team";

const markerOf = (text: string) => /<!-- git-journal:.*/.exec(text)![0];

const counts = (text: string, ...words: string[]) => words.map((own) => count(text, own));

function longSection() {
  const repo = project();
  for (let part = 1; part <= 45; part++) repo.commit(`${part % 3 ? "fix" : "feat"}: part ${part}x`);
  update(repo);
  return repo;
}

test("a long section has a short marker, which still knows each entry", () => {
  const repo = longSection();
  assert.match(markerOf(repo.read(FILE)), /^<!-- git-journal:1 \^\w{10}( #\w{10} ~\w{12}:\w{8}@\w+){2} -->$/);
  repo.git("notes", "--ref=journal", "add", "-m", "skip", "HEAD~40");
  repo.git("commit", "--amend", "--allow-empty", "-qm", "feat: amended");
  assert.equal(counts(update(repo), "part 5x", "part 45x", "amended", "part 6x"), [0, 0, 1, 1]);

  // An edit spoils the digest of its group.
  edit(edit(repo, "- part 20x", "- Other words"), "- part 10x\n", "- part 10x\n- A note\n");
  edit(edit(repo, "- part 7x\n", ""), "- part 9x\n", "- part 9x\n- part 7x\n");
  const text = update(repo.commit("fix: newer"));
  assert.equal(counts(text, "part 20x", "Other words", "A note", "newer", "part 7x"), [0, 1, 1, 1, 1]);
  assert.match(section(text, "### Added"), "part 7x");

  // A line of one's own, while a commit goes.
  edit(repo, "- part 11x\n", "- part 11x\n- One more\n").git(
    "commit",
    "--amend",
    "--allow-empty",
    "-qm",
    "fix: latest",
  );
  assert.equal(counts(update(repo), "newer", "latest", "One more"), [0, 1, 1]);

  // That update has made the digest fit again.
  repo.git("notes", "--ref=journal", "add", "-m", "skip", "HEAD~5");
  assert.equal(counts(update(repo), "part 41x", "Other words", "A note"), [0, 1, 1]);
  assert.ok(markerOf(repo.read(FILE)).length < 200);
});

test("two branches that add to a long section merge", () => {
  const repo = longSection();
  repo.commit("docs: log", { [FILE]: repo.read(FILE) }).git("checkout", "-qb", "side");
  update(repo.commit("fix: on the side"));
  repo.commit("docs: log", { [FILE]: repo.read(FILE) }).git("checkout", "-q", "-");
  update(repo.commit("fix: on main"));
  repo.commit("docs: log", { [FILE]: repo.read(FILE) });
  assert.not.ok(tries(repo, "merge", "side"));
  const text = update(repo);
  assert.equal(counts(text, "on the side", "on main", "- part", "git-journal:"), [1, 1, 45, 1]);
});

test.run();
