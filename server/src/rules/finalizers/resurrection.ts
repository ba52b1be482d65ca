import { isThis } from "../../flow/graph.ts";
import { slotOfOperand } from "../../lifetime/collection/slots.ts";
import { finalizerRunsThrough, locationOf, type Step } from "../../lifetime/finalization/run.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { effectOf } from "../../lifetime/ownership/calls/effects.ts";
import { accessPathOf } from "../../lifetime/ownership/tracking/holders.ts";
import { callsFromFinalizer } from "../pattern/wording.ts";
import { defineRule, type TypeContext } from "../rule.ts";

export const resurrection = defineRule({
  code: "DL404",
  name: "resurrection",
  severity: "info",
  peers: [],
  summary: "A finalizer stores `this`, registers it again, or creates another object of its own type.",
  why: `An object that comes back to life has members that may have been finalized, and its own finalizer does not run a
second time. One that registers itself again, or makes its own successor, keeps the finalizer thread busy for ever.`,
  bad: `sealed class Buffer
{
    private static readonly Stack<Buffer> Spare = new();

    ~Buffer() => Spare.Push(this);
}`,
  good: `sealed class Buffer : IDisposable
{
    private static readonly Stack<Buffer> Spare = new();

    public void Dispose() => Spare.Push(this);
}`,
  *checkType(context) {
    const { program, type } = context;
    for (const run of finalizerRunsThrough(program, type)) {
      for (const step of run.ownSteps) {
        const what = step.reached.method.containingType === type ? revivalAt(context, step) : undefined;
        if (!what) continue;
        yield {
          at: locationOf(step),
          message: `The finalizer of '${type.name}' ${what}.`,
          related: callsFromFinalizer(run, step),
        };
      }
    }
  },
});

function revivalAt(context: TypeContext, step: Step): string | undefined {
  const { instruction } = step;
  if (instruction.kind === "call" && instruction.creates && instruction.method?.containingType === context.type) {
    return "creates another one, whose finalizer will do the same without end";
  }
  if (!instruction.operands.some(isThis)) return undefined;
  if (instruction.kind === "call" && hasRole(instruction.method, "reregistersFinalizer")) {
    return "registers the object again, so it survives this collection and is finalized once more";
  }
  return storesThis(context, step)
    ? "stores the object, which comes back to life with members that may be finalized"
    : undefined;
}

function storesThis({ program }: TypeContext, { graph, instruction }: Step): boolean {
  if (instruction.kind === "store" || instruction.kind === "storeElement") {
    const { root, path } = accessPathOf(instruction.receiver?.variable);
    const isOwnOrLocal = root.definition !== undefined || (root.kind === "this" && path.length === 0);
    return isThis(instruction.value) && !isOwnOrLocal;
  }
  // The walk goes into calls on the object itself, and what a `new` is given dies with it.
  if (instruction.kind !== "call" || instruction.creates || isThis(instruction.receiver)) return false;
  const given = instruction.operands.find(isThis);
  const slot = given && slotOfOperand(instruction, given);
  if (slot === undefined) return false;
  const { fate, holders } = effectOf(program, graph, instruction, slot);
  return fate === "handedOn" || holders.some((holder) => holder.slot === "receiver");
}
