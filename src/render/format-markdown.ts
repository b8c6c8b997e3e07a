import type { Rendered } from "./renderer";

export function formatPieces(rendered: Rendered): Rendered {
  return rendered;
}
