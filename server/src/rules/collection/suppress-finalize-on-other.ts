import { keepAliveFixes } from "../../fixes/index.ts";
import type { Call } from "../../flow/graph.ts";
import { comesFrom, creationBehind, isThis, type Operand, sourceOf } from "../../flow/graph.ts";
import { finalizerReach } from "../../lifetime/collection/finalizer-facts.ts";
import { nameOf } from "../../lifetime/collection/names.ts";
import { takesOverHandle, takesOverPart } from "../../lifetime/collection/takeover.ts";
import { valuesIn } from "../../lifetime/collection/values.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { type MemberUse, methodsOf, usesOfMethod } from "../../lifetime/ownership/members/member-uses.ts";
import type { Type } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { type BodyContext, defineRule } from "../rule.ts";
import { dependentUses, instructionsOf, ownerToKeep } from "./keep-alive.ts";

export const suppressFinalizeOnOther = defineRule({
  code: "DL106",
  name: "suppress-finalize-on-other",
  severity: "warning",
  peers: ["CA1816", "IDISP020", "S3971"],
  summary: "`GC.SuppressFinalize` is called on an object other than `this`.",
  why: `Whether its finalizer is still needed is for the object itself to say, in its \`Dispose\`. Switching it off from
outside does not keep the object alive, as \`GC.KeepAlive\` does: it means that whatever the finalizer would release is
never released.

Code that takes over the object's raw handle, by storing it, returning it, freeing it or giving it to a new owner, is
right to suppress the finalizer, and is not reported. Calling the object's \`Dispose\` is no such takeover. Nor is a
helper reported to which objects only pass themselves.`,
  bad: `using System.Runtime.InteropServices;

sealed class Scan
{
    public IntPtr Handle { get; } = ocr_load();

    ~Scan() => ocr_unload(Handle);

    public static void Print(Scan scan)
    {
        GC.SuppressFinalize(scan);
        ocr_print(scan.Handle);
    }

    [DllImport("ocr")] static extern IntPtr ocr_load();
    [DllImport("ocr")] static extern void ocr_print(IntPtr scan);
    [DllImport("ocr")] static extern void ocr_unload(IntPtr scan);
}
`,
  good: `using System.Runtime.InteropServices;

sealed class Scan
{
    public IntPtr Handle { get; } = ocr_load();

    ~Scan() => ocr_unload(Handle);

    public static void Print(Scan scan)
    {
        ocr_print(scan.Handle);
        GC.KeepAlive(scan);
    }

    [DllImport("ocr")] static extern IntPtr ocr_load();
    [DllImport("ocr")] static extern void ocr_print(IntPtr scan);
    [DllImport("ocr")] static extern void ocr_unload(IntPtr scan);
}
`,
  fix: "Replaces the call with `GC.KeepAlive` after the last use of the object's handle. This is unsafe, as the finalizer then runs.",
  *checkBody(context) {
    const { program, graph } = context;
    const seen = new Set<object>();
    for (const call of graph.calls) {
      if (!hasRole(call.method, "suppressesFinalizer") || seen.has(call.node)) continue;
      seen.add(call.node);
      const argument = call.arguments[0]?.value;
      if (!argument || isThis(argument) || argument.type.kind === "unknown") continue;
      const objects = valuesIn(program, graph).of(call, argument);
      const [object] = objects;
      if (!object || objects.some((each) => each.isThis || takesOverHandle(program, graph, each, call))) continue;
      if (
        takesOverPart(graph, argument) ||
        reportsBackTo(context, argument.type) ||
        actsForItsCallers(context, argument)
      )
        continue;
      const uses = instructionsOf(dependentUses(context, object));
      yield {
        at: call,
        message: `This switches off the finalizer of '${nameOf(program, graph, object)}', so what it would release can leak; only the object itself should do that.`,
        severity: isOwnProduct(context, argument) || isUndoneLater(context) ? "info" : "warning",
        subjects: [object.root],
        fixes: () =>
          keepAliveFixes(context, {
            owners: [ownerToKeep(context, object, call)],
            uses: uses.length > 0 ? uses : [call],
            replaces: call,
            isUnsafe: true,
          }),
      };
    }
  },
});

/** A class that makes a lasting instance of itself, such as an invalid handle, knows that it has nothing to release. */
function isOwnProduct({ graph, member }: BodyContext, { variable }: Operand): boolean {
  const made = creationBehind(variable)?.target;
  const isKept = graph.instructions.some(
    (store) => store.kind === "store" && store.field.isStatic && comesFrom(store.value, made),
  );
  return !!made && symbolOf(made.type) === member.containingType && isKept;
}

/** A class that switches finalizers on again, as is done around a faulty one, means to switch this one off. */
function isUndoneLater({ program, member }: BodyContext): boolean {
  const undoes = ({ method, arguments: [object] }: Call): boolean =>
    hasRole(method, "reregistersFinalizer") && !isThis(object?.value);
  return methodsOf(program, member.containingType).some((method) => program.graphOf(method)?.calls.some(undoes));
}

/** A pool whose blocks give themselves back when they are finalized is the one to tell them not to. */
function reportsBackTo({ program, member }: BodyContext, type: Type): boolean {
  const symbol = symbolOf(type);
  if (!symbol || symbol === member.containingType) return false;
  return finalizerReach(program, symbol).some(
    ({ method, isOnThis }) => !isOnThis && !method.isStatic && method.containingType === member.containingType,
  );
}

/** A helper to which objects only ever pass themselves is their own code. */
function actsForItsCallers({ program, graph }: BodyContext, { variable }: Operand): boolean {
  const parameter = variable && sourceOf(variable).symbol;
  if (parameter?.kind !== "parameter") return false;
  const calls = usesOfMethod(program, graph.body.method);
  const passesItself = ({ instruction }: MemberUse<"call" | "closure">): boolean =>
    instruction.kind === "call" &&
    instruction.arguments.some((given) => given.parameter?.ordinal === parameter.ordinal && isThis(given.value));
  return calls.length > 0 && calls.every(passesItself);
}
