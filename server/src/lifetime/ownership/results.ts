// Who owns what a call gives: its result, or a value that it assigns through `out`.

import { argumentFor, type Call, type Graph, type Invoke, sourceOf, type Variable } from "../../flow/graph.ts";
import { CONSTRUCTOR } from "../../semantics/members.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { entryOf, reachedInstructions } from "../collection/reach.ts";
import { isTestCode } from "../library/attributes.ts";
import { hasRole, hasTrait, rowOf } from "../library/table.ts";
import type { Program } from "../program.ts";
import { givesOwnership } from "./annotations.ts";
import {
  delegateTarget,
  firstCallbackOf,
  MAX_IMPLEMENTATIONS,
  methodOf,
  overridesBehind,
  targetsOf,
} from "./callees.ts";
import { isForgottenToken, lacksCustomaryUsing } from "./customs.ts";
import { isDialogAfter } from "./dialogs.ts";
import { awaitedType, isDisposable, isDisposalInterface, typeAt } from "./disposability.ts";
import { effectOf } from "./effects.ts";
import { awaited, combine, NOTHING, type Output, type Provenance, REGISTERED, SHARED, UNKNOWN } from "./provenance.ts";
import { relayedParameterOf } from "./relays.ts";
import { provenanceInBody } from "./returned-values.ts";
import { onlyJoinsRosters } from "./rosters.ts";
import { carriesDuty, NO_PATH, type Path } from "./vocabulary.ts";
import { takesDisposable, weightOfCreation, weightOfResult } from "./weight.ts";

export function provenanceOf(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  output: Output,
  type: Type | undefined = variableAt(call, output)?.type,
): Provenance {
  const method = methodOf(call);
  if (!type) return UNKNOWN;
  const settings = program.settingsOf(graph.body.file);
  const fresh = (): Provenance => {
    const path: Path = awaitedType(type) ? ["awaited"] : type.kind === "array" ? ["element"] : NO_PATH;
    const given = typeAt(type, path);
    if (!given || !isDisposable(given)) return UNKNOWN;
    return { kind: "fresh", products: [{ path, weight: weightOfResult(program, graph, call, given) }] };
  };
  if (method && settings.returnsShared(method)) return SHARED;
  if (method && settings.returnsOwned(method)) return fresh();
  // A pool, a scope that enlists itself, or an object whose parts point back at it, keeps what is still its caller's.
  const byCustom = (inferred: Provenance): Provenance =>
    (inferred.kind === "unknown" ||
      inferred.kind === "mixed" ||
      (inferred.isAlwaysNew && !isKeptByFixture(method)) ||
      isSharedToken(inferred, type)) &&
    output === "result" &&
    lacksCustomaryUsing(program, graph, call)
      ? fresh()
      : inferred;
  if (call.kind === "call" && call.creates && output === "result")
    return byCustom(provenanceOfNew(program, graph, call));
  if (!method) return UNKNOWN;
  const annotated = givesOwnership(output === "result" ? method : (method.parameters[output] ?? method));
  if (annotated !== undefined) return annotated ? fresh() : SHARED;

  const targets = targetsOf(program, graph, call);
  const each = targets.map((target) => {
    if (target.containingType.origin === "source" && !target.isExtern) {
      const inBody = provenanceInBody(program, target, output);
      if (output === "result" && inBody.products.length > 0)
        return givesNullHere(program, call, target) ? NOTHING : withOverrides(program, graph, call, target, inBody);
      const relayed = inBody.kind === "unknown" && output === "result" && relayedProvenance(program, call, target);
      if (relayed) return relayed;
      // A factory that ends in code which we cannot read is taken at its word, as a compiled one is.
      const isUnread = inBody.kind === "unknown" && !inBody.isEverShared;
      return isUnread && output === "result" && isNamedFactory(target) && !takesDisposable(call) ? fresh() : inBody;
    }
    const listed =
      output !== "result" && target.parameters[output]?.refKind === "ref"
        ? "unknown"
        : listedProvenance(target, output);
    return listed === "fresh"
      ? fresh()
      : (callbackProvenance(program, call, target) ?? (listed === "shared" ? SHARED : UNKNOWN));
  });
  // An interface whose implementations are all out of view has only its word to go by.
  if (targets.length === 0 && output === "result" && hasFactoryName(method) && !takesDisposable(call)) return fresh();
  const inferred = each.length > 0 ? combine(each) : UNKNOWN;
  const isFreshByType =
    inferred.kind === "unknown" && output === "result" && givesNewByType(call, method, targets, type);
  const lacksUsing = inferred.kind !== "fresh" && output === "result" && isForgottenToken(program, graph, call);
  const isOwnDialog =
    inferred.kind === "shared" &&
    inferred.isAlwaysNew &&
    call.kind === "call" &&
    isDialogAfter(program, graph, call, variableAt(call, output));
  return isFreshByType || lacksUsing || isOwnDialog ? fresh() : byCustom(inferred);
}

/** An override that the callee's own project cannot see may keep what the callee gives. */
function withOverrides(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  target: MethodSymbol,
  own: Provenance,
): Provenance {
  const overrides = call.kind === "call" ? overridesBehind(program, graph, call, target) : [];
  if (overrides.length > MAX_IMPLEMENTATIONS) return UNKNOWN;
  const kept = overrides
    .map((override) => provenanceInBody(program, override, "result"))
    .filter(({ kind }) => kind === "shared" || kind === "mixed");
  return kept.length > 0 ? combine([own, ...kept]) : own;
}

/** A test's helper keeps what it makes in order to dispose it at the end, however many tests do that sooner. */
function isKeptByFixture(maker: MethodSymbol | undefined): boolean {
  return maker?.methodKind === "ordinary" && !maker.isStatic && isTestCode(maker.containingType);
}

/** A lock gives everyone the same releaser. What has no use but its disposal needs that each time. */
function isSharedToken({ kind }: Provenance, type: Type): boolean {
  return kind === "shared" && isDisposalInterface(awaitedType(type) ?? type);
}

/** Some results are their caller's whoever makes them, since nobody could use one twice. */
function givesNewByType(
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

export function variableAt(call: Call | Invoke, output: Output): Variable | undefined {
  return output === "result" ? call.target : argumentFor(call, output)?.output;
}

/** `Decode(isOutermost: true)` may return an object only for the other value of its flag. */
function givesNullHere(program: Program, call: Call | Invoke, target: MethodSymbol): boolean {
  const entry = call.kind === "call" ? entryOf(call) : undefined;
  if (entry?.method !== target || entry.flags.size === 0) return false;
  return reachedInstructions(program, entry).every((exit) => exit.kind !== "return" || exit.value?.constant === null);
}

function provenanceOfNew(program: Program, graph: Graph, call: Call): Provenance {
  const { method, target } = call;
  if (!target) return UNKNOWN;
  if (!isDisposable(target.type)) return (method && callbackProvenance(program, call, method)) ?? UNKNOWN;
  if (!method && call.arguments.length > 0 && dependsOnOverload(target.type)) return UNKNOWN;
  if (method && method.containingType.origin !== "source") {
    if ((rowOf(method).result ?? "fresh") !== "fresh") return UNKNOWN;
  } else if (method) {
    const { fate, holders } = effectOf(program, graph, call, "receiver");
    const isRegistered = fate === "handedOn" || holders.some(({ link }) => carriesDuty(link));
    if (isRegistered && !isDialogAfter(program, graph, call, target) && !onlyJoinsRosters(program, method))
      return REGISTERED;
  }
  return { kind: "fresh", products: [{ path: NO_PATH, weight: weightOfCreation(program, graph, call, target.type) }] };
}

/** Whether an argument may be a parent that takes the new object, or a stream that is all which it holds. */
function dependsOnOverload(type: Type): boolean {
  if (type.kind !== "named" || type.symbol.origin === "source") return false;
  if (type.symbol.origin !== "framework" || hasTrait(type, "reader") || hasTrait(type, "writer")) return true;
  return type.symbol
    .membersNamed(CONSTRUCTOR)
    .some((member) => member.kind === "method" && (rowOf(member).result ?? "fresh") !== "fresh");
}

export function listedProvenance(method: MethodSymbol, output: Output): "fresh" | "shared" | "unknown" {
  const row = output === "result" ? rowOf(method).result : rowOf(method).out;
  if (row !== undefined) return typeof row === "string" ? row : "unknown";
  if (method.methodKind === "getter") return "shared";
  const type = output === "result" ? method.returnType : method.parameters[output]?.type;
  if (method.isExtern && type && hasTrait(type, "wrapsHandle")) return "fresh";
  return isNamedFactory(method) ? "fresh" : "unknown";
}

function isNamedFactory(method: MethodSymbol): boolean {
  return method.isStatic && !method.isExtension && hasFactoryName(method);
}

export function hasFactoryName({ name }: MethodSymbol): boolean {
  return /^(Create|Open)/.test(name);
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
  if (callback?.containingType.origin !== "source" || !call.target) return UNKNOWN;
  const { kind, products } = provenanceInBody(program, callback, "result");
  if (call.kind === "call" && call.creates && !awaitedType(call.target.type))
    return { kind, products: products.map((product) => ({ ...product, path: ["element", ...product.path] })) };
  const isWrappedInTask = awaitedType(call.target.type) !== undefined && awaitedType(callback.returnType) === undefined;
  return { kind, products: isWrappedInTask ? products.map(awaited) : products };
}
