import type { Ecosystem } from "../ecosystem";
import { fieldAt } from "../fields";
import { json } from "../formats/json";
import { semverSpelling } from "../spelling";
import { gem } from "./gem";
import { maven } from "./maven";
import { msbuild } from "./msbuild";
import { ecosystemOf, numbersOnly, type UsualPlace } from "./place";
import { setuptools } from "./setuptools";

const YAML_NAME = /^name: *["']?([\w.-]+)/m;
/** What follows a `+` is the build's number, and no part of the version. */
const YAML_VERSION = /^version: *["']?([\w.-]+)/m;

/** A version that a pattern finds, and that nothing else repeats. */
const PLACES: readonly UsualPlace[] = [
  { file: /^gradle\.properties$/, version: /^(?:version|VERSION_NAME|projectVersion)[ \t]*[=:][ \t]*["']?([^\s"']+)/m },
  {
    file: /^build\.gradle(?:\.kts)?$/,
    version:
      /(?:^|^(?:all|sub)projects\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*?\s)(?:project\.)?version[ \t]*=?[ \t]*["']([^"'\n]+)["']/m,
  },
  { file: /^(?:version|build)\.sbt$/, version: /^(?:ThisBuild *\/ *)?version(?: in ThisBuild)? *:= *"([^"\n]+)"/m },
  { file: /^pubspec\.yaml$/, version: YAML_VERSION, name: YAML_NAME, spell: semverSpelling },
  { file: /^Chart\.yaml$/, version: YAML_VERSION, name: YAML_NAME, spell: semverSpelling },
  { file: /^shard\.yml$/, version: YAML_VERSION, name: YAML_NAME },
  {
    file: /^mix\.exs$/,
    version: /(?:^[ \t]*@version|(?:^[ \t]*|[[,] ?)version:) +"([^"\n]+)"/m,
    name: /\bapp: :(\w+)/,
    spell: semverSpelling,
  },
  { file: /^composer\.json$/, version: (file) => fieldAt(json, file, "version"), name: /"name"\s*:\s*"([^"\n]+)"/ },
  {
    file: /^CMakeLists\.txt$/,
    version: /^[ \t]*project\s*\((?:[^)"]|"[^"]*")*?\bVERSION\s+"?([^\s")]+)/im,
    name: /^[ \t]*project\s*\(\s*"?([\w.+-]+)/im,
    spell: numbersOnly,
  },
  {
    file: /^meson\.build$/,
    version: /^project\s*\([^)]*?[\s,]version\s*:\s*'([^'\n]+)'/m,
    name: /^project\s*\(\s*'([^'\n]+)'/m,
  },
  { file: /^configure\.ac$/, version: /^AC_INIT\([^,)]+,\s*\[?([^\s,)\]]+)/m },
  { file: /^DESCRIPTION$/, version: /^Version:[ \t]*(\S+)/m, name: /^Package:[ \t]*(\S+)/m, spell: numbersOnly },
  { file: /.\.cabal$/, version: /^version:[ \t]*(\S+)/im, name: /^name:[ \t]*(\S+)/im, spell: numbersOnly },
  {
    file: /^(?:gleam|Project)\.toml$/,
    version: /^version *= *"([^"\n]+)"/m,
    name: /^name *= *"([^"\n]+)"/m,
    spell: semverSpelling,
  },
  { file: /^version\.go$/, version: /^(?:const |var |\t)[vV]ersion(?: string)? *= *"([^"\n]+)"/m },
  { file: /^version(?:\.txt)?$/i, version: /^\s*(\S+)\s*$/ },
];

export const USUAL_ECOSYSTEMS: readonly Ecosystem[] = [maven, msbuild, gem, setuptools, ...PLACES.map(ecosystemOf)];
