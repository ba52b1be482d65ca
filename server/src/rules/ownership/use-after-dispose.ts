import type { Graph, Instruction } from "../../flow/graph.ts";
import { isCaught } from "../../flow/structure.ts";
import { isTestCode } from "../../lifetime/library/attributes.ts";
import { failsOnDisposed, hasRole, hasTrait } from "../../lifetime/library/table.ts";
import { isCloseMethod, isDisposeMethod, mayHoldObjects } from "../../lifetime/ownership/disposability.ts";
import { isDisposalDeferred } from "../../lifetime/ownership/disposal-code.ts";
import { type DisposedObject, disposedObjectsIn } from "../../lifetime/ownership/disposals.ts";
import { mayBeRenewed } from "../../lifetime/ownership/members/interference.ts";
import { fillsAbstractBase } from "../../lifetime/ownership/severity/contents.ts";
import { countsReferences } from "../../lifetime/ownership/survival.ts";
import type { Use } from "../../lifetime/ownership/tracking/trace.ts";
import type { Program } from "../../lifetime/program.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../semantics/types.ts";
import { defineRule } from "../rule.ts";
import { severityOf } from "./verdict.ts";
import { calleeName, typeName } from "./wording.ts";

const PLAIN_STEPS: ReadonlySet<Instruction["kind"]> = new Set(["load", "compute", "copy", "return"]);

export const useAfterDispose = defineRule({
  code: "DL209",
  name: "use-after-dispose",
  severity: "warning",
  peers: ["IDISP016"],
  summary: "An object is used although every path to the use has disposed it, directly or through its wrapper.",
  why: `The call throws \`ObjectDisposedException\`, or works on a resource that is gone.

Members that still work, such as \`MemoryStream.ToArray\`, are not reported. Where nothing says that the member fails,
the finding is info. A test gets no more than that, and only for a member that fails.`,
  bad: `static class Notes
{
    public static long Save(string path, string text)
    {
        var file = File.Create(path);
        using (var writer = new StreamWriter(file)) writer.Write(text);
        return file.Length;
    }
}`,
  good: `static class Notes
{
    public static long Save(string path, string text)
    {
        using var file = File.Create(path);
        using (var writer = new StreamWriter(file, leaveOpen: true)) writer.Write(text);
        return file.Length;
    }
}`,
  *checkBody({ program, graph }) {
    const reported = new Set<Instruction>();
    for (const object of disposedObjectsIn(program, graph)) {
      const misuses = object.trace.uses.filter(
        (use) => isMisuse(graph, use) && !readsPlainState(program, use) && !mayBeRenewed(program, graph, use),
      );
      // What a test does with a disposed object is how it checks the disposal.
      const isTest = isTestCode(graph.body.method.containingType);
      const use = misuses.find((each) => isSureToFail(program, object, each)) ?? (isTest ? undefined : misuses[0]);
      if (!use?.after || reported.has(use.instruction)) continue;
      reported.add(use.instruction);
      const name = use.operand.variable?.symbol?.name;
      const subject =
        use.link.tie === "is"
          ? name
            ? `'${name}'`
            : `The ${typeName(object.type)}`
          : `The ${typeName(object.type)} behind ${name ? `'${name}'` : "this value"}`;
      const fails = isSureToFail(program, object, use);
      yield {
        at: use.instruction,
        message: `${subject} is already disposed here, so ${calleeName(use.instruction)} ${fails ? "will fail" : "may not work"}.`,
        related: [{ at: use.after, message: "It is disposed here." }],
        severity: severityOf(fails && !isTest),
      };
    }
  },
});

function isMisuse(graph: Graph, { instruction, operand, link, after }: Use): boolean {
  if (!after || instruction.kind !== "call" || !instruction.method || link.path.length > 0) return false;
  if (link.tie === "captures" || link.tie === "runsOn") return false;
  const { method } = instruction;
  if (link.tie === "needs" && hasRole(method, "worksWithoutSource")) return false;
  if (
    isDisposeMethod(method) ||
    isCloseMethod(method) ||
    hasRole(method, "worksAfterDispose") ||
    hasRole(method, "reopens")
  )
    return false;
  if (method.methodKind === "remover" || isNamed(rootOf(method).containingType.selfType, "System.Object")) return false;
  // `list.Remove(stream)` and `Log(stream)` take any object, and do not call it. `Reopen(ref stream)` replaces it.
  const parameter = instruction.arguments.find(({ value }) => value === operand)?.parameter;
  if (parameter?.refKind === "ref") return false;
  if (parameter && (parameter.type.kind !== "named" || isNamed(parameter.type, "System.Object"))) return false;
  // Code that expects the exception catches it.
  return !isCaught(graph, instruction);
}

/** A property such as `IsDisposed` or `Count` that only reads a field works at any time. */
function readsPlainState(program: Program, { instruction: call, operand }: Use): boolean {
  if (call.kind !== "call" || call.receiver !== operand || call.method?.methodKind !== "getter") return false;
  const steps = call.method.isOverridable ? undefined : program.graphOf(call.method)?.instructions;
  const isPlain = ({ kind }: Instruction): boolean => PLAIN_STEPS.has(kind);
  return !!steps && steps.every(isPlain) && !mayHoldObjects(call.method.returnType);
}

function isSureToFail(program: Program, { type }: DisposedObject, { instruction, operand, link }: Use): boolean {
  if (instruction.kind !== "call" || !instruction.method) return false;
  const { method } = instruction;
  if (method.containingType.origin === "source")
    return link.tie === "is" && instruction.receiver === operand && checksDisposal(program, method, type);
  // A view may have taken what it needs already, unless it is a mere position in its owner.
  // An image is drawn from what it has decoded.
  const isDrawn = instruction.receiver !== operand && hasTrait(operand.type, "displayed");
  const isLive =
    link.tie === "is" || (link.tie === "needs" && !isDrawn && hasTrait(operand.type, "throwsAfterDispose"));
  return isLive && !fillsAbstractBase(type) && failsOnDisposed(method, type);
}

/** Whether the method, or a helper that it calls, can throw `ObjectDisposedException` by what `Dispose` sets. */
function checksDisposal(program: Program, method: MethodSymbol, type: Type): boolean {
  const codeOf = (caller: MethodSymbol): readonly Instruction[] => program.graphOf(caller)?.instructions ?? [];
  const own = codeOf(method);
  const helpers = own.flatMap((call) =>
    call.kind === "call" && call.method?.containingType === method.containingType ? call.method : [],
  );
  const throws = [...own, ...helpers.flatMap(codeOf)].some(
    (call) => call.kind === "call" && isNamed(call.method?.containingType.selfType, "System.ObjectDisposedException"),
  );
  const owner = symbolOf(type);
  return throws && !(owner && (isDisposalDeferred(program, owner) || countsReferences(program, owner)));
}

function rootOf(method: MethodSymbol): MethodSymbol {
  return method.overridden ? rootOf(method.overridden) : method;
}
