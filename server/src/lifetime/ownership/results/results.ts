// Who owns what a call gives: its result, or a value that it assigns through `out`.

import type { Argument } from "../../../flow/graph.ts";
import { argumentFor, type Call, comesFrom, type Graph, type Invoke, type Variable } from "../../../flow/graph.ts";
import { CONSTRUCTOR } from "../../../semantics/members.ts";
import type { MethodSymbol, Type } from "../../../semantics/symbols.ts";
import { sameType, symbolOf } from "../../../semantics/types.ts";
import { type Entry, entryOf, reachedInstructions } from "../../collection/reach.ts";
import { isTestCode } from "../../library/attributes.ts";
import { hasRole, hasTrait, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { givesOwnership } from "../annotations.ts";
import { disposesAnyOf } from "../calls/callbacks.ts";
import { delegateTarget, firstCallbackOf, MAX_IMPLEMENTATIONS, methodOf, targetsOf } from "../calls/callees.ts";
import { targetsOfDelegate } from "../calls/delegates.ts";
import { mayBeTakenDownstream, type Outlet, overridesBehind } from "../calls/downstream.ts";
import { holdersOfArgument, publishesReceiver } from "../calls/effects.ts";
import { takesDisposable } from "../calls/wrapping.ts";
import { isForgottenToken, lacksCustomaryUsing } from "../customs.ts";
import { awaitedType, isDisposable, isDisposalInterface, typeAt } from "../disposability.ts";
import { weightOfCreation, weightOfResult } from "../severity/weight.ts";
import { sourcesOf } from "../sources.ts";
import { ELEMENTS, NO_PATH, type Path } from "../vocabulary.ts";
import { givesNewByType, hasFactoryName, isNamedFactory, listedProvenance, opensForEffect } from "./conventions.ts";
import { isDialogAfter } from "./dialogs.ts";
import { awaited, combine, NOTHING, type Output, type Provenance, REGISTERED, SHARED, UNKNOWN } from "./provenance.ts";
import { relayedParameterOf } from "./relays.ts";
import { provenanceInBody } from "./returned-values.ts";
import { onlyJoinsRosters } from "./rosters.ts";

/** Overloads pass a flag on once or twice. The limit also ends a recursion. */
const MAX_FLAG_RELAYS = 3;

/** One value that a call gives, with the type that it is known to have. */
interface Given {
  readonly call: Call | Invoke;
  readonly output: Output;
  readonly type: Type;
}

/** Settings come first, then attributes, then the callees, and last what the caller's project shows. */
export function provenanceOf(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  output: Output,
  type: Type | undefined = variableAt(call, output)?.type,
): Provenance {
  const method = methodOf(call);
  if (!type) return UNKNOWN;
  const given = { call, output, type };
  const settings = program.settingsOf(graph.body.file);
  if (method && settings.returnsShared(method)) return SHARED;
  if (method && settings.returnsOwned(method)) return fresh(program, graph, given);
  if (call.kind === "call" && call.creates && output === "result") {
    const made = provenanceOfNew(program, graph, call);
    return isFreshByCustom(program, graph, given, made) ? fresh(program, graph, given) : made;
  }
  if (!method) return call.kind === "invoke" ? provenanceOfInvocation(program, graph, call, given) : UNKNOWN;
  const annotated = givesOwnership(output === "result" ? method : (method.parameters[output] ?? method));
  if (annotated !== undefined) return annotated ? fresh(program, graph, given) : SHARED;

  const targets = targetsOf(program, graph, call);
  const each = targets.map((target) => provenanceFrom(program, graph, given, target));
  const inferred = each.length > 0 ? combine(each) : UNKNOWN;
  if (inferred.kind === "fresh") return inferred;
  if (isOwnDialog(program, graph, given, inferred)) return fresh(program, graph, given);
  const isFreshAnyway =
    output === "result" &&
    // An interface whose implementations are all out of view has only its word to go by.
    ((targets.length === 0 && hasFactoryName(method) && keepsItsWord(program, graph, call, method)) ||
      (inferred.kind === "unknown" && givesNewByType(call, method, targets, type)) ||
      isForgottenToken(program, graph, call) ||
      isFreshByCustom(program, graph, given, inferred));
  return isFreshAnyway ? fresh(program, graph, given) : inferred;
}

/** Whether a name such as `Create` can be trusted. What is given a disposable may give that back. */
function keepsItsWord(program: Program, graph: Graph, call: Call | Invoke, method: MethodSymbol): boolean {
  return !takesDisposable(call) && !opensForEffect(program, graph, method);
}

function fresh(program: Program, graph: Graph, { call, type }: Given): Provenance {
  const path: Path = awaitedType(type) ? ["awaited"] : type.kind === "array" ? ELEMENTS : NO_PATH;
  const object = typeAt(type, path);
  if (!object || !isDisposable(object)) return UNKNOWN;
  return { kind: "fresh", products: [{ path, weight: weightOfResult(program, graph, call, object) }] };
}

/** `_connect()` gives what the methods behind it give, or else what its other callers take it to. */
function provenanceOfInvocation(program: Program, graph: Graph, invoke: Invoke, given: Given): Provenance {
  const targets = targetsOfDelegate(program, graph, invoke);
  const inferred =
    targets.length > 0 ? combine(targets.map((target) => provenanceInBody(program, target, given.output))) : UNKNOWN;
  const isCustom = given.output === "result" && isFreshByCustom(program, graph, given, inferred);
  return isCustom ? fresh(program, graph, given) : inferred;
}

/** What one of the methods that the call may run gives. */
function provenanceFrom(program: Program, graph: Graph, given: Given, target: MethodSymbol): Provenance {
  const { call, output } = given;
  if (target.containingType.origin !== "source" || target.isExtern) {
    const isByReference = output !== "result" && target.parameters[output]?.refKind === "ref";
    const listed = isByReference ? "unknown" : listedProvenance(target, output);
    if (listed === "fresh") return fresh(program, graph, given);
    return callbackProvenance(program, call, target) ?? (listed === "shared" ? SHARED : UNKNOWN);
  }
  const inBody = provenanceInBody(program, target, output);
  if (inBody.products.length > 0) {
    if (output === "result" && givesNullHere(program, call, target)) return NOTHING;
    return withOverrides(program, graph, call, { method: target, output }, inBody);
  }
  if (output !== "result" || inBody.kind !== "unknown") return inBody;
  // A factory that ends in code which we cannot read is taken at its word, as a compiled one is.
  const isFactory = !inBody.isEverShared && isNamedFactory(target) && keepsItsWord(program, graph, call, target);
  return relayedProvenance(program, call, target) ?? (isFactory ? fresh(program, graph, given) : inBody);
}

/** A pool, a scope that enlists itself, or an object whose parts point back at it, keeps what is still its caller's. */
function isFreshByCustom(program: Program, graph: Graph, { call, type }: Given, inferred: Provenance): boolean {
  const isOpen =
    inferred.kind === "unknown" || inferred.kind === "mixed" || inferred.isAlwaysNew || isSharedToken(inferred, type);
  return !!isOpen && !isKeptByFixture(program, methodOf(call), inferred) && lacksCustomaryUsing(program, graph, call);
}

/** A new form that has given itself to its own handlers, and that the caller goes on to show modally. */
function isOwnDialog(program: Program, graph: Graph, { call, output }: Given, inferred: Provenance): boolean {
  if (inferred.kind !== "shared" || !inferred.isAlwaysNew || call.kind !== "call") return false;
  return isDialogAfter(program, graph, call, variableAt(call, output));
}

/** An override that the callee's own project cannot see may keep what the callee gives. */
function withOverrides(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  outlet: Outlet,
  own: Provenance,
): Provenance {
  if (mayBeTakenDownstream(program, graph, outlet.method)) return UNKNOWN;
  const overrides = call.kind === "call" ? overridesBehind(program, graph, call, outlet) : [];
  if (overrides.length > MAX_IMPLEMENTATIONS) return UNKNOWN;
  const kept = overrides
    .map(({ method, output }) => provenanceInBody(program, method, output))
    .filter(({ kind }) => kind === "shared" || kind === "mixed");
  return kept.length > 0 ? combine([own, ...kept]) : own;
}

/** A test's helper keeps what it makes in order to dispose it at the end, however many tests do that sooner. */
function isKeptByFixture(
  program: Program,
  maker: MethodSymbol | undefined,
  { kind, isAlwaysNew }: Provenance,
): boolean {
  if (maker?.methodKind !== "ordinary" || maker.isStatic || !isTestCode(maker.containingType)) return false;
  if (kind === "shared") return isAlwaysNew === true;
  const body = program.graphOf(maker);
  if (!body) return false;
  const results = sourcesOf(body, body.result);
  const keeps = (call: Call, { value }: Argument): boolean =>
    results.some((result) => comesFrom(value, result)) &&
    holdersOfArgument(program, body, call, value).some(({ slot }) => slot === "receiver");
  return body.calls.some((call) => call.arguments.some((argument) => keeps(call, argument)));
}

/** A lock gives everyone the same releaser. What has no use but its disposal needs that each time. */
function isSharedToken({ kind }: Provenance, type: Type): boolean {
  return kind === "shared" && isDisposalInterface(awaitedType(type) ?? type);
}

export function variableAt(call: Call | Invoke, output: Output): Variable | undefined {
  return output === "result" ? call.target : argumentFor(call, output)?.output;
}

/** Which of the values that a call gives this variable is. */
export function outputOf(call: Call | Invoke, variable: Variable): Output {
  return call.arguments.find(({ output }) => output === variable)?.parameter?.ordinal ?? "result";
}

/** `Decode(isOutermost: true)` may return an object only for the other value of its flag. */
function givesNullHere(program: Program, call: Call | Invoke, target: MethodSymbol): boolean {
  const entry = call.kind === "call" ? entryOf(call) : undefined;
  return entry?.method === target && givesOnlyNull(program, entry, 0);
}

function givesOnlyNull(program: Program, entry: Entry, depth: number): boolean {
  const body = entry.flags.size > 0 && depth <= MAX_FLAG_RELAYS ? program.graphOf(entry.method) : undefined;
  if (!body) return false;
  const reached = reachedInstructions(program, entry);
  return sourcesOf(body, body.result).every(({ definition: made }) => {
    if (!made || !reached.includes(made)) return made !== undefined;
    const relay = made.kind === "call" && !made.creates ? entryOf(made, entry.flags) : undefined;
    return !!relay && !relay.method.isOverridable && givesOnlyNull(program, relay, depth + 1);
  });
}

function provenanceOfNew(program: Program, graph: Graph, call: Call): Provenance {
  const { method, target } = call;
  if (!target) return UNKNOWN;
  if (!isDisposable(target.type)) return (method && callbackProvenance(program, call, method)) ?? UNKNOWN;
  if (convertsToStorageAndBack(target.type)) return UNKNOWN;
  if (!method && call.arguments.length > 0 && dependsOnOverload(target.type)) return UNKNOWN;
  if (method && method.containingType.origin !== "source") {
    if ((rowOf(method).result ?? "fresh") !== "fresh") return UNKNOWN;
    if (isLeftToOwnCallback(program, call)) return REGISTERED;
  } else if (method) {
    const isRegistered = publishesReceiver(program, graph, call);
    if (isRegistered && !isDialogAfter(program, graph, call, target) && !onlyJoinsRosters(program, method))
      return REGISTERED;
  }
  return { kind: "fresh", products: [{ path: NO_PATH, weight: weightOfCreation(program, graph, call, target.type) }] };
}

/** `new Timer(state => ((Timer)state).Dispose())` */
function isLeftToOwnCallback(program: Program, call: Call): boolean {
  const callback = hasRole(call.method, "passesItself") ? firstCallbackOf(call) : undefined;
  return callback?.containingType.origin === "source" && disposesAnyOf(program, callback, callback.parameters);
}

/** Such a struct is a way to look at its storage, and whoever has that can make another and dispose it. */
function convertsToStorageAndBack(type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol?.origin !== "source" || symbol.typeKind !== "struct") return false;
  const conversions = symbol.members.filter(
    (member): member is MethodSymbol => member.kind === "method" && member.methodKind === "conversion",
  );
  const isSource = (storage: Type): boolean =>
    conversions.some(({ parameters: [from] }) => from && sameType(from.type, storage));
  return conversions.some(({ returnType }) => symbolOf(returnType) !== symbol && isSource(returnType));
}

/** Whether an argument may be a parent that takes the new object, or a stream that is all which it holds. */
function dependsOnOverload(type: Type): boolean {
  if (type.kind !== "named" || type.symbol.origin === "source") return false;
  if (type.symbol.origin !== "framework" || hasTrait(type, "reader") || hasTrait(type, "writer")) return true;
  return type.symbol
    .membersNamed(CONSTRUCTOR)
    .some((member) => member.kind === "method" && (rowOf(member).result ?? "fresh") !== "fresh");
}

/** `Task.Run(() => File.OpenRead(path))` gives what its callback does. */
function callbackProvenance(program: Program, call: Call | Invoke, method: MethodSymbol): Provenance | undefined {
  if (!hasRole(method, "returnsCallbackResult")) return undefined;
  const callback = firstCallbackOf(call);
  return provenanceThrough(program, call, callback);
}

/** The same for a helper in source. */
function relayedProvenance(program: Program, call: Call | Invoke, method: MethodSymbol): Provenance | undefined {
  const given = call.arguments.filter(({ value }) => delegateTarget(value));
  const ordinal = given.length > 0 ? relayedParameterOf(program, method) : undefined;
  const argument = given.find(({ parameter }) => ordinal !== undefined && parameter?.ordinal === ordinal);
  return argument && provenanceThrough(program, call, delegateTarget(argument.value));
}

function provenanceThrough(program: Program, call: Call | Invoke, callback: MethodSymbol | undefined): Provenance {
  if (callback?.containingType.origin !== "source" || callback.isOverridable || !call.target) return UNKNOWN;
  const { kind, products } = provenanceInBody(program, callback, "result");
  if (call.kind === "call" && call.creates && !awaitedType(call.target.type))
    return { kind, products: products.map((product) => ({ ...product, path: ["element", ...product.path] })) };
  const isWrappedInTask = awaitedType(call.target.type) !== undefined && awaitedType(callback.returnType) === undefined;
  return { kind, products: isWrappedInTask ? products.map(awaited) : products };
}
