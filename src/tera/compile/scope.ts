import type { Callable, Filter } from "../builtins/arguments";
import type { Macro } from "../syntax/ast";
import type { Value, ValueRecord } from "../value";

/** The state of the running template or macro. */
export interface Frame {
  readonly context: ValueRecord;
  readonly slots: (Value | undefined)[];
  /** How many macro calls deep it is. */
  readonly depth: number;
  /** Set from a `break` or `continue` until its loop sees it. */
  jump: "break" | "continue" | undefined;
}

export type Run<T> = (frame: Frame) => T;

/** The template or one macro. Its parameters take the first slots. */
export interface Routine {
  readonly macro: Macro | undefined;
  slotCount: number;
  run: Run<string>;
}

/** What the whole template shares while it is compiled. */
export interface Program {
  readonly filters: ReadonlyMap<string, Filter>;
  readonly functions: ReadonlyMap<string, Callable>;
  readonly macros: ReadonlyMap<string, Routine>;
  /** The steps that one run of the block being compiled takes, without the blocks inside it. */
  steps: number;
}

export interface LoopSlots {
  /** The slots of the loop's key and value, by name. */
  readonly variables: ReadonlyMap<string, number>;
  readonly index: number;
  readonly length: number;
}

/** A routine and each loop in it have a scope; `if` and the other tags do not. */
export interface Scope {
  readonly program: Program;
  readonly routine: Routine;
  /** The slots that `set` writes to, by name. */
  readonly assigned: Map<string, number>;
  readonly parent?: Scope;
  readonly loop?: LoopSlots;
}

export function newFrame(routine: Routine, context: ValueRecord, depth: number): Frame {
  return { context, slots: new Array<Value | undefined>(routine.slotCount), depth, jump: undefined };
}

export function slotFor({ assigned, routine }: Scope, name: string): number {
  if (!assigned.has(name)) assigned.set(name, routine.slotCount++);
  return assigned.get(name)!;
}

/** From the innermost scope outward. */
export function enclosingScopes(scope: Scope): Scope[] {
  return scope.parent ? [scope, ...enclosingScopes(scope.parent)] : [scope];
}

export function outermost(scope: Scope): Scope {
  return scope.parent ? outermost(scope.parent) : scope;
}
