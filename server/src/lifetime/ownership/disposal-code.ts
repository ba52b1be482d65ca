// The code in source that runs when an object is disposed.
import { type Graph, isThis } from "../../flow/graph.ts";
import type { MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, inheritsFrom, isNamed, isValueType } from "../../semantics/types.ts";
import { reachFrom } from "../collection/reach.ts";
import { hasRole } from "../library/table.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { disposeMethodsOf, isCloseMethod, isDisposeMethod } from "./disposability.ts";
import { accessPathOf } from "./tracking/holders.ts";
import { type Flags, NO_FLAGS, type Step } from "./vocabulary.ts";

export interface DisposalEntry {
  readonly method: MethodSymbol;
  readonly flags: Flags;
}

const DISPOSING: Flags = new Map([[0, true]]);

/** The methods in source through which disposal enters. A compiled `Dispose()` forwards to the overrides it allows. */
export const disposalEntriesOf: Query<TypeSymbol, readonly DisposalEntry[]> = defineQuery(
  (_program, type: TypeSymbol) => {
    const methods = disposeMethodsOf(type).filter((method) => !method.isAbstract);
    const inSource = methods.filter((method) => method.containingType.origin === "source");
    const entries = inSource.map((method): DisposalEntry => ({ method, flags: NO_FLAGS }));
    if (inSource.length === methods.length) return entries;

    for (const name of ["Dispose", "Close", "DisposeAsyncCore"]) {
      const method = baseTypesOf(type)
        .flatMap((base) => (base.origin === "source" ? base.membersNamed(name) : []))
        .find((member): member is MethodSymbol => member.kind === "method" && member.isOverride && isHook(member));
      if (method) entries.push({ method, flags: method.parameters.length === 0 ? NO_FLAGS : DISPOSING });
    }
    return entries;
  },
);

/** `Dispose(bool)`, the method that the pattern shares between `Dispose()` and the finalizer. */
export function isDisposeCore({ name, parameters, isStatic }: MethodSymbol): boolean {
  const [flag] = parameters;
  return name === "Dispose" && !isStatic && parameters.length === 1 && !!flag && isNamed(flag.type, "System.Boolean");
}

/** Whether `Dispose` leaves its work to this method, as in `Dispose() => Stop()`, so that calling it is as good. */
export function standsForDisposal(program: Program, method: MethodSymbol): boolean {
  if (method.accessibility === "private" || method.methodKind !== "ordinary") return false;
  if (hasRole(method, "flushes") || method.name.startsWith("Flush")) return false;
  const delegates = delegatesOfDisposal(program, method.containingType);
  if (!delegates.has(method)) return false;
  // Beside `Disconnect()`, a `Log(text)` that `Dispose` calls is everyday work. `Close(reason)` alone is all that it does.
  if (!takesData(method) || disposesSomething(program.graphOf(method))) return true;
  return [...delegates].every((other) => other === method || isEntryOfDisposal(other));
}

function disposesSomething(graph: Graph | undefined): boolean {
  return !!graph?.calls.some(({ method }) => method && isEntryOfDisposal(method));
}

function takesData({ parameters }: MethodSymbol): boolean {
  return parameters.some(({ type }) => !isValueType(type) && !inheritsFrom(type, "System.Exception"));
}

function isEntryOfDisposal(method: MethodSymbol): boolean {
  return method.name === "Dispose" || method.name === "DisposeAsync" || isCloseMethod(method);
}

const delegatesOfDisposal = defineQuery((program, type: TypeSymbol): ReadonlySet<MethodSymbol> => {
  const reached = new Set(disposalEntriesOf(program, type).map((entry) => entry.method));
  for (const method of reached) {
    if (!isEntryOfDisposal(method)) continue;
    for (const call of program.graphOf(method)?.instructions ?? []) {
      if (call.kind === "call" && call.method && isThis(call.receiver)) reached.add(call.method);
    }
  }
  return reached;
});

function isHook(method: MethodSymbol): boolean {
  return method.name === "Dispose" ? isDisposeCore(method) : method.parameters.length === 0;
}

/** The methods that run on an object, and the functions in them, when it is disposed. */
export const disposalCodeOf: Query<TypeSymbol, ReadonlySet<MethodSymbol>> = defineQuery((program, type: TypeSymbol) => {
  // A base class whose package is absent may call the hooks that its own `Dispose` offers.
  const hooks = type.members.filter(
    (member): member is MethodSymbol => member.kind === "method" && (isDisposeCore(member) || isDisposeMethod(member)),
  );
  const reached = reachFrom(program, type, [...disposalEntriesOf(program, type).map(({ method }) => method), ...hooks]);
  return new Set(
    reached
      .flatMap(({ method }) => program.graphsIn(method).map(({ body }) => body.method))
      .concat(reached.map(({ method }) => method)),
  );
});

/** Whether a method is `Dispose`, a finalizer, or one that `Dispose` calls. */
export function isDisposalCode(program: Program, method: MethodSymbol): boolean {
  if (isDisposeMethod(method) || isDisposeCore(method) || method.methodKind === "finalizer") return true;
  return method.methodKind !== "setter" && disposalCodeOf(program, method.containingType).has(method);
}

/** `Dispose() => _pending.Enqueue(() => Dispose(true))` leaves the object working until its queue is run. */
export function isDisposalDeferred(program: Program, type: TypeSymbol): boolean {
  const callsCore = ({ calls }: Graph): boolean => calls.some(({ method }) => method && isDisposeCore(method));
  return disposalEntriesOf(program, type).some(({ method }) => {
    const graphs = program.graphsIn(method).filter(callsCore);
    return graphs.length > 0 && graphs.every(({ body }) => body.method.methodKind === "lambda");
  });
}

/** Whether the method tells a member to do what `Dispose` tells it too, as a `Stop` does with `_listener.Shutdown()`. */
export function repeatsDisposal(program: Program, method: MethodSymbol): boolean {
  const graph = program.graphOf(method);
  // `void Destroy() => Reset();` is another name for it.
  const [call, other] = graph?.calls ?? [];
  const own = ordersIn(call?.method && !other && isThis(call.receiver) ? program.graphOf(call.method) : graph);
  if (own.length === 0) return false;
  const entries = [...delegatesOfDisposal(program, method.containingType)].filter((entry) => entry !== method);
  return entries
    .flatMap((entry) => ordersIn(program.graphOf(entry)))
    .some(({ field, callee }) => own.some((order) => order.field === field && order.callee === callee));
}

/** The calls without arguments on members, but for those that everyday work makes as well. */
function ordersIn(graph: Graph | undefined): { field: Step; callee: MethodSymbol }[] {
  return (graph?.calls ?? []).flatMap(({ method: callee, receiver, arguments: given }) => {
    const {
      root,
      path: [field],
    } = accessPathOf(receiver?.variable);
    if (callee?.methodKind !== "ordinary" || given.length > 0 || root.kind !== "this" || field === undefined) return [];
    const isEveryday =
      callee.containingType.origin === "framework" && !hasRole(callee, "cancels") && !hasRole(callee, "stopsTimer");
    return isEveryday || callee.name.startsWith("Flush") || isDisposeMethod(callee) ? [] : { field, callee };
  });
}
