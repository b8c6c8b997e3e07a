import type { Value } from "../value";

/** `at` is always an offset in the source. */
export interface Call {
  readonly at: number;
  readonly name: string;
  readonly args: ReadonlyMap<string, Expression>;
}

export interface Path {
  readonly at: number;
  readonly text: string;
  readonly name: string;
  /** `a.b[0][c]` has the keys "b", "0" and the path `c`. */
  readonly keys: readonly (string | Path)[];
}

export type MathOperator = "+" | "-" | "*" | "/" | "%";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export interface Binary<Kind, Operator> {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Test {
  readonly kind: "test";
  readonly subject: Path;
  readonly name: string;
  readonly args: readonly Expression[];
  readonly inverted: boolean;
}

export type Term =
  | { readonly kind: "literal"; readonly value: Value }
  | { readonly kind: "variable"; readonly path: Path }
  | { readonly kind: "array"; readonly elements: readonly Expression[] }
  | { readonly kind: "concat"; readonly parts: readonly Expression[] }
  | { readonly kind: "function"; readonly call: Call }
  | { readonly kind: "macro"; readonly namespace: string; readonly call: Call }
  | Test
  | Binary<"math", MathOperator>
  | Binary<"comparison", Comparison>
  | Binary<"logic", "and" | "or">
  | Binary<"membership", "in" | "not in">;

export interface Expression {
  readonly at: number;
  readonly term: Term;
  readonly filters: readonly Call[];
  readonly negated: boolean;
}

export interface Branch {
  /** Absent for `else`. */
  readonly condition?: Expression;
  readonly body: readonly Statement[];
}

export interface Loop {
  readonly kind: "for";
  readonly keyName: string | undefined;
  readonly valueName: string;
  readonly container: Expression;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

export type Statement =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "print"; readonly value: Expression }
  | { readonly kind: "set"; readonly name: string; readonly value: Expression; readonly global: boolean }
  | { readonly kind: "if"; readonly branches: readonly Branch[] }
  | Loop
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "filter"; readonly filter: Call; readonly body: readonly Statement[] }
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | { readonly kind: "include"; readonly at: number };

export interface Macro {
  /** Each name with its default, if it has one. */
  readonly parameters: ReadonlyMap<string, Expression | undefined>;
  readonly body: readonly Statement[];
}

export interface Document {
  readonly body: readonly Statement[];
  readonly macros: ReadonlyMap<string, Macro>;
  readonly names: ReadonlySet<string>;
  readonly paths: ReadonlySet<string>;
}
