import type { Graph } from "../../flow/graph.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { type Resource, resourcesIn } from "../../lifetime/ownership/resources.ts";
import { outlivesCall } from "../../lifetime/ownership/tracking/state.ts";
import type { Use } from "../../lifetime/ownership/tracking/trace.ts";
import type { Span } from "../../syntax/span.ts";
import { defineRule, type Report } from "../rule.ts";
import { subjectOf } from "./wording.ts";

export const pooledBufferMisuse = defineRule({
  code: "DL217",
  name: "pooled-buffer-misuse",
  severity: "warning",
  peers: [],
  summary: "An `ArrayPool` buffer is returned twice, or used or exposed after its return.",
  why: "The pool gives a returned buffer to the next caller. Two users of one buffer overwrite each other's data, with no exception and only under load.",
  bad: `using System.Buffers;

static class Headers
{
    public static int FirstByte(Stream input)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(16);
        input.ReadExactly(buffer, 0, 16);
        ArrayPool<byte>.Shared.Return(buffer);
        return buffer[0];
    }
}`,
  good: `using System.Buffers;

static class Headers
{
    public static int FirstByte(Stream input)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(16);
        input.ReadExactly(buffer, 0, 16);
        int first = buffer[0];
        ArrayPool<byte>.Shared.Return(buffer);
        return first;
    }
}`,
  *checkBody({ program, graph }) {
    for (const resource of resourcesIn(program, graph)) {
      const report = resource.kind === "pooled" ? (lateUse(resource) ?? exposure(graph, resource)) : undefined;
      if (report) yield report;
    }
  },
});

function lateUse(resource: Resource): Report<Span> | undefined {
  const use = resource.trace.uses.find(touchesContents);
  if (!use?.after) return undefined;
  const { instruction } = use;
  const isSecondReturn = instruction.kind === "call" && hasRole(instruction.method, "returnsBuffer");
  return {
    at: instruction,
    message: isSecondReturn
      ? `${subjectOf(resource)} is returned to the pool twice, so two callers will be given the same buffer.`
      : `${subjectOf(resource)} is used after its return to the pool, when another caller may have it.`,
    related: [{ at: use.after, message: "It is returned here." }],
  };
}

/** Comparing a returned buffer or reading its length does no harm. */
function touchesContents({ instruction, operand, link, after }: Use): boolean {
  if (!after || link.path.length > 0 || link.tie === "captures" || link.tie === "runsOn") return false;
  if (instruction.kind !== "call") return instruction.kind === "loadElement" || instruction.kind === "storeElement";
  if (hasRole(instruction.method, "comparesIdentity")) return false;
  // A callee that gets the variable itself is there to replace what it has.
  if (instruction.arguments.some(({ value, output }) => value === operand && output)) return false;
  return instruction.method?.methodKind !== "getter" || instruction.arguments.length > 0;
}

function exposure(graph: Graph, resource: Resource): Report<Span> | undefined {
  for (const { status, holdings, disposedBy, thrownBy } of resource.trace.exits) {
    const exposed = holdings.find(
      (holding) =>
        holding.link.isCertain &&
        outlivesCall(graph, holding) &&
        (holding.variable === graph.result || holding.since?.kind === "store"),
    );
    if (status !== "disposed" || thrownBy || !disposedBy || !exposed?.since) continue;
    // A packet that is filled, sent and dropped has the buffer only for as long as it needs it.
    const isCarrier = (use: Use): boolean =>
      use.operand.variable === exposed.variable && use.instruction.kind === "call" && use.link.path.length > 0;
    const isStale = exposed.variable.kind === "parameter" && resource.trace.uses.some(isCarrier);
    return {
      severity: isStale ? "info" : "warning",
      at: exposed.since,
      message: `${subjectOf(resource)} can be reached from here after its return to the pool, when another caller may have it.`,
      related: [{ at: disposedBy, message: "It is returned here." }],
    };
  }
  return undefined;
}
