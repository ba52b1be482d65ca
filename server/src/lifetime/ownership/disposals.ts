// The objects that a body disposes, whoever made them.
import { type Graph, type Instruction, type Operand, sourceOf } from "../../flow/graph.ts";
import type { Type } from "../../semantics/symbols.ts";
import { hasRole } from "../library/table.ts";
import { defineQuery, type Query } from "../query.ts";
import { isCloseMethod, isDisposable, isDisposeMethod } from "./disposability.ts";
import { type Resource, resourcesIn } from "./resources.ts";
import { type AccessPath, accessPathOf } from "./tracking/holders.ts";
import { STATICS } from "./tracking/state.ts";
import { type Trace, traceFrom, traceFromEntry } from "./tracking/trace.ts";
import { NO_FLAGS, samePath } from "./vocabulary.ts";

export interface DisposedObject {
  readonly type: Type;
  /** Missing for an object that the body did not make. */
  readonly resource: Resource | undefined;
  readonly trace: Trace;
}

/** What a `using`, a `Dispose()` or a `Close()` releases. */
export function disposedOperandOf(instruction: Instruction): Operand | undefined {
  if (instruction.kind === "dispose") return instruction.value;
  if (instruction.kind !== "call" || !instruction.method || !instruction.receiver) return undefined;
  const { method, receiver } = instruction;
  return isDisposeMethod(method) || (isCloseMethod(method) && isDisposable(receiver.type)) ? receiver : undefined;
}

/** Whether a disposable member of the object is disposed, or kept apart from it, as by `socket.Handle.Dispose()`. */
export function isTakenApart({ uses }: Trace): boolean {
  return uses.some(({ instruction, operand, link }) => {
    const isTaken =
      disposedOperandOf(instruction) === operand || (instruction.kind === "store" && instruction.value === operand);
    if (!isTaken || link.tie !== "needs" || !operand.variable) return false;
    // `socket?.Handle ?? none` comes through variables that branches assign.
    const sources = new Set([sourceOf(operand.variable)]);
    for (const source of sources) {
      for (const { instruction: copy, operand: value } of uses)
        if (copy.kind === "copy" && copy.target === source && value.variable) sources.add(sourceOf(value.variable));
    }
    return [...sources].some(({ definition }) => readsPart(definition));
  });
}

function readsPart(read: Instruction | undefined): boolean {
  if (read?.kind === "loadElement") return read.position !== undefined;
  if (read?.kind === "load") return read.field.containingType.origin === "source";
  if (read?.kind !== "call" || (read.method?.methodKind !== "getter" && read.method?.methodKind !== "conversion"))
    return false;
  return read.method.containingType.origin === "source" || hasRole(read.method, "givesOwnHandle");
}

export const disposedObjectsIn: Query<Graph, readonly DisposedObject[]> = defineQuery((program, graph: Graph) => {
  if (!graph.instructions.some(disposedOperandOf)) return [];
  const objects: DisposedObject[] = resourcesIn(program, graph)
    .filter(({ kind, trace }) => kind === "disposable" && trace.releases.some(({ fate }) => fate === "disposed"))
    .map((resource) => ({ type: resource.type, resource, trace: resource.trace }));

  const followed: AccessPath[] = [];
  for (const instruction of graph.instructions) {
    const operand = disposedOperandOf(instruction);
    if (
      !operand?.variable ||
      objects.some(({ trace }) => trace.releases.some((release) => release.operand === operand))
    )
      continue;
    const place = accessPathOf(operand.variable);
    const { root, path } = place;
    // Any call may assign a static field, an index may pick another element, and `this` knows its own state.
    if (root === STATICS || path.includes("element") || (root.kind === "this" && path.length === 0)) continue;
    if (followed.some((other) => other.root === root && samePath(other.path, path))) continue;
    followed.push(place);
    const trace = root.definition
      ? traceFrom(program, graph, { instruction: root.definition, variable: root, path, isNew: false })
      : traceFromEntry(program, graph, root, path, NO_FLAGS);
    objects.push({ type: operand.type, resource: undefined, trace });
  }
  return objects.filter(({ trace }) => !isComparedByCall(trace));
});

/** After `if (!ReferenceEquals(winner, candidate)) candidate.Dispose();` we cannot tell which variable has the disposed one. */
function isComparedByCall({ uses }: Trace): boolean {
  return uses.some(
    ({ instruction: call }) =>
      call.kind === "call" &&
      hasRole(call.method, "comparesIdentity") &&
      call.arguments.every(({ value }) => value.variable),
  );
}
