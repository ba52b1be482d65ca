// What one `new` of a type in source acquires, which may be less than its other constructors and methods do.

import type { Call, Invoke } from "../../../flow/graph.ts";
import type { MemberSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../../semantics/types.ts";
import { implicitBaseOf, isChainedCall } from "../../constructors.ts";
import type { Program } from "../../program.ts";
import { methodOf } from "../calls/callees.ts";
import { isDisposable } from "../disposability.ts";
import { isConstruction } from "../members/member-uses.ts";
import { createdThroughout } from "../members/members.ts";
import { Weight } from "../vocabulary.ts";

import { inheritedWeight } from "./listed-weight.ts";

/** Whether a `new` without arguments leaves it to later calls to fill the members that `Dispose` releases. */
export function startsEmpty(program: Program, call: Call | Invoke): boolean {
  const type = methodOf(call)?.containingType;
  if (!type || !isPlaceholder(program, call)) return false;
  // What a member is filled with cannot always be seen.
  const mayBeFilled = (member: MemberSymbol): boolean =>
    member.kind === "field" && !member.isStatic && (member.type.kind === "unknown" || isDisposable(member.type));
  return (
    createdThroughout(program, type).length > 0 ||
    baseTypesOf(type).some((owner) => owner.origin === "source" && owner.members.some(mayBeFilled))
  );
}

/** Whether it is a `new` without arguments that acquires nothing, as is put in a variable so that it is never null. */
export function isPlaceholder(program: Program, call: Call | Invoke): boolean {
  if (call.kind !== "call" || !call.creates || call.arguments.length > 0) return false;
  if (isDefaultValue(call)) return true;
  const type = call.method?.containingType;
  if (type?.origin !== "source" || inheritedWeight(type) > Weight.light) return false;
  const mayRun = constructionBy(program, call, type);
  return !createdThroughout(program, type).some(
    ({ method, weight }) => weight > Weight.light && !method.isStatic && mayRun(method),
  );
}

/** `new Attachment(path)` opens a file, which `new Attachment(stream)` does not. */
export function isFilledByOtherConstructors(program: Program, call: Call | Invoke, type: TypeSymbol): boolean {
  if (call.kind !== "call" || !call.creates) return false;
  const mayRun = constructionBy(program, call, type);
  const created = createdThroughout(program, type).filter(({ weight }) => weight > Weight.light);
  return created.length > 0 && created.every(({ method }) => isConstruction(method) && !mayRun(method));
}

/** Tells which constructors and initializers a `new` may run. */
function constructionBy(program: Program, call: Call, type: TypeSymbol): (method: MethodSymbol) => boolean {
  const chain = new Set(call.method ? [call.method] : []);
  for (const link of chain) {
    const next = program.graphOf(link)?.calls.find(isChainedCall)?.method ?? implicitBaseOf(program, link);
    if (next) chain.add(next);
  }
  // Where the chain is not known to reach a class, any of its constructors may run.
  const reached = new Set([type, ...[...chain].map(({ containingType }) => containingType)]);
  return (method) =>
    method.methodKind === "constructor" && reached.has(method.containingType)
      ? chain.has(method)
      : isConstruction(method);
}

/** `new Buffer()`, for a struct in source that declares no such constructor, is all zeros. */
function isDefaultValue({ method, target, arguments: given, creates }: Call): boolean {
  const type = target && symbolOf(target.type);
  return (
    creates && given.length === 0 && type?.origin === "source" && type.typeKind === "struct" && !method?.declaration
  );
}
