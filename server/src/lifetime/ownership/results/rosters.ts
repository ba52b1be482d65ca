// Collections that only list live objects. Each leaves by its own `Dispose`, so being on one hands no duty over.
import type { MethodSymbol, Type } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { implicitBaseOf } from "../../constructors.ts";
import type { Program } from "../../program.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { isDrop } from "../members/drops.ts";
import { graphsUsing, usesOfMethod } from "../members/member-uses.ts";
import { isDeadEnd } from "../members/releases.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { keepsDuty } from "../tracking/state.ts";
import { traceFromEntry } from "../tracking/trace.ts";
import { isField, type Link, NO_FLAGS, NO_PATH } from "../vocabulary.ts";

/** Whether the link ends in a collection that disposes no element, and that an object of this type leaves when disposed. */
export function isRoster(program: Program, link: Link, type: Type): boolean {
  const [field, symbol] = [link.path.at(-2), symbolOf(type)];
  if (link.path.at(-1) !== "element" || !isField(field) || symbol?.origin !== "source") return false;
  const disposal = disposalCodeOf(program, symbol);
  const runsInDisposal = (method: MethodSymbol): boolean =>
    disposal.has(method) || usesOfMethod(program, method).some(({ graph }) => disposal.has(graph.body.method));
  const isLeftByDisposal = graphsUsing(program, field).some(
    ({ calls, body }) =>
      calls.some((call) => isDrop(call) && accessPathOf(call.receiver?.variable).path.at(-1) === field) &&
      runsInDisposal(body.method),
  );
  return isLeftByDisposal && isDeadEnd(program, link);
}

/** Whether the only places in which a constructor leaves its object are rosters. */
export function onlyJoinsRosters(program: Program, constructorMethod: MethodSymbol): boolean {
  const base = implicitBaseOf(program, constructorMethod);
  if (base && !onlyJoinsRosters(program, base)) return false;
  const graph = program.graphOf(constructorMethod);
  if (!graph?.thisVariable) return !program.bind(constructorMethod);
  const { gaveUp, releases, exits } = traceFromEntry(program, graph, graph.thisVariable, NO_PATH, NO_FLAGS);
  const kept = exits
    .flatMap(({ holdings }) => holdings)
    .filter((holding) => holding.variable.kind !== "this" && keepsDuty(graph, holding));
  const { selfType } = constructorMethod.containingType;
  return !gaveUp && [...releases, ...kept].every(({ link }) => isRoster(program, link, selfType));
}
