// Which bodies a call may run.
import { type Call, creationBehind, definitionOf, type Graph, type Invoke, type Operand } from "../../../flow/graph.ts";
import type { Compilation } from "../../../semantics/compilation.ts";
import type { MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { dispatch, inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";

/** Reading more implementations than this makes one call cost a large part of the project, and they rarely agree. */
export const MAX_IMPLEMENTATIONS = 24;

/** The method of a call, or of a delegate that this body made. */
export function methodOf(call: Call | Invoke): MethodSymbol | undefined {
  return call.kind === "call" ? call.method : delegateTarget(call.callee);
}

export function delegateTarget(delegate: Operand): MethodSymbol | undefined {
  const made = definitionOf(delegate.variable);
  return made?.kind === "closure" ? made.method : undefined;
}

export function firstCallbackOf(call: Call | Invoke): MethodSymbol | undefined {
  return call.arguments.map(({ value }) => delegateTarget(value)).find((target) => target !== undefined);
}

/** The class of an object that this body made with `new`. */
export function exactTypeOf(operand: Operand | undefined): TypeSymbol | undefined {
  return symbolOf(creationBehind(operand?.variable)?.target?.type);
}

/** The exact class where the body shows it, and otherwise the declared one. */
export function knownTypeOf(operand: Operand | undefined): TypeSymbol | undefined {
  return exactTypeOf(operand) ?? symbolOf(operand?.type);
}

/**
 * The methods that a call may run: those in source that have a body, or else a compiled one. It is empty for an
 * abstract method with no implementation in view, or with too many. `knownType` is a class that the receiver is known to
 * belong to.
 */
export function targetsOf(
  program: Program,
  graph: Graph,
  call: Call | Invoke,
  knownType?: TypeSymbol,
): readonly MethodSymbol[] {
  const method = methodOf(call);
  if (!method) return [];
  if (!method.isOverridable || (call.kind === "call" && call.isBaseCall)) return [method];
  const receiver = call.kind === "call" ? call.receiver : definitionOf(call.callee.variable)?.operands[0];
  const exactType = exactTypeOf(receiver);
  if (exactType) return [dispatch(exactType, method) ?? method];
  if (method.containingType.origin !== "source") return [method];

  const declared = receiver && symbolOf(receiver.type);
  const isCloser = knownType && declared && inheritsFrom(knownType.selfType, declared.fullName);
  const receiverType = isCloser ? knownType : declared;
  const inView = implementationsInView(program, method, graph.body.method.containingType.compilation);
  // The known class may be in a project that builds on the caller's.
  const own = isCloser ? dispatch(knownType, method) : undefined;
  const all = own && !own.isAbstract && !inView.includes(own) ? [...inView, own] : inView;
  const isNarrower = receiverType?.typeKind === "class" && receiverType !== method.containingType;
  const targets = isNarrower ? all.filter((target) => areRelated(target.containingType, receiverType)) : all;
  return targets.length > MAX_IMPLEMENTATIONS ? [] : targets;
}

/** Only the projects that the caller can see are searched, so that the answer is the same whatever else is loaded. */
export const implementationsInView = definePairQuery(
  (_program, method: MethodSymbol, caller: Compilation | undefined): readonly MethodSymbol[] => {
    const home = method.containingType.compilation;
    // Each of them may have read the method's project for another target framework.
    const between =
      caller?.references.filter(({ references }) => references.some(({ name }) => name === home?.name)) ?? [];
    const projects = new Set([home, ...between, caller]);
    const others = [...projects].flatMap((project) => project?.implementationsOf(method) ?? []);
    return [method, ...others].filter((target) => !target.isAbstract);
  },
);

export function areRelated(left: TypeSymbol, right: TypeSymbol): boolean {
  return inheritsFrom(left.selfType, right.fullName) || inheritsFrom(right.selfType, left.fullName);
}
