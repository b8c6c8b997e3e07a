import { test } from "uvu";
import * as assert from "uvu/assert";
import { planOf, pom } from "../follow/helpers";
import { assertRefused } from "../helpers/output";
import { history } from "../helpers/repository";
import { released } from "./helpers";

/** `@@` is the project's version. Any `1.0.0` is something else's. */
const BUILDS = {
  "one file each": {
    "gradle.properties": "kotlinVersion=1.0.0\nversion = @@\n",
    "build.gradle.kts":
      'plugins { id("a") version "1.0.0" }\ntool {\n  version = "1.0.0"\n}\nallprojects {\n  repositories { a() }\n  version = "@@"\n}\n',
    "version.sbt": 'ThisBuild / version := "@@"\n',
    "pubspec.yaml": "name: shop\nversion: @@+3\ndependencies:\n  other:\n    version: 1.0.0\n",
    "Chart.yaml": 'name: shop\nversion: "@@"\nappVersion: 1.0.0\n',
    "shard.yml": "name: shop\nversion: @@\n",
    "mix.exs":
      'defmodule Shop do\n  @version "@@"\n  def project, do: [app: :shop, version: @version, deps: [{:a, "1.0.0"}]]\nend\n',
    "composer.json": '{\n    "extra": {\n        "version": "1.0.0"\n    },\n    "version": "@@"\n}\n',
    "CMakeLists.txt":
      'cmake_minimum_required(VERSION 1.0.0)\nproject(shop DESCRIPTION "(small)"\n  VERSION @@\n  LANGUAGES C)\n',
    "meson.build": "project('shop', 'c', meson_version: '1.0.0',\n  version: '@@')\n",
    "configure.ac": "AC_PREREQ([1.0.0])\nAC_INIT([shop], [@@], [a@example.com])\n",
    DESCRIPTION: "Package: shop\r\nVersion: @@\r\nRoxygenNote: 1.0.0\r\n",
    "shop.cabal": "cabal-version: 1.0.0\nname: shop\nversion:  @@\n",
    "gleam.toml": 'name = "shop"\nversion = "@@"\n',
    "version.go": 'const Schema = "1.0.0"\nconst Version = "@@"\n',
    VERSION: "\ufeffv@@\n",
  },
  "Maven modules, parents and dependencies": {
    "pom.xml": pom(
      "<parent><groupId>org.other</groupId><artifactId>base</artifactId><version>1.0.0</version></parent>\n<artifactId>shop</artifactId>\n<!-- <version>1.0.0</version> é -->\n<version> @@ </version>\n<profiles><profile><modules><module>cart</module></modules></profile></profiles>\n<scm><tag>HEAD</tag></scm>",
    ),
    "cart/pom.xml": pom(
      "<artifactId>cart</artifactId><version>@@</version>\n<parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>@@</version></parent>\n<dependencies>\n<dependency><groupId>${project.groupId}</groupId><artifactId>shop</artifactId><version>@@</version></dependency>\n<dependency><groupId>org.other</groupId><artifactId>cart</artifactId><version>1.0.0</version></dependency>\n</dependencies>\n<configuration><old><groupId>com.example</groupId><artifactId>shop</artifactId><version>1.0.0</version></old></configuration>",
    ),
  },
  "Maven's revision": {
    "pom.xml": pom(
      "<artifactId>shop</artifactId><version>${revision}</version>\n<properties><a>1.0.0</a><revision>@@</revision></properties>",
    ),
  },
  "Maven's revision among its options": {
    "pom.xml": pom("<artifactId>shop</artifactId><version>${revision}</version>"),
    ".mvn/maven.config": "-Dother=1.0.0 -Drevision=@@\n",
  },
  "MSBuild's shared properties": {
    "Directory.Build.props":
      '<Project><PropertyGroup><VersionPrefix>@@</VersionPrefix></PropertyGroup><ItemGroup><PackageReference Include="a"><Version>1.0.0</Version></PackageReference></ItemGroup></Project>',
  },
  "the projects of a solution": {
    "Shop.sln": "",
    "src/Cart/Cart.csproj":
      "<Project><PropertyGroup><Version>@@</Version><PackageVersion>@@</PackageVersion></PropertyGroup></Project>",
    "Tax/Tax.fsproj": "<Project><PropertyGroup><Version>@@</Version></PropertyGroup></Project>",
    "Tax.Tests/Tax.Tests.csproj": "<Project><PropertyGroup><Version>1.0.0</Version></PropertyGroup></Project>",
  },
  "a gem": {
    "shop-cart.gemspec":
      'require_relative "lib/shop/cart/version"\nGem::Specification.new do |s|\n  s.name = "shop-cart"\n  s.version = Shop::VERSION\nend\n',
    "lib/shop/cart/version.rb": "module Shop\n  API_VERSION = '1.0.0'\n  VERSION = '@@'\nend\n",
    "Gemfile.lock":
      "PATH\n  remote: .\n  specs:\n    shop-cart (@@)\n      other (= 1.0.0)\n\nGEM\n  specs:\n    other (1.0.0)\n\nCHECKSUMS\n  other (1.0.0) sha256=0\n  shop-cart (@@)\n",
  },
  "setup.py": {
    "setup.py": 'setup(\n    name="shop",\n    api_version="1.0.0",\n    version="@@",\n)\n',
    "shop/__init__.py": '__version__ = "@@"\n',
  },
  "setup.cfg": { "setup.cfg": "[tool]\nversion = 1.0.0\n[metadata]\nname = shop\nversion = @@\n" },
  "the module that setup.cfg names": {
    "setup.cfg": "[metadata]\nname = shop\nversion = attr: cart.__version__\n",
    "src/cart/__init__.py": '__version__ = "@@"\n',
  },
};

const at = (version, files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll("@@", version)]));

for (const [name, files] of Object.entries(BUILDS)) {
  test(`with no history to learn from: ${name}`, async () => {
    const plan = await planOf(released(at("1.0.0", files), "v1.0.0").commit("feat: lists"));
    const versioned = Object.fromEntries(Object.entries(files).filter(([, text]) => text.includes("@@")));
    assert.equal([plan.files, plan.warnings], [at("1.1.0", versioned), []]);
  });
}

test("each place spells a pre-release as it can", async () => {
  const files = {
    "CMakeLists.txt": "project(shop VERSION @@)",
    "setup.py": 'setup(version="@@")',
    "shop.gemspec": '  s.version = "@@"',
    "gradle.properties": "version=@@",
  };
  const plan = await planOf(released(at("1.0.0", files), "v1.0.0").commit("feat: lists"), { pre: "beta" });
  assert.equal(plan.files, {
    "CMakeLists.txt": "project(shop VERSION 1.1.0)",
    "setup.py": 'setup(version="1.1.0b0")',
    "shop.gemspec": '  s.version = "1.1.0.beta.0"',
    "gradle.properties": "version=1.1.0-beta.0",
  });
});

test("a first release is the one that the development version stands for", async () => {
  const plan = await planOf(history().commit("feat: start", { "gradle.properties": "version=2.0.0-SNAPSHOT\n" }));
  assert.equal([plan.tags, plan.files], [["v2.0.0"], { "gradle.properties": "version=2.0.0\n" }]);
});

test("XML that does not parse stops the release, with its line", () => {
  const repo = released({ "pom.xml": "<project>\n<version>1.0.0</versoin>\n</project>\n" }, "v1.0.0").commit(
    "fix: totals",
  );
  assertRefused(repo.run("release", "auto"), /pom\.xml:2.*invalid XML: missing end tag for element version/s);
});

test("beside the package's own manifest, a template or a version of its own stops nothing", async () => {
  const files = {
    "package.json": '{"name":"shop","version":"0.1.0"}',
    "App.csproj": "<a>{{#if}}<b></a>",
    "Chart.yaml": "name: shop\nversion: 3.0.0\n",
  };
  const plan = await planOf(released(files), { version: "0.2.0" });
  assert.equal([Object.keys(plan.files), plan.warnings.length], [["package.json"], 1]);
});

test("--package takes any folder with a manifest or tags of its own, and no other", async () => {
  const files = { "p/cart/pubspec.yaml": "name: shop_cart\nversion: 2.0.0\n", "p/tax/a": "a", "p/docs/a": "a" };
  const repo = released(files, "tax/v1.0.0").commit("fix: both", { "p/cart/b": "b", "p/tax/b": "b" });
  assert.equal((await planOf(repo, { names: ["./p/cart/", "p/tax"] })).tags, ["shop_cart@2.0.0", "tax/v1.0.1"]);
  assertRefused(repo.run("release", "auto", "--package", "p/docs"), /p\/docs/);
});

test.run();
