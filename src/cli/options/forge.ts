import { type Forge, FORGES } from "../../index";

type Dashed<Name extends string> = Name extends `${infer Head}_${infer Rest}` ? `${Head}-${Dashed<Rest>}` : Name;
type ForgeOption = `${Dashed<Forge>}-${"repo" | "token"}`;

export function optionOf(forge: Forge, setting: "repo" | "token"): ForgeOption {
  return `${forge.replaceAll("_", "-")}-${setting}` as ForgeOption;
}

const PER_FORGE = Object.fromEntries(
  FORGES.flatMap(({ id, title, repositoryForm, variables }) => [
    [optionOf(id, "repo"), { value: repositoryForm, env: variables.repo, help: `Ask ${title} about this repository` }],
    [optionOf(id, "token"), { value: "TOKEN", env: variables.token, help: `The token for ${title}` }],
  ]),
) as Record<ForgeOption, { value: string; env: string; help: string }>;

export const FORGE = {
  title: "Forges",
  folded: true,
  options: {
    offline: { env: "GIT_CLIFF_OFFLINE", help: "Never use the network" },
    ...PER_FORGE,
    "http-timeout": { value: "SECONDS", env: "GIT_CLIFF_HTTP_TIMEOUT", help: "Give up on a request after this long" },
    "use-native-tls": { help: "Trust the system's certificates too" },
  },
} as const;
