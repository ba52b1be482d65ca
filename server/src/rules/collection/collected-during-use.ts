import type { Fix } from "../../fixes/index.ts";
import { keepAliveFixes, usingFixes } from "../../fixes/index.ts";
import type { Call } from "../../flow/graph.ts";
import { isFinalizable } from "../../lifetime/collection/finalizer-facts.ts";
import { type Hazard, hazardsIn, lastUseBefore, mayUseHandles } from "../../lifetime/collection/hazards.ts";
import { nameOf, variableFor } from "../../lifetime/collection/names.ts";
import { lifeOf } from "../../lifetime/collection/object-life.ts";
import type { Place } from "../../lifetime/collection/places.ts";
import { hasEmptyDispose } from "../../lifetime/collection/real-uses.ts";
import { valuesIn } from "../../lifetime/collection/values.ts";
import { isCloseMethod, isDisposeMethod, isSyncDisposable } from "../../lifetime/ownership/disposability.ts";
import type { Span } from "../../syntax/span.ts";
import { type BodyContext, defineRule, type Report } from "../rule.ts";
import { calleeName, finalizerVerb, fixFor, handleName, ownerToKeep, releaseSite } from "./keep-alive.ts";

export const collectedDuringUse = defineRule({
  code: "DL101",
  name: "collected-during-use",
  severity: "warning",
  peers: ["RBI0014"],
  summary:
    "A finalizable object can be collected while a handle, pointer, span or buffer taken from it is still in use.",
  why: `Optimized code lets go of an object at its last use, not at the end of its block. A raw handle is only a number
to the collector, so the object's finalizer can run, and free the handle, while native code is still working with it.
The crash is rare, depends on timing, and never shows in a Debug build.

A parameter is no safer than a local, since the caller may have passed its last reference. A \`SafeHandle\` or a
\`HandleRef\` argument is safe, because the marshaller keeps it alive. So is a private method whose callers all use the
object afterwards.

When the last use of a new finalizable object is a call into a third-party assembly, the finding is info: the
library may or may not keep the object alive while it works.`,
  bad: `using System.Runtime.InteropServices;

sealed class Mesh
{
    public IntPtr Handle { get; } = mesh_create();

    ~Mesh() => mesh_free(Handle);

    public static double Volume(Mesh mesh)
    {
        return mesh_volume(mesh.Handle);
    }

    [DllImport("mesh")] static extern IntPtr mesh_create();
    [DllImport("mesh")] static extern double mesh_volume(IntPtr mesh);
    [DllImport("mesh")] static extern void mesh_free(IntPtr mesh);
}
`,
  good: `using System.Runtime.InteropServices;

sealed class Mesh
{
    public IntPtr Handle { get; } = mesh_create();

    ~Mesh() => mesh_free(Handle);

    public static double Volume(Mesh mesh)
    {
        double volume = mesh_volume(mesh.Handle);
        GC.KeepAlive(mesh);
        return volume;
    }

    [DllImport("mesh")] static extern IntPtr mesh_create();
    [DllImport("mesh")] static extern double mesh_volume(IntPtr mesh);
    [DllImport("mesh")] static extern void mesh_free(IntPtr mesh);
}
`,
  fix: "Adds `GC.KeepAlive` after the last use of the handle, or a `using` if the method made the object and its `Dispose` does work.",
  *checkBody(context) {
    const { program, graph } = context;
    if (!mayUseHandles(program, graph)) return;
    const hazards = hazardsIn(program, graph);
    for (const hazard of hazards) {
      // Keeping `this` alive cures its members too, and DL102 asks for that.
      if (!hazard.uses.some(({ handle }) => handle.owner.isThis)) yield reportOn(context, hazard);
    }
    for (const call of graph.calls) {
      if (call.method?.containingType.origin === "library") yield* lastUseInLibrary(context, call, hazards);
    }
  },
});

function reportOn(context: BodyContext, hazard: Hazard): Report<Span> {
  const { program, graph } = context;
  const [first] = hazard.uses;
  const { handle, instruction, use } = first;
  const [root, owner] = [hazard.root, handle.owner].map((place) => nameOf(program, graph, place));
  const isNamedApart = !hazard.root.isThis && !variableFor(program, graph, handle.owner) && root !== owner;
  const subject = isNamedApart ? `'${root}'` : `'${owner}'`;
  const finalizer = isNamedApart ? `the finalizer of '${owner}'` : "its finalizer";
  const isGone = use === "outlives";
  const when = isGone ? "after this method has let it out" : `while ${calleeName(instruction)} still uses it`;
  return {
    at: lastUseBefore(program, graph, first) ?? first.operand,
    message: `${subject} can be collected ${hazard.root.isThis ? "together with 'this' " : ""}after this use, and ${finalizer} can then ${finalizerVerb(handle)} ${handleName(handle)} ${when}.`,
    related: [
      ...hazard.uses.slice(0, MAX_RELATED).map((each) => ({
        at: each.instruction,
        message: `${isGone ? "The handle leaves the method" : "It is still in use"} here, and nothing keeps its owner alive.`,
      })),
      ...releaseSite(handle),
    ],
    subjects: [hazard.root],
    fixes: () => (isGone ? [] : [...fixFor(context, hazard), ...usingFor(context, hazard)]),
  };
}

/** More places than this make a tooltip scroll, and the fix covers them all anyway. */
const MAX_RELATED = 3;

function usingFor(context: BodyContext, { root, uses }: Hazard): Fix[] {
  const { program, graph } = context;
  const creation = creationOf(root);
  if (!creation || !isSyncDisposable(root.type) || hasEmptyDispose(program, root.type)) return [];
  const { keepers } = lifeOf(program, graph, root);
  const symbol = variableFor(program, graph, root)?.symbol;
  return usingFixes(context, {
    creation,
    local: symbol?.kind === "local" ? symbol : undefined,
    uses: uses.map(({ instruction }) => instruction),
    isHandedOn:
      keepers.places.size > 1 ||
      graph.instructions.some((each) => each.kind === "return" && lifeOf(program, graph, root).useIn(each)),
    // Native code may have kept the handle, which worked only because the finalizer came late.
    isUnsafe: true,
  });
}

function creationOf({ origin, parent }: Place): Call | undefined {
  const made = origin.kind === "instruction" && !parent ? origin.instruction : undefined;
  return made?.kind === "call" && made.creates ? made : undefined;
}

function* lastUseInLibrary(context: BodyContext, call: Call, hazards: readonly Hazard[]): Iterable<Report<Span>> {
  const { program, graph } = context;
  const { method, receiver } = call;
  if (!method || !receiver || method.methodKind !== "ordinary" || isDisposeMethod(method) || isCloseMethod(method))
    return;
  if (!isFinalizable(program, receiver.type)) return;
  for (const object of valuesIn(program, graph).of(call, receiver)) {
    if (!creationOf(object) || hazards.some(({ root }) => root === object)) continue;
    if (lifeOf(program, graph, object).isSafeDuring(call)) continue;
    yield {
      at: call,
      severity: "info",
      message: `'${nameOf(program, graph, object)}' can be finalized while '${method.name}' still runs, unless that library keeps it alive.`,
      subjects: [object],
      fixes: () => keepAliveFixes(context, { owners: [ownerToKeep(context, object, call)], uses: [call] }),
    };
  }
}
