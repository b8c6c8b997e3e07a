import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ENV, history } from "../helpers/repository";

const repo = history().commit("Added a", { "notes.txt": "" }).tag("v1.0.0");
repo.journal("setup");

const GIT_COMPLETION = "/usr/share/bash-completion/completions/git";

/** Each prints what the shell offers at the end of the line in $LINE. */
const DRIVERS = {
  bash: `source .git/git-journal/completions.bash
    read -ra COMP_WORDS <<<"\${LINE//=/ = }"; COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); COMP_LINE=$LINE; COMP_POINT=\${#LINE}
    ${existsSync(GIT_COMPLETION) ? `source ${GIT_COMPLETION}` : "complete -F _git_journal git"}
    [[ $(complete -p "\${COMP_WORDS[0]}") =~ -F\\ ([^ ]+) ]] && "\${BASH_REMATCH[1]}"
    printf '%s\\n' "\${COMPREPLY[@]}"`,
  fish: "source .git/git-journal/completions.fish; complete -C $LINE",
  // Zsh completes only in a terminal. Ctrl-T shows the line as the Tab before it left it.
  zsh: `zmodload zsh/zpty; zpty shell zsh -f -i
    zpty -w shell 'autoload -Uz compinit; compinit -u -D; source .git/git-journal/completions.zsh'
    zpty -w shell 'show() { print -r -- "<<$BUFFER>""> DO""NE"; }; zle -N show; bindkey "^T" show; print REA""DY'
    zpty -r shell output '*READY*'
    zpty -n -w shell "$LINE"$'\\t\\C-t'
    zpty -r shell output '*DONE*'; print -r -- \${output##*<<}; zpty -d shell`,
};

const CASES = [
  ["--skip-unr", "--skip-unreleased"],
  ["verif", "verify"],
  ["-p . setup --unin", "--uninstall"],
  ["v --format js", "json"],
  ["v --format=gi", "github"],
  ["v1.", "v1.0.0"],
  ["verify --range v1.0.0..ma", "v1.0.0..main"],
  ["verify note", "notes.txt"],
  ["completions fi", "fish"],
] as const;

for (const [shell, driver] of Object.entries(DRIVERS)) {
  if (spawnSync(shell, ["--version"]).error && process.env.CI !== "true") {
    console.warn(`${shell} is not installed, so its completions are not tested`);
    continue;
  }
  test(`${shell} completes flags, commands, values and refs`, () => {
    assert.is(repo.journal("completions", shell), repo.read(`.git/git-journal/completions.${shell}`));
    for (const program of ["git-journal", "git journal"]) {
      for (const [typed, expected] of CASES) {
        const env = { ...ENV, TERM: "xterm", LINE: `${program} ${typed}` };
        const options = { cwd: repo.path, env, encoding: "utf8", timeout: 30_000 } as const;
        const { stdout, stderr } = spawnSync(shell, ["-c", driver], options);
        assert.match(stdout, expected, `${env.LINE} gave: ${stdout}${stderr}`);
      }
    }
  });
}

test("an unknown shell is refused", () => {
  assert.match(repo.run("completions", "zhs").stderr, 'did you mean "zsh"');
});

test.run();
