// A wrapper that is told at its birth that the handle is another's, as by `new Mesh(handle, owns: false)`, frees nothing.
import { type Call, creationBehind, type Graph } from "../../flow/graph.ts";
import { symbolOf } from "../../semantics/types.ts";
import { hasTrait } from "../library/table.ts";
import { blankFieldsOf } from "../ownership/severity/blanks.ts";
import { givesLentHandle } from "../ownership/severity/safe-handles.ts";
import type { Program } from "../program.ts";
import { finalizersOf, releasedBy } from "./finalizer-facts.ts";
import type { Handle } from "./handles.ts";
import { reachFrom } from "./reach.ts";

export function isMadeAsNonOwner(
  program: Program,
  graph: Graph,
  { owner: { origin, parent }, member }: Handle,
): boolean {
  const call = !parent && origin.kind === "instruction" ? origin.instruction : undefined;
  const [maker, creation] = call?.kind === "call" ? creationOfResult(program, graph, call) : [];
  const type = symbolOf(creation?.target?.type);
  if (!maker || !creation || type?.origin !== "source") return false;
  if (hasTrait(type, "wrapsHandle")) return givesLentHandle(program, creation, type);
  const flags = blankFieldsOf(program, maker, creation, type);
  const finalizers = finalizersOf(type);
  if (flags.size === 0 || finalizers.some(({ containingType }) => containingType.origin !== "source")) return false;
  const entries = finalizers.map((method) => ({ method, flags }));
  return member.kind === "field" && !releasedBy(program, reachFrom(program, type, entries)).has(member);
}

/** The `new` itself, or the one that a factory returns. */
function creationOfResult(program: Program, graph: Graph, call: Call): [Graph, Call] | [] {
  if (call.creates) return [graph, call];
  const factory = call.method && !call.method.isOverridable ? program.graphOf(call.method) : undefined;
  const [exit, other] = factory?.instructions.filter((step) => step.kind === "return") ?? [];
  const made = other ? undefined : creationBehind(exit?.value?.variable);
  return factory && made ? [factory, made] : [];
}
