import { test } from "uvu";
import * as assert from "uvu/assert";
import { WritingApi } from "../../src/forge/writing/api";
import { failureOf, type Handler, quietHost, send, serve, stopServers } from "../forge/server";

test.after.each(stopServers);

async function apiAt(handler: Handler) {
  const { origin, requests } = await serve(handler);
  const host = quietHost();
  const api = new WritingApi({ forge: "github", owner: "a", repo: "b", apiUrl: origin, token: "secret" }, host);
  return { api, requests, host };
}

const FAULTS = {
  "a 502": (response) => send(response, 502, {}),
  "a broken connection": (response) => response.destroy(),
};

for (const [name, fail] of Object.entries(FAULTS)) {
  test(`after ${name}, a write is sent again only if it left nothing`, async () => {
    for (const hasWorked of [true, false]) {
      let [posts, made] = [0, 0];
      const { api } = await apiAt((_, response, { method }) => {
        if (method === "GET") return send(response, made > 0 ? 200 : 404, { made });
        if (++posts > 1 || hasWorked) made++;
        return posts === 1 ? fail(response) : send(response, 201, { made });
      });
      assert.equal(
        await api.once(
          () => api.find("/thing"),
          () => api.create("/things", {}),
        ),
        { made: 1 },
      );
      assert.is(posts, hasWorked ? 1 : 2);
    }
  });
}

test("a write that met a rate limit is sent again, and one that is refused is not", async () => {
  const statuses = [429, 201, 422];
  const { api, requests } = await apiAt((_, response) =>
    send(response, statuses.shift()!, { errors: [{ message: "no secret here" }] }, { "retry-after": "0" }),
  );
  await api.create("/things", {});
  const failure = await failureOf(
    api.makeOnce(
      async () => undefined,
      () => api.create("/things", {}),
    ),
  );
  assert.match(failure, 'it says "no *** here"');
  assert.is(requests.length, 3);
});

test("a write follows a redirect only on its own server, and only one that keeps its method", async () => {
  const other = await serve((_, response) => send(response, 201, {}));
  const places = { moved: [307, "/new"], away: [307, other.origin], old: [301, "/new"] };
  const { api } = await apiAt((url, response, { method }) => {
    const [status, location] = places[url.pathname.split("/").at(-1)!] ?? [201, ""];
    send(response, status, { method }, { location });
  });
  assert.equal(await api.create("/moved", {}), { method: "POST" });
  assert.match(await failureOf(api.create("/away", {})), "does not get the token");
  assert.match(await failureOf(api.create("/old", {})), "301");
  assert.equal(other.requests, []);
});

test("a write past the limit for a minute waits", async () => {
  const { api, requests, host } = await apiAt((_, response) => send(response, 201, {}));
  api.writesPerMinute = 2;
  await api.create("/things", {});
  await api.create("/things", {});
  const third = api.create("/things", {}).catch(({ name }) => name);
  api.close();
  assert.equal([await third, requests.length], ["AbortError", 2]);
  assert.match(host.said.at(-1)!, /^Waiting \d+ s for GitHub's limit on writes/);
});

test.run();
