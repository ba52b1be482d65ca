import { removeStatementFixes } from "../../fixes/index.ts";
import { finalizersOf, suppressesOwnFinalizer } from "../../lifetime/collection/finalizer-facts.ts";
import type { Program } from "../../lifetime/program.ts";
import type { TypeSymbol } from "../../semantics/symbols.ts";
import { hasUnknownBase } from "../../semantics/types.ts";
import { defineRule } from "../rule.ts";

export const needlessSuppressFinalize = defineRule({
  code: "DL310",
  name: "needless-suppress-finalize",
  severity: "hint",
  peers: ["IDISP024", "S3234"],
  summary: "`GC.SuppressFinalize(this)` in a sealed type that has no finalizer.",
  why: "There is no finalizer to suppress, and no subclass can add one.",
  bad: `sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose()
    {
        _file.Dispose();
        GC.SuppressFinalize(this);
    }
}`,
  good: `sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose() => _file.Dispose();
}`,
  fix: "Removes the call.",
  *checkBody(context) {
    const type = context.member.containingType;
    if (!type.isSealed && type.typeKind !== "struct") return;
    for (const call of context.graph.calls) {
      if (!suppressesOwnFinalizer(call) || mayHaveFinalizer(context.program, type)) continue;
      yield {
        at: call,
        message: `'${type.name}' has no finalizer and can have no subclass, so this call does nothing.`,
        fixes: () => removeStatementFixes(context, { at: call, title: "Remove the needless call" }),
      };
    }
  },
});

/** An `#if` that is off in this build may hold one. */
function mayHaveFinalizer(program: Program, type: TypeSymbol): boolean {
  if (finalizersOf(type).length > 0 || hasUnknownBase(type) || type.hasUnseenPart) return true;
  program.readAnyText();
  return type.declarations.some(({ file, span }) =>
    file.inactiveRegions.some(({ start }) => span.start < start && start < span.end),
  );
}
