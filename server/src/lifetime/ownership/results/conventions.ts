// What a row of the table, a name or a type says of a result, where no body does.

import { type Call, type Graph, type Invoke, sourceOf } from "../../../flow/graph.ts";
import type { MethodSymbol, Type } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { hasRole, hasTrait, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { awaitedType } from "../disposability.ts";
import { usesOfMethod } from "../members/member-uses.ts";
import { usageOf } from "../tracking/holders.ts";
import type { Output } from "./provenance.ts";

export function listedProvenance(method: MethodSymbol, output: Output): "fresh" | "shared" | "unknown" {
  const row = output === "result" ? rowOf(method).result : rowOf(method).out;
  if (row !== undefined) return typeof row === "string" ? row : "unknown";
  if (method.methodKind === "getter") return "shared";
  const type = output === "result" ? method.returnType : method.parameters[output]?.type;
  if (method.isExtern && type && hasTrait(type, "wrapsHandle")) return "fresh";
  return isNamedFactory(method) ? "fresh" : "unknown";
}

export function isNamedFactory(method: MethodSymbol): boolean {
  return method.isStatic && !method.isExtension && hasFactoryName(method);
}

/** `workbench.OpenFile(path);` opens something for the user. Nobody calls a factory and ignores what it gives. */
export function opensForEffect(program: Program, graph: Graph, method: MethodSymbol): boolean {
  if (!method.name.startsWith("Open") || symbolOf(method.returnType)?.origin !== "source") return false;
  const projects = new Set([method.containingType.compilation, graph.body.method.containingType.compilation]);
  return [...projects]
    .flatMap((project) => usesOfMethod(program, method, project))
    .some(
      ({ graph: caller, instruction: { kind, target } }) =>
        kind === "call" && !(target && usageOf(program, caller).lastReadOf(target)),
    );
}

export function hasFactoryName({ name }: MethodSymbol): boolean {
  return /^(Create|Open)/.test(name);
}

/** Some results are their caller's whoever makes them, since nobody could use one twice. */
export function givesNewByType(
  call: Call | Invoke,
  method: MethodSymbol,
  targets: readonly MethodSymbol[],
  type: Type,
): boolean {
  if (hasRole(method, "enumerates")) return symbolOf(type)?.typeKind === "interface" && isOpenSequence(call);
  const isSingleUse = (each: Type): boolean =>
    hasTrait(awaitedType(each) ?? each, "singleUse") || hasTrait(awaitedType(each) ?? each, "passesDuty");
  if (method.methodKind !== "ordinary" || method.containingType.origin === "framework") return false;
  // A helper that has nothing to await, and makes nothing that we can see, digs out what something else has.
  const isHelper = targets.some(({ containingType }) => containingType.origin === "source");
  if (isHelper && !awaitedType(method.returnType)) return false;
  // One that is given such an object, or a task or a callback for one, may give it back.
  const mayBeAlias = call.operands.some((operand) => mentions(operand.type, isSingleUse));
  return isSingleUse(method.returnType) && !mayBeAlias;
}

/** Behind an interface may be an iterator with a `finally` to run. A class of the framework is a plain collection. */
function isOpenSequence(call: Call | Invoke): boolean {
  const sequence = call.kind === "call" ? call.receiver?.variable : undefined;
  return sequence !== undefined && symbolOf(sourceOf(sequence).type)?.typeKind === "interface";
}

function mentions(type: Type, test: (part: Type) => boolean): boolean {
  return test(type) || (type.kind === "named" && type.arguments.some((argument) => mentions(argument, test)));
}
