export const STARTER_NAMES: string[] = [];
export function starterConfig(name: string): string | undefined {
  return name === "" ? "" : undefined;
}
