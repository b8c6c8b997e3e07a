type AnyFunction = (...args: never[]) => unknown;

/** An asynchronous function keeps its very type. */
type Deferred<Original> = Original extends (...args: infer Args) => infer Result
  ? Result extends Promise<unknown>
    ? Original
    : (...args: Args) => Promise<Result>
  : never;

/** A module's function, which loads the module when it is called. So a commit hook pays only for its own code. */
export function onDemand<Name extends string, Module extends Record<Name, AnyFunction>>(
  load: () => Promise<Module>,
  name: Name,
): Deferred<Module[Name]> {
  return (async (...args: never[]) => (await load())[name](...args)) as Deferred<Module[Name]>;
}
