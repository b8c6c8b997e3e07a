import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Call } from "./stand-in";
import { tools } from "./tools";

/** Says where a request departs from GitHub's own description of its API, in @octokit/openapi. */
export function openApiCheck(): (call: Call) => string[] {
  const text = readFileSync(join(tools(), "node_modules/@octokit/openapi/generated/api.github.com.json"), "utf8");
  // We send no null, and Ajv refuses this keyword where no type stands beside it.
  const api = JSON.parse(text, (key, value) => (key === "nullable" ? undefined : value));
  const [exact, coercing] = [false, true].map(
    (coerceTypes) => new Ajv({ strict: false, validateFormats: false, coerceTypes }),
  );
  const resolved = (node) => (node.$ref ? api.components.parameters[node.$ref.split("/").at(-1)] : node);
  // A ref is the one parameter that may have slashes.
  const patternOf = (path) => new RegExp(`^${path.replace("{ref}", ".+").replace(/\{.*?\}/g, "[^/]+")}$`);
  const paths = Object.keys(api.paths).sort((a, b) => a.split("{").length - b.split("{").length);
  const closed = (schema) => ({ ...schema, additionalProperties: false });
  const faultsOf = (ajv, schema, value) => (ajv.validate(closed(schema), value) ? [] : [ajv.errorsText()]);

  return ({ method, url, headers, json }) => {
    const verb = method.toLowerCase();
    const operation =
      api.paths[paths.find((path) => api.paths[path][verb] && patternOf(path).test(url.pathname))!]?.[verb];
    if (!operation) return [`${method} ${url.pathname} is not in the API`];
    const query = (operation.parameters ?? []).map(resolved).filter((parameter) => parameter.in === "query");
    const querySchema = {
      properties: Object.fromEntries(query.map(({ name, schema }) => [name, schema])),
      required: query.filter(({ required }) => required).map(({ name }) => name),
    };
    const faults = faultsOf(coercing, querySchema, Object.fromEntries(url.searchParams));
    const content = operation.requestBody?.content[headers["content-type"] ?? ""];
    if (!content && (headers["content-type"] || operation.requestBody?.required)) faults.push("it takes another body");
    if (content && json) faults.push(...faultsOf(exact, content.schema, json));
    if (operation.deprecated) faults.push("it is deprecated");
    return faults.map((fault) => `${method} ${url.pathname}: ${fault}`);
  };
}
