// What a type already has of the dispose pattern.
import { isThis } from "../../flow/graph.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { isDisposeCore } from "../../lifetime/ownership/disposal-code.ts";
import type { BoundExpression } from "../../semantics/bound.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, findMembers, isNamed, symbolOf } from "../../semantics/types.ts";
import type { Statement } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/span.ts";
import type { BodySite, Site } from "../site.ts";
import { expressionsIn, fieldOf, indexOf } from "../structure/body-index.ts";

export interface Declared {
  /** In the type itself. */
  readonly own: MethodSymbol | undefined;
  /** The nearest in a base class that the type can see. */
  readonly inherited: MethodSymbol | undefined;
}

export interface Shape {
  readonly dispose: Declared;
  readonly core: Declared;
  readonly disposeAsync: Declared;
  readonly asyncCore: Declared;
  /** Whether nothing can derive from the type, or nothing does that we could miss. */
  readonly isClosed: boolean;
  readonly inheritsFinalizer: boolean;
}

export function shapeOf(type: TypeSymbol): Shape {
  const find = (name: string, test: (method: MethodSymbol) => boolean): Declared => {
    const methods = findMembers(type, name).filter(
      (m): m is MethodSymbol => m.kind === "method" && !m.isStatic && test(m),
    );
    const isVisible = (method: MethodSymbol): boolean =>
      method.accessibility !== "private" || method.explicitInterface !== undefined;
    const own = methods.filter((method) => method.containingType === type);
    return {
      own: own.find((method) => !method.explicitInterface) ?? own[0],
      inherited: methods.find((method) => method.containingType !== type && isVisible(method)),
    };
  };
  const isPlain = (method: MethodSymbol): boolean =>
    method.parameters.length === 0 && method.typeParameters.length === 0;
  return {
    dispose: find("Dispose", isPlain),
    core: find("Dispose", isDisposeCore),
    disposeAsync: find("DisposeAsync", isPlain),
    asyncCore: find("DisposeAsyncCore", isPlain),
    isClosed: type.isSealed || type.typeKind === "struct",
    inheritsFinalizer: baseTypesOf(type).some((base) => base !== type && base.finalizer && base.baseType),
  };
}

/** An `internal void Dispose()` or a `bool Dispose()` cannot implement `IDisposable`, and is written so on purpose. */
export function hidesDispose(type: TypeSymbol, { dispose: { own } }: Shape): boolean {
  return (
    own !== undefined &&
    (own.accessibility !== "public" || own.returnType.kind !== "void") &&
    !own.explicitInterface &&
    !isDisposable(type.selfType)
  );
}

/** The overridable method to which a base class's `Dispose` leaves the clean-up of subclasses, such as `OnDispose`. */
export function customHookOf(
  { program }: Site,
  type: TypeSymbol,
  dispose: MethodSymbol | undefined,
): MethodSymbol | undefined {
  const reached = new Set(dispose ? [dispose] : []);
  for (const method of reached) {
    for (const call of program.graphOf(method)?.instructions ?? []) {
      if (call.kind !== "call" || call.method?.methodKind !== "ordinary" || !isThis(call.receiver)) continue;
      const { name, isOverridable, parameters, returnType, accessibility } = call.method;
      if (!isOverridable) reached.add(call.method);
      else if (
        parameters.length <= 1 &&
        parameters.every((one) => isNamed(one.type, "System.Boolean")) &&
        returnType.kind === "void" &&
        accessibility !== "public" &&
        !/unmanaged|native/i.test(name)
      ) {
        return findMembers(type, name).find(
          (m): m is MethodSymbol => m.kind === "method" && m.parameters.length === parameters.length,
        );
      }
    }
  }
  return undefined;
}

export function callsIn(site: BodySite, span: Span): (BoundExpression & { kind: "call" })[] {
  return expressionsIn(site, span).filter((node) => node.kind === "call");
}

export function isSuppressFinalize(site: BodySite, statement: Statement): boolean {
  return (
    statement.kind === "expression-statement" &&
    callsIn(site, statement).some(({ method }) => hasRole(method, "suppressesFinalizer"))
  );
}

/** `base.Dispose(disposing);`, in whichever method overrides the one that it calls. */
export function isBaseCall(site: BodySite, statement: Statement): boolean {
  const { name } = site.graph.body.method;
  const isSimple = statement.kind === "expression-statement" || statement.kind === "return";
  return (
    isSimple &&
    callsIn(site, statement).some(
      ({ receiver, method }) => receiver?.kind === "this" && receiver.isBase && method.name === name,
    )
  );
}

/** The `bool` and `int` fields that a body sets, by which it can tell a second call from the first. */
export function flagsSetBy(site: BodySite): FieldSymbol[] {
  const written = indexOf(site.graph.body).expressions.flatMap((node) => {
    if (node.kind === "assignment")
      return node.operator === "=" && node.value.kind === "constant" && node.value.value ? [node.target] : [];
    return node.kind === "call"
      ? node.arguments.filter(({ refKind }) => refKind === "ref").map(({ value }) => value)
      : [];
  });
  const isFlagType = ({ type }: FieldSymbol): boolean =>
    isNamed(type, "System.Boolean") || isNamed(type, "System.Int32") || symbolOf(type)?.typeKind === "enum";
  return written.flatMap((target) => fieldOf(target) ?? []).filter(isFlagType);
}

/** Whether the code reads or writes one of those flags, or asks a base class whether it is disposed. */
export function usesFlag(site: BodySite, span: Span): boolean {
  const flags = flagsSetBy(site);
  const { containingType } = site.graph.body.method;
  return expressionsIn(site, span).some((node) => {
    const field = fieldOf(node);
    if (field && flags.includes(field)) return true;
    const member = node.kind === "property" ? node.property : field;
    const isOwnState = "receiver" in node && node.receiver?.kind === "this" && isNamed(node.type, "System.Boolean");
    return (
      isOwnState &&
      member !== undefined &&
      (member.containingType !== containingType || !field) &&
      /disposed/i.test(member.name)
    );
  });
}

export function ownCallee(site: BodySite, node: BoundExpression): MethodSymbol | undefined {
  const isOwn = node.kind === "call" && node.receiver?.kind === "this" && !node.receiver.isBase;
  return isOwn && node.method.containingType === site.graph.body.method.containingType ? node.method : undefined;
}

/** The expressions in a span, and those of the methods of the same object that it calls. */
export function expressionsReachedFrom(site: BodySite, span: Span): BoundExpression[] {
  const nodes = expressionsIn(site, span);
  const seen = new Set<MethodSymbol>([site.graph.body.method]);
  for (const node of nodes) {
    const callee = ownCallee(site, node);
    const body = callee && !seen.has(callee) && site.program.bodyOf(callee);
    if (!body) continue;
    seen.add(callee);
    nodes.push(...indexOf(body).expressions);
  }
  return nodes;
}
