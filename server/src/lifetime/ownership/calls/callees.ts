// Which bodies a call may run.
import { type Call, definitionOf, type Graph, type Invoke, isThis, type Operand } from "../../../flow/graph.ts";
import type { Compilation } from "../../../semantics/compilation.ts";
import type { MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { dispatch, inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { sourcesOf } from "../sources.ts";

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
  const made = definitionOf(operand?.variable);
  return made?.kind === "call" && made.creates && made.target ? symbolOf(made.target.type) : undefined;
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
  const all = implementationsInView(program, method, graph.body.method.containingType.compilation);
  const isNarrower = receiverType?.typeKind === "class" && receiverType !== method.containingType;
  const targets = isNarrower ? all.filter((target) => areRelated(target.containingType, receiverType)) : all;
  return targets.length > MAX_IMPLEMENTATIONS ? [] : targets;
}

/**
 * A base class's `Create() => CreateCore()` is read without the projects that build on it. These are the overrides in
 * them that may give its result to this call.
 */
export function overridesBehind(program: Program, graph: Graph, call: Call, helper: MethodSymbol): MethodSymbol[] {
  const caller = graph.body.method.containingType.compilation;
  const exactType = exactTypeOf(call.receiver);
  const receiverType = exactType ?? (call.receiver && symbolOf(call.receiver.type));
  const home = helper.containingType.compilation;
  if (!receiverType || caller === home) return [];
  const mayRun = ({ containingType: owner }: MethodSymbol): boolean =>
    owner.compilation !== home &&
    (exactType ? inheritsFrom(exactType.selfType, owner.fullName) : areRelated(owner, receiverType));
  const forwarded = new Set([helper]);
  for (const method of forwarded) {
    const body = program.graphOf(method);
    for (const { definition: made } of body?.result ? sourcesOf(body, body.result) : []) {
      if (made?.kind === "call" && made.method && isThis(made.receiver) && !made.isBaseCall) forwarded.add(made.method);
    }
  }
  return [...forwarded]
    .filter((method) => method !== helper && method.isOverridable)
    .flatMap((method) => implementationsInView(program, method, caller).filter(mayRun));
}

/** Only the projects that the caller can see are searched, so that the answer is the same whatever else is loaded. */
const implementationsInView = definePairQuery(
  (_program, method: MethodSymbol, caller: Compilation | undefined): readonly MethodSymbol[] => {
    const home = method.containingType.compilation;
    const between = caller?.references.filter(({ references }) => home && references.includes(home)) ?? [];
    const projects = new Set([home, ...between, caller]);
    const others = [...projects].flatMap((project) => project?.implementationsOf(method) ?? []);
    return [method, ...others].filter((target) => !target.isAbstract);
  },
);

function areRelated(left: TypeSymbol, right: TypeSymbol): boolean {
  return inheritsFrom(left.selfType, right.fullName) || inheritsFrom(right.selfType, left.fullName);
}
