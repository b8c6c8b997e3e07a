import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { count, FILE, project, update } from "./helpers";

const KINDS = ["commit", "commit", "amend", "tag", "write", "write", "update", "update"] as const;
const steps = fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.nat()), { minLength: 12, maxLength: 16 });

for (const preset of ["journal", "keepachangelog", "detailed"]) {
  test(`${preset}: commits, tags, hand edits and updates in any order`, () => {
    const property = fc.property(steps, (plan) => {
      const repo = project("", preset);

      const [present, absent, versions] = [[] as string[], [] as string[], ["1.0.0"]];
      // What no update has released yet, and HEAD holds.
      let amendable: string | undefined;
      const updateAndCheck = () => {
        const text = update(repo);
        for (const words of present) assert.is(count(text, words), 1, `${words} in:\n${text}`);
        for (const words of absent) assert.not.match(text, words);
        assert.equal(text.match(/(?<=^#+ \[?v?)1\.\d+\.0/gm), versions.toReversed());
      };
      updateAndCheck();
      for (const [index, [kind, choice]] of plan.entries()) {
        const words = `${kind} ${index} here`;
        if (kind === "update") updateAndCheck();
        else if (kind === "write") {
          const lines = repo.read(FILE).split("\n");
          const places = lines.flatMap((line, at) =>
            /^(?:#+ \[?Unreleased|###|- [^[]|- \[\w+\] )/.test(line) ? at + 1 : [],
          );
          const addition = [`- ${words}`, `\n${words}\n`, `\n### Notes\n\n- ${words}\n`][choice % 3]!;
          lines.splice(places[choice % Math.min(places.length, 4)]!, 0, addition);
          repo.write({ [FILE]: lines.join("\n") });
          present.push(words);
        } else if (kind === "tag") {
          if (amendable) repo.tag(`v${versions[versions.push(`1.${index + 1}.0`) - 1]}`);
          amendable = undefined;
        } else {
          if (kind === "amend" && amendable) {
            repo.git("reset", "-q", "--soft", "HEAD~");
            absent.push(...present.splice(present.indexOf(amendable), 1));
          }
          repo.commit(`${choice % 2 ? "feat" : "fix"}: ${words}`);
          present.push((amendable = words));
        }
      }
      updateAndCheck();
    });
    fc.assert(property, { seed: preset.length, numRuns: Number(process.env.FUZZ_RUNS ?? 3), endOnFailure: true });
  });
}

test.run();
