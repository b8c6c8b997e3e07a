import type { Notice } from "../../../support/errors";
import type { DependencyKind, PackageGroup } from "../../release-settings";
import type { PackageSettings } from "../../settings";
import { isStrings, isTable, type Table } from "../../syntax/table";

export interface Plugins {
  readonly alwaysRaised: readonly DependencyKind[] | undefined;
  readonly fixed: readonly PackageGroup[];
  readonly unfollowed: readonly Notice[];
}

const WORKSPACE_PLUGINS: readonly unknown[] = ["node-workspace", "cargo-workspace"];

export function readPlugins(root: Table, packages: readonly PackageSettings[]): Plugins {
  const listed = root.checked("plugins", Array.isArray, "a list", '["node-workspace"]') ?? [];
  const plugins = listed.map((plugin: unknown, index) => ({
    keys: isTable(plugin) ? plugin : { type: plugin },
    at: root.at("plugins", index),
  }));
  const workspace = plugins.find(({ keys }) => WORKSPACE_PLUGINS.includes(keys.type))?.keys;
  const linking = plugins.filter(({ keys }) => keys.type === "linked-versions");
  return {
    alwaysRaised: workspace && [
      "runtime",
      "development",
      ...(workspace.updatePeerDependencies ? ["peer" as const] : []),
    ],
    fixed: linking.map(({ keys: { components }, at }) => ({
      patterns: packages.flatMap(({ name, component = name }) =>
        isStrings(components) && components.includes(component) ? name : [],
      ),
      takesHighestNext: true,
      at,
    })),
    unfollowed: plugins
      .filter((plugin) => !linking.includes(plugin) && !WORKSPACE_PLUGINS.includes(plugin.keys.type))
      .map(({ keys, at }) => ({ message: `the plugin "${String(keys.type)}" is not followed`, at })),
  };
}
