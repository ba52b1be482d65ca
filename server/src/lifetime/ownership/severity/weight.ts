// How much is lost when an object is not disposed.

import { type Call, definitionOf, type Graph, type Invoke } from "../../../flow/graph.ts";
import type { MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { inheritsFrom, symbolOf, withoutNullable } from "../../../semantics/types.ts";
import { familyOf } from "../../collection/dispatch.ts";
import { finalizersOf } from "../../collection/finalizer-facts.ts";
import { NO_FLAGS } from "../../collection/reach.ts";
import { operandsNamed } from "../../collection/slots.ts";
import { isTestCode } from "../../library/attributes.ts";
import { hasTrait, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { givesOwnership } from "../annotations.ts";
import { methodOf } from "../calls/callees.ts";
import { effectOf } from "../calls/effects.ts";
import { carriesLoan, takesDisposable, viewsLentHandle, wrapsArgument } from "../calls/wrapping.ts";
import { isDisposable } from "../disposability.ts";
import { disposalEntriesOf } from "../disposal-code.ts";
import { isVisibleOutside } from "../members/member-uses.ts";
import { Weight } from "../vocabulary.ts";
import { blankFieldsOf } from "./blanks.ts";
import { isFilledByOtherConstructors } from "./construction.ts";
import { Work, workGiven, workOf } from "./disposal-work.ts";
import { weightOfWalk } from "./enumerators.ts";
import { inheritedWeight, weightOfDeclared } from "./listed-weight.ts";
import { givesLentHandle, givesOwnedHandle } from "./safe-handles.ts";

const LISTED_WEIGHTS = {
  harmless: Weight.none,
  lightweight: Weight.light,
  moderate: Weight.moderate,
  heavy: Weight.heavy,
} as const;

/** Whether people would mend such a loss in this type's code. A test's objects end with the test run. */
export function matters(weight: Weight, where: TypeSymbol): boolean {
  return weight === Weight.heavy || (weight === Weight.moderate && !isTestCode(where));
}

/** For an object that `new` makes, whose exact type is known. */
export function weightOfCreation(program: Program, graph: Graph, call: Call, type: Type): Weight {
  const symbol = symbolOf(withoutNullable(type));
  return symbol?.origin === "source" && !isDeclaredHarmless(program, graph, symbol)
    ? weightInSource(program, graph, call, symbol)
    : weightOfResult(program, graph, call, type);
}

function weightInSource(program: Program, graph: Graph, call: Call | Invoke, symbol: TypeSymbol): Weight {
  if (hasTrait(symbol, "wrapsHandle") && givesLentHandle(program, call, symbol)) return Weight.light;
  const inherited = inheritedWeight(symbol);
  if (hasTrait(symbol, "wrapsHandle") && givesOwnedHandle(program, call, symbol))
    return Math.max(inherited, Weight.moderate) as Weight;
  if (disposalEntriesOf(program, symbol).length === 0) return inherited;
  const usual = workOf(program, symbol);
  const blanks = usual > Work.passesOn && call.kind === "call" ? blankFieldsOf(program, graph, call, symbol) : NO_FLAGS;
  const work = blanks.size > 0 ? workGiven(program, symbol, blanks) : usual;
  // An enumerator has a `Dispose` because its interface demands one.
  if (work <= Work.passesOn && inheritsFrom(symbol.selfType, "System.Collections.IEnumerator")) return Weight.none;
  // A wrapper's other work is mostly for what it wraps, whose own loss is counted apart.
  const isOwnWork = work === Work.releases && !isFilledByOtherConstructors(program, call, symbol);
  // A finalizer shows that the work is for a resource of its own, as a page has beside the document that it is given.
  const isFinalizable = finalizersOf(symbol).some(({ containingType }) => containingType.origin === "source");
  if (!isFinalizable && viewsLentHandle(program, graph, call)) return inherited;
  const actsForItself = (): boolean =>
    !carriesLoan(program, graph, call, symbol) && (isFinalizable || !wrapsArgument(program, graph, call));
  const doesWork = isOwnWork || (work >= Work.acts && actsForItself());
  return Math.max(inherited, doesWork ? Weight.moderate : Weight.light) as Weight;
}

/** Whether disposing an object of exactly this type changes nothing outside it. */
export function disposesNothing(program: Program, type: TypeSymbol): boolean {
  return type.origin === "source" && inheritedWeight(type) === Weight.light && workOf(program, type) === Work.nothing;
}

/** For an object of which only the declared type is known. */
export function weightOfResult(program: Program, graph: Graph, call: Call | Invoke, type: Type): Weight {
  const symbol = symbolOf(withoutNullable(type));
  if (symbol && isDeclaredHarmless(program, graph, symbol)) return Weight.none;
  const method = methodOf(call);
  const listed = method && weightInRow(call, method);
  if (listed !== undefined) return listed;
  const walked = weightOfWalk(program, call);
  if (walked > Weight.light) return walked;
  if (hasTrait(type, "connectionPool") && isOverSharedPool(program, graph, call)) return Weight.light;
  const isPromised = method !== undefined && givesOwnership(method);
  const isMarshalled = method?.isExtern && hasTrait(type, "wrapsHandle") && !symbol?.isAbstract;
  if (symbol?.origin === "source" && (symbol.isSealed || isMarshalled) && !isPromised)
    return weightInSource(program, graph, call, symbol);
  if (symbol?.typeKind === "class" && !isPromised && isEmptyFamily(program, symbol)) return Weight.light;
  if (symbol && hasTrait(symbol, "reader") && takesDisposable(call)) return Weight.none;
  // Only the table knows which readers and writers open a file. One from the project's code may as well be over memory.
  const isListed = method !== undefined && method.containingType.origin !== "source";
  if (!isListed && (hasTrait(type, "reader") || hasTrait(type, "writer")))
    return Math.min(weightOfDeclared(type), Weight.moderate) as Weight;
  // Another library's type that takes a disposable is most likely a wrapper, and may hold nothing else.
  if (symbol?.origin === "library" && takesDisposable(call)) return Weight.light;
  return weightOfDeclared(type);
}

/** Whether all of a class's subclasses are in view, and none has anything to release. */
function isEmptyFamily(program: Program, type: TypeSymbol): boolean {
  if (type.origin !== "source" || isVisibleOutside(type)) return false;
  return familyOf(type).every((each) => disposesNothing(program, each));
}

function weightInRow(call: Call | Invoke, method: MethodSymbol): Weight | undefined {
  const { resultIs, heavyUnless } = rowOf(method);
  const option = heavyUnless && operandsNamed(call, heavyUnless.parameter)[0];
  if (option && option.constant !== heavyUnless.is) return Weight.heavy;
  return resultIs && LISTED_WEIGHTS[resultIs];
}

/** A client's connections are its handler's, which may be a member that lives on, or be left open on purpose. */
function isOverSharedPool(program: Program, graph: Graph, call: Call | Invoke): boolean {
  const [pool] = call.arguments;
  if (call.kind !== "call" || !call.creates || !pool?.parameter || !isDisposable(pool.parameter.type)) return false;
  const { holders } = effectOf(program, graph, call, pool.parameter.ordinal);
  return definitionOf(pool.value.variable)?.kind === "load" || holders.some(({ link }) => link.tie === "declines");
}

function isDeclaredHarmless(program: Program, graph: Graph, type: TypeSymbol): boolean {
  return givesOwnership(type) === false || program.settingsOf(graph.body.file).isHarmless(type);
}
