// How the rules about the dispose pattern and finalizers name methods and places.
import { locationOf, type Run, type Step } from "../../lifetime/finalization/run.ts";
import { isDisposeCore } from "../../lifetime/ownership/disposal-code.ts";
import type { Location, MethodSymbol, SourceDeclaration } from "../../semantics/symbols.ts";
import { calleeName } from "../ownership/wording.ts";

export function nameAt({ file, name }: SourceDeclaration): Location {
  return { file, span: name };
}

/** "'Dispose(bool)'", "'Close()'" or "'~Journal'". */
export function methodName(method: MethodSymbol): string {
  if (method.methodKind === "finalizer") return `'~${method.containingType.name}'`;
  if (isDisposeCore(method)) return "'Dispose(bool)'";
  return method.associated ? `'${method.associated.name}'` : `'${method.name}()'`;
}

/** The calls by which a finalizer gets to a step. */
export function callsFromFinalizer(run: Run, step: Step): { at: Location; message: string }[] {
  const path = run.pathTo(step);
  const notes = path.slice(0, -1).map((call) => ({
    at: locationOf(call),
    message: `${methodName(call.reached.method)} calls ${calleeName(call.instruction)} here.`,
  }));
  const root = path[0]?.reached.method;
  if (!root?.declaration || root.methodKind === "finalizer") return notes;
  return [
    { at: nameAt(root.declaration), message: `The finalizer of a base class calls ${methodName(root)}.` },
    ...notes,
  ];
}
