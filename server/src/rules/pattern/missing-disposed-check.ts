import { disposedCheckFixes } from "../../fixes/index.ts";
import { isThis } from "../../flow/graph.ts";
import { nativeReleasesIn } from "../../lifetime/finalization/native-releases.ts";
import {
  disposalRunOf,
  fieldsBehind,
  locationOf,
  type Run,
  runOf,
  type Step,
} from "../../lifetime/finalization/run.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { isCloseMethod, isDisposable } from "../../lifetime/ownership/disposability.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { isConstruction, methodsOf } from "../../lifetime/ownership/members/member-uses.ts";
import type { Program } from "../../lifetime/program.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { defineRule } from "../rule.ts";
import { methodName, nameAt } from "./wording.ts";

export const missingDisposedCheck = defineRule({
  code: "DL309",
  name: "missing-disposed-check",
  severity: "off",
  peers: [],
  summary: "A public member uses a resource that `Dispose` releases, without checking the type's flag.",
  why: `After disposal the member fails with a confusing exception, or touches freed memory, where an
\`ObjectDisposedException\` would name the mistake. Only types whose \`Dispose\` sets a flag are checked.`,
  bad: `sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");
    private bool _disposed;

    public void Append(byte value) => _file.WriteByte(value);

    public void Dispose()
    {
        if (_disposed) return;
        _disposed = true;
        _file.Dispose();
    }
}`,
  good: `sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");
    private bool _disposed;

    public void Append(byte value)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        _file.WriteByte(value);
    }

    public void Dispose()
    {
        if (_disposed) return;
        _disposed = true;
        _file.Dispose();
    }
}`,
  fix: "Adds the check at the start of the member.",
  *checkType(context) {
    const { program, type } = context;
    if (!isDisposable(type.selfType)) return;
    const disposal = disposalRunOf(program, type);
    const flags = flagsSetBy(disposal);
    const [flag] = flags;
    if (!flag) return;
    const released = fieldsReleasedBy(program, disposal);
    for (const method of methodsOf(program, type)) {
      const declaration = (method.associated ?? method).declaration;
      if (!declaration || !isPublicOperation(method) || disposal.methods.some((each) => each.method === method))
        continue;
      const run = runOf(program, type, method);
      if (run.ownSteps.some(({ instruction }) => instruction.kind === "load" && flags.includes(instruction.field)))
        continue;
      for (const step of run.ownSteps) {
        const field = fieldsUsedBy(program, step).find((used) => released.has(used));
        if (!field) continue;
        yield {
          at: nameAt(declaration),
          message: `${methodName(method)} uses '${field.name}' without checking '${flag.name}', so it can run on a disposed '${type.name}'.`,
          related: [{ at: locationOf(step), message: `'${field.name}' is used here.` }],
          severity: "info",
          fixes: () => disposedCheckFixes(context, { method, flag }),
        };
        break;
      }
    }
  },
});

function isPublicOperation(method: MethodSymbol): boolean {
  const isVisible = method.accessibility === "public" || method.explicitInterface !== undefined;
  return isVisible && !method.isStatic && !isConstruction(method) && !isCloseMethod(method);
}

function flagsSetBy({ ownSteps }: Run): FieldSymbol[] {
  return ownSteps.flatMap(({ instruction: store }) =>
    store.kind === "store" && isThis(store.receiver) && store.value.constant === true ? [store.field] : [],
  );
}

function fieldsReleasedBy(program: Program, { ownSteps }: Run): Set<FieldSymbol> {
  const disposed = ownSteps.flatMap((step) => {
    const operand = disposedOperandOf(step.instruction);
    return operand ? fieldsBehind(program, step, operand) : [];
  });
  return new Set([...disposed, ...nativeReleasesIn(program, ownSteps).map(({ field }) => field)]);
}

function fieldsUsedBy(program: Program, step: Step): FieldSymbol[] {
  const { instruction: call } = step;
  if (call.kind !== "call" || disposedOperandOf(call) || hasRole(call.method, "worksAfterDispose")) return [];
  return call.operands.flatMap((operand) => fieldsBehind(program, step, operand));
}
