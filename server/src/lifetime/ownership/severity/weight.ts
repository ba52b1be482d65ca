// How much is lost when an object is not disposed.

import { type Call, definitionOf, type Graph, type Invoke, type Operand, type Variable } from "../../../flow/graph.ts";
import type { MemberSymbol, MethodSymbol, Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, hasUnknownBase, inheritsFrom, symbolOf, withoutNullable } from "../../../semantics/types.ts";
import { familyOf } from "../../collection/dispatch.ts";
import { finalizersOf } from "../../collection/finalizer-facts.ts";
import { NO_FLAGS } from "../../collection/reach.ts";
import { operandsNamed } from "../../collection/slots.ts";
import { isChainedCall } from "../../constructors.ts";
import { isTestCode } from "../../library/attributes.ts";
import { hasTrait, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { givesOwnership } from "../annotations.ts";
import { methodOf } from "../calls/callees.ts";
import { effectOf } from "../calls/effects.ts";
import { isDisposable, isDisposalInterface, typeGivenAs } from "../disposability.ts";
import { disposalEntriesOf } from "../disposal-code.ts";
import { isConstruction, isVisibleOutside } from "../members/member-uses.ts";
import { createdThroughout } from "../members/members.ts";
import { isReleasedByDisposalOf } from "../members/releases.ts";
import { provenanceOf } from "../results/results.ts";
import { isParameterOrMember, sourcesOf } from "../sources.ts";
import { Weight } from "../vocabulary.ts";
import { blankFieldsOf } from "./blanks.ts";
import { Work, workGiven, workOf } from "./disposal-work.ts";
import { weightOfWalk } from "./enumerators.ts";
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
  const actsForItself = (): boolean =>
    !carriesLoan(program, graph, call, symbol) && (isFinalizable || !wrapsArgument(program, graph, call));
  const doesWork = isOwnWork || (work >= Work.acts && actsForItself());
  return Math.max(inherited, doesWork ? Weight.moderate : Weight.light) as Weight;
}

/** `new Page { Image = borrowed }`: disposing it would destroy what the body has only borrowed. */
function carriesLoan(program: Program, graph: Graph, call: Call | Invoke, type: TypeSymbol): boolean {
  return graph.instructions.some(
    (step) =>
      step.kind === "store" &&
      definitionOf(step.receiver?.variable) === call &&
      isParameterOrMember(step.value) &&
      isReleasedByDisposalOf(program, type, step.field),
  );
}

/** Whether disposing an object of exactly this type changes nothing outside it. */
export function disposesNothing(program: Program, type: TypeSymbol): boolean {
  return type.origin === "source" && inheritedWeight(type) === Weight.light && workOf(program, type) === Work.nothing;
}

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
function isFilledByOtherConstructors(program: Program, call: Call | Invoke, type: TypeSymbol): boolean {
  if (call.kind !== "call" || !call.creates) return false;
  const mayRun = constructionBy(program, call, type);
  const created = createdThroughout(program, type).filter(({ weight }) => weight > Weight.light);
  return created.length > 0 && created.every(({ method }) => isConstruction(method) && !mayRun(method));
}

/** Tells which constructors and initializers a `new` may run. */
function constructionBy(program: Program, call: Call, type: TypeSymbol): (method: MethodSymbol) => boolean {
  const runsOthers =
    call.method &&
    program.graphOf(call.method)?.calls.some((step) => isChainedCall(step) && step.method?.containingType === type);
  return (method) =>
    method.methodKind === "constructor" && method.containingType === type
      ? method === call.method || !!runsOthers
      : isConstruction(method);
}

/** `new Buffer()`, for a struct in source that declares no such constructor, is all zeros. */
function isDefaultValue({ method, target, arguments: given, creates }: Call): boolean {
  const type = target && symbolOf(target.type);
  return (
    creates && given.length === 0 && type?.origin === "source" && type.typeKind === "struct" && !method?.declaration
  );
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
  const isMarshalled = method?.isExtern && hasTrait(type, "wrapsHandle") && !symbol?.isAbstract;
  if (symbol?.origin === "source" && (symbol.isSealed || isMarshalled) && !(method && givesOwnership(method)))
    return weightInSource(program, graph, call, symbol);
  if (symbol?.typeKind === "class" && !(method && givesOwnership(method)) && isEmptyFamily(program, symbol))
    return Weight.light;
  if (symbol && hasTrait(symbol, "reader") && takesDisposable(call)) return Weight.none;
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

export function weightOfDeclared(type: Type): Weight {
  const symbol = symbolOf(withoutNullable(type));
  return symbol ? listedWeight(symbol) : Weight.moderate;
}

export function takesDisposable(call: Call | Invoke): boolean {
  return call.arguments.some((argument) => isDisposable(typeGivenAs(argument)));
}

/** Whether the result of the call wraps or contains one of its disposable arguments, or would but for a flag. */
export function wrapsArgument(program: Program, graph: Graph, call: Call | Invoke): boolean {
  return call.arguments.some(
    ({ value, parameter }) =>
      parameter !== undefined &&
      (isDisposable(parameter.type.kind === "typeParameter" ? value.type : parameter.type) ||
        isUnknownLoan(program, graph, value)) &&
      effectOf(program, graph, call, parameter.ordinal).holders.some(
        ({ slot, link }) =>
          slot === "result" &&
          (link.tie === "wraps" ||
            link.tie === "declines" ||
            (link.tie === "is" && link.path.length > 0 && isKeptResource(parameter.type, value.type))),
      ),
  );
}

/** The loss of one that the body may have made would not be counted apart, so its wrapper has to answer for it. */
function isUnknownLoan(program: Program, graph: Graph, value: Operand): boolean {
  if (value.type.kind !== "unknown" || !value.variable) return false;
  const isShared = ({ definition: getter }: Variable): boolean =>
    getter?.kind === "call" && provenanceOf(program, graph, getter, "result").kind === "shared";
  return isParameterOrMember(value) || sourcesOf(graph, value.variable).some(isShared);
}

/** What is of a type that was not found, and is only kept, is as likely a logger. */
function isKeptResource(declared: Type, given: Type): boolean {
  return (isDisposable(declared) || isDisposable(given)) && !hasTrait(given, "lightweight");
}

function isDeclaredHarmless(program: Program, graph: Graph, type: TypeSymbol): boolean {
  return givesOwnership(type) === false || program.settingsOf(graph.body.file).isHarmless(type);
}

function listedWeight(type: TypeSymbol): Weight {
  if (hasTrait(type, "harmless") || hasTrait(type, "harmlessWithSubclasses")) return Weight.none;
  if (hasTrait(type, "lightweight")) return Weight.light;
  // What is known only as disposable is mostly a scope or a subscription.
  const isModerate = type.origin !== "framework" || hasTrait(type, "moderate") || isDisposalInterface(type.selfType);
  return isModerate ? Weight.moderate : Weight.heavy;
}

/** The weight of the part of an object that its compiled base class has. */
function inheritedWeight(type: TypeSymbol): Weight {
  if (givesOwnership(type)) return Weight.moderate;
  const base = baseTypesOf(type).find(({ origin }) => origin !== "source");
  if (hasUnknownBase(type) || !base || !isDisposable(base.selfType) || hasTrait(base, "emptyDispose"))
    return Weight.light;
  if (hasTrait(base, "harmless") || hasTrait(base, "reader") || hasTrait(base, "writer")) return Weight.light;
  // An abstract class leaves the resource to its subclass.
  return base.isAbstract ? Weight.light : listedWeight(base);
}
