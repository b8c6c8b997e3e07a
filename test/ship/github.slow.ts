import { test } from "uvu";
import * as assert from "uvu/assert";
import { stopServers } from "../forge/server";
import { GitHub } from "./forges/github";
import { openApiCheck } from "./forges/openapi";
import { testGitHub } from "./github";
import { testMergeStyles, testRound } from "./round";

const check = openApiCheck();
const start = () => GitHub.start(check);

test.after.each(stopServers);

test("the check against GitHub's description finds a wrong path, parameter, field or type", () => {
  const faults = (method, path, json?) => {
    const headers = json ? { "content-type": "application/json" } : {};
    return check({ method, url: new URL(`http://127.0.0.1/repos/a/b${path}`), headers, json, bytes: Buffer.alloc(0) });
  };
  assert.equal(faults("POST", "/releases", { tag_name: "v1", make_latest: "false" }), []);
  assert.is(faults("POST", "/releases", { tag_name: "v1", make_latest: false }).length, 1);
  assert.is(faults("POST", "/releases", { tag_name: "v1", notes: "" }).length, 1);
  assert.is(faults("POST", "/releases", { name: "v1" }).length, 1);
  assert.is(faults("GET", "/pulls?state=merged").length, 1);
  assert.is(faults("PUT", "/releases").length, 1);
});

testRound(test, "GitHub", start);
testMergeStyles(test, "GitHub", start);
testGitHub(test, start);

test.run();
