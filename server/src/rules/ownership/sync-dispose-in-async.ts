import { disposeAsynchronouslyFixes } from "../../fixes/index.ts";
import { hasTrait } from "../../lifetime/library/table.ts";
import { isAsyncDisposable } from "../../lifetime/ownership/disposability.ts";
import { disposalEntriesOf } from "../../lifetime/ownership/disposal-code.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import type { Program } from "../../lifetime/program.ts";
import type { Type } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { defineRule } from "../rule.ts";
import { typeName } from "./wording.ts";

export const syncDisposeInAsync = defineRule({
  code: "DL214",
  name: "sync-dispose-in-async",
  severity: "hint",
  peers: [],
  summary: "An async method disposes synchronously an object whose disposal does I/O and can be awaited.",
  why: "`Dispose` blocks a pool thread while it flushes or closes. Some streams, such as an ASP.NET Core response body, refuse that and throw.",
  bad: `static class Notes
{
    public static async Task SaveAsync(string path, string text)
    {
        using var writer = new StreamWriter(path);
        await writer.WriteAsync(text);
    }
}`,
  good: `static class Notes
{
    public static async Task SaveAsync(string path, string text)
    {
        await using var writer = new StreamWriter(path);
        await writer.WriteAsync(text);
    }
}`,
  fix: "Uses `await using`, or awaits `DisposeAsync`.",
  *checkBody(context) {
    const { program, graph, compilation } = context;
    if (!graph.body.method.isAsync || compilation.languageVersion < 8) return;
    for (const instruction of graph.instructions) {
      const isSynchronous =
        instruction.kind === "dispose"
          ? !instruction.isAwait
          : instruction.kind === "call" && instruction.method?.name === "Dispose";
      const operand = isSynchronous ? disposedOperandOf(instruction) : undefined;
      if (!operand || !isAsyncDisposable(operand.type) || !disposalWaits(program, operand.type)) continue;
      const { start } = instruction.node;
      yield {
        at: instruction.kind === "dispose" ? { start, end: start + "using".length } : instruction,
        message: `Disposing the ${typeName(operand.type)} blocks on I/O that this async method could await.`,
        fixes: () => disposeAsynchronouslyFixes(context, instruction.node),
      };
    }
  },
});

function disposalWaits(program: Program, type: Type): boolean {
  const symbol = symbolOf(type);
  if (!symbol || hasTrait(symbol, "harmless")) return false;
  return hasTrait(symbol, "disposalDoesIo") || disposalEntriesOf(program, symbol).some(({ method }) => method.isAsync);
}
