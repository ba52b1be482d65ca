// A writer over another's stream, rather than over a path, has only its buffer to lose.

import type { Operand } from "../../../flow/graph.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import { isNamed } from "../../../semantics/types.ts";
import { hasRole, hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import type { Resource } from "../resources.ts";
import { traceFromEntry, type Use } from "../tracking/trace.ts";
import { isDirect, NO_FLAGS, NO_PATH, Weight } from "../vocabulary.ts";

/** Undefined for any other object. */
export function weightOfWriter(program: Program, { creation, type, trace }: Resource): Weight | undefined {
  const [target] = creation.arguments;
  if (!hasTrait(type, "writer") || !target || isNamed(target.value.type, "System.String")) return undefined;
  if (trace.isFlushed) return Weight.none;
  if (trace.uses.some(isReading) || isUnnamedBuffer(target.value)) return Weight.light;
  return trace.uses.some((use) => mayFlush(program, use)) ? Weight.light : Weight.moderate;
}

/** A serializer that is given a writer usually flushes it, and what only needs one is not followed into its methods. */
export function mayFlush(program: Program, { instruction: call, operand, link }: Use): boolean {
  if (call.kind !== "call" || call.creates) return false;
  if (call.receiver === operand)
    return link.tie === "needs" || (link.tie === "declines" && hasRole(call.method, "flushes"));
  if (call.method?.containingType.origin !== "source") return true;
  const parameter = call.arguments.find(({ value }) => value === operand)?.parameter;
  return !!parameter && isDirect(link) && mayFlushArgument(program, call.method, parameter.ordinal);
}

const mayFlushArgument: (program: Program, method: MethodSymbol, ordinal: number) => boolean = definePairQuery(
  (program, method: MethodSymbol, ordinal: number): boolean => {
    const graph = program.graphOf(method);
    const given = graph?.parameters[ordinal];
    return (
      !!given && traceFromEntry(program, graph, given, NO_PATH, NO_FLAGS).uses.some((use) => mayFlush(program, use))
    );
  },
  { initial: false, unknown: true, equals: (left, right) => left === right },
);

/** Nobody waits for the text that `new StreamWriter(new MemoryStream())` holds back. */
function isUnnamedBuffer({ variable, type }: Operand): boolean {
  const made = variable?.kind === "temporary" ? variable.definition : undefined;
  return made?.kind === "call" && made.creates && made.arguments.length === 0 && hasTrait(type, "harmless");
}

/** A stream that transforms does so in one direction, so one that is read has nothing to write. */
function isReading({ instruction: call, operand, link }: Use): boolean {
  if (call.kind !== "call" || link.tie !== "is" || !isDirect(link)) return false;
  if (call.receiver === operand) return hasRole(call.method, "reads");
  return call.creates && call.target !== undefined && hasTrait(call.target.type, "reader");
}
