// Runs the steps of a workflow or of action.yml as GitHub's runner does, as far as our own files need it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { parse } from "yaml";
import { root } from "../../scripts/lib/project";
import { ENV, folder } from "../helpers/repository";

export const ACTION = parse(readFileSync(join(root, "action.yml"), "utf8"));

function evaluate(expression: string, context) {
  const [, path, operator, literal] = /^\s*([\w.-]+)(?: ([!=]=) '(.*)')?\s*$/.exec(expression) ?? [];
  if (!path) throw new Error(`the test runner cannot evaluate ${expression}`);
  const value = String(path.split(".").reduce((object, key) => object?.[key], context) ?? "");
  return operator ? (value === literal) === (operator === "==") : value;
}

/** Like the real runner, this pastes values into a script with no quoting. */
const expand = (text, context) => String(text).replace(/\$\{\{(.*?)\}\}/g, (_, inner) => `${evaluate(inner, context)}`);

const expandAll = (values = {}, context) =>
  Object.fromEntries(Object.entries(values).map(([name, text]) => [name, expand(text, context)]));

function readOutputs(file: string) {
  const blocks = readFileSync(file, "utf8").matchAll(/^([\w-]+)<<(.+)\n([^]*?)\n\2$/gm);
  return Object.fromEntries([...blocks].map(([, name, , value]) => [name, value]));
}

/** One job. `workspace` is the checkout, so steps that use `actions/…` are passed over. */
export class Job {
  log = "";
  private readonly temp = folder();
  private readonly env: typeof ENV;

  constructor(
    private readonly workspace: string,
    private readonly options: { event?: object; env?: typeof ENV; matrix?: object; actionPath?: string } = {},
  ) {
    this.env = {
      ...ENV,
      GIT_AUTHOR_NAME: undefined,
      GIT_AUTHOR_EMAIL: undefined,
      GIT_COMMITTER_NAME: undefined,
      GIT_COMMITTER_EMAIL: undefined,
      ...options.env,
      CI: "true",
      GITHUB_ACTIONS: "true",
      GITHUB_EVENT_NAME: Object.keys(options.event ?? {})[0] ?? "push",
      GITHUB_EVENT_PATH: join(this.temp, "event.json"),
      GITHUB_OUTPUT: join(this.temp, "output"),
      GITHUB_PATH: join(this.temp, "path"),
      RUNNER_OS: "Linux",
      RUNNER_TEMP: this.temp,
    };
    writeFileSync(this.env.GITHUB_EVENT_PATH!, JSON.stringify(options.event ?? {}));
  }

  /** Returns whether the job passed. */
  run(job) {
    const context = this.context();
    return this.runSteps(job.steps, context, expandAll(job.env, context));
  }

  async useAction(given: Record<string, string> = {}) {
    const unknown = Object.keys(given).filter((name) => !(name in ACTION.inputs));
    if (unknown.length > 0) throw new Error(`the action has no input ${unknown}`);
    const inputs = Object.fromEntries(
      Object.keys(ACTION.inputs).map((name) => [
        name,
        given[name] ?? expand(ACTION.inputs[name].default, this.context()),
      ]),
    );
    const context = { ...this.context(), inputs };
    const ok = await this.runSteps(ACTION.runs.steps, context, { GITHUB_ACTION_PATH: this.options.actionPath ?? root });
    const outputs = Object.fromEntries(
      Object.keys(ACTION.outputs).map((name) => [name, expand(ACTION.outputs[name].value, context)]),
    );
    return { ok, outputs };
  }

  private context() {
    return { github: { event: this.options.event, token: "token" }, matrix: this.options.matrix, steps: {} };
  }

  private async runSteps(steps, context, env) {
    for (const step of steps) {
      if (step.uses?.startsWith("actions/") || (step.if && !evaluate(step.if, context))) continue;
      const { ok, outputs } = step.uses
        ? await this.useAction(expandAll(step.with, context))
        : await this.runScript(step, context, env);
      context.steps[step.id] = { outputs, outcome: ok ? "success" : "failure" };
      if (!ok && !step["continue-on-error"]) return false;
    }
    return true;
  }

  private async runScript(step, context, env) {
    const script = join(this.temp, "step.sh");
    writeFileSync(script, expand(step.run, context));
    writeFileSync(this.env.GITHUB_OUTPUT!, "");
    const added = existsSync(this.env.GITHUB_PATH!) ? readFileSync(this.env.GITHUB_PATH!, "utf8") : "";
    const PATH = added.replaceAll("\n", delimiter) + this.env.PATH;
    const child = spawn("bash", ["--noprofile", "--norc", "-eo", "pipefail", script], {
      cwd: resolve(this.workspace, expand(step["working-directory"] ?? ".", context)),
      env: { ...this.env, ...env, PATH, ...expandAll(step.env, context) },
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => (this.log += text));
    const [status] = await once(child, "close");
    return { ok: status === 0, outputs: readOutputs(this.env.GITHUB_OUTPUT!) };
  }
}
