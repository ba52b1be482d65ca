// The edits that each take one disposal out of a file. What is eligible is decided from the bound code and the object's
// type, not by following the object, which is what is being measured.
import { hasTrait, returnsAlias, rowOf } from "../../server/src/lifetime/library/table.ts";
import { isCloseMethod, isDisposable, isDisposeMethod } from "../../server/src/lifetime/ownership/disposability.ts";
import { standsForDisposal } from "../../server/src/lifetime/ownership/disposal-code.ts";
import { disposesNothing } from "../../server/src/lifetime/ownership/severity/weight.ts";
import type { Program } from "../../server/src/lifetime/program.ts";
import type { BoundExpression, BoundStatement } from "../../server/src/semantics/bound.ts";
import type { FieldSymbol, Type, VariableSymbol } from "../../server/src/semantics/symbols.ts";
import { displayType } from "../../server/src/semantics/types.ts";
import { type BoundNode, walk } from "../../server/src/semantics/walk.ts";
import { encloses, type Span } from "../../server/src/syntax/span.ts";
import type { FileContext } from "../../server/src/workspace/workspace.ts";

export interface Removal {
  readonly path: string;
  readonly line: number;
  readonly type: string;
  /** The file's text without the disposal. */
  readonly mutate: () => string;
}

type Holder = VariableSymbol | FieldSymbol;

export function removalsIn({ program, compilation, file }: FileContext): Removal[] {
  const nodes: BoundNode[] = [];
  for (const method of compilation.methodsIn(file)) {
    const body = program.bodyOf(method);
    if (body) walk(body.block, (node) => nodes.push(node));
  }
  const { text } = file;
  const made = creationsByHolder(nodes);
  const catches = nodes.flatMap((node) => (node.kind === "try" ? node.catches : []));
  const disposals = [...nodes.flatMap(disposedBy), ...nodes.flatMap((node) => closedBy(program, node))];
  const wrapped = new Set(
    nodes.flatMap((node) => (node.kind === "new" ? node.arguments : [])).map(({ value }) => holderOf(value)),
  );
  const inUnknownHands = new Set(
    nodes.flatMap((node) => (node.kind === "unresolved" ? node.operands.map(holderOf) : [])),
  );

  return nodes.flatMap((node) => {
    const [holder, ...others] = disposedBy(node);
    const creation = holder ? made.get(holder) : node.kind === "using" ? node.resource : undefined;
    if (!creation || others.length > 0 || !needsDisposal(creation)) return [];
    // Where `Dispose` provably does nothing, the right finding is a remark.
    if (creation.kind === "new" && creation.type.kind === "named" && disposesNothing(program, creation.type.symbol))
      return [];
    // What a `catch` disposes is not lost on a normal path.
    if (catches.some((handler) => encloses(handler, node))) return [];
    // A second disposal, or a wrapper's, would leave nothing to find.
    if (holder && (disposals.filter((other) => other === holder).length > 1 || wrapped.has(holder))) return [];
    // A call into an absent package may take the object over, for all that anyone can tell without it.
    if (holder && inUnknownHands.has(holder)) return [];
    const line = text.slice(0, node.start).split("\n").length;
    return { path: file.path, line, type: displayType(creation.type), mutate: () => without(text, node) };
  });
}

/** The holders that are only ever given what a `new` or a call makes. */
function creationsByHolder(nodes: readonly BoundNode[]): Map<Holder, BoundExpression | undefined> {
  const made = new Map<Holder, BoundExpression | undefined>();
  const note = (holder: Holder | undefined, value: BoundExpression | undefined): void => {
    if (!holder || !value || value.kind === "constant") return;
    made.set(holder, isCreation(value) && (made.get(holder) || !made.has(holder)) ? value : undefined);
  };
  for (const node of nodes) {
    if (node.kind === "assignment") note(holderOf(node.target), node.value);
    else if ("declarators" in node) for (const { local, value } of node.declarators) note(local, value);
  }
  return made;
}

function isCreation(value: BoundExpression): boolean {
  if (value.kind === "await" || value.kind === "conversion") return isCreation(value.operand);
  return value.kind === "new" || value.kind === "call";
}

function needsDisposal(creation: BoundExpression): boolean {
  if (!isCreation(creation) || !isDisposable(creation.type) || isHarmless(creation.type)) return false;
  if (isListedAsNoDuty(creation)) return false;
  const isOverAnother =
    creation.kind === "new" || creation.kind === "call"
      ? creation.arguments.some(
          ({ value }) => isDisposable(value.type) && (!isCreation(value) || isHarmless(value.type)),
        )
      : false;
  return !(isOverAnother && hasTrait(creation.type, "reader"));
}

/** A container's service, a response's stream and the like are another's to dispose, by the library table. */
function isListedAsNoDuty(creation: BoundExpression): boolean {
  if (creation.kind === "await" || creation.kind === "conversion") return isListedAsNoDuty(creation.operand);
  if (creation.kind !== "call") return false;
  const { method, receiver } = creation;
  if (returnsAlias(method) && receiver) return isListedAsNoDuty(receiver);
  const { result, resultIs } = rowOf(method);
  return result === "shared" || resultIs === "harmless" || (typeof result === "object" && "viewOf" in result);
}

function isHarmless(type: Type): boolean {
  return hasTrait(type, "harmless") || hasTrait(type, "harmlessWithSubclasses");
}

function disposedBy(node: BoundNode): Holder[] {
  if (node.kind === "declaration") return node.using ? node.declarators.map(({ local }) => local) : [];
  if (node.kind === "using")
    return node.resource ? [holderOf(node.resource) ?? []].flat() : node.declarators.map(({ local }) => local);
  if (node.kind !== "expression") return [];
  const expression = node.expression.kind === "await" ? node.expression.operand : node.expression;
  const call = expression.kind === "conditionalAccess" ? expression.access : expression;
  if (call.kind !== "call" || !(isDisposeMethod(call.method) || isCloseMethod(call.method))) return [];
  return [holderOf(expression.kind === "conditionalAccess" ? expression.receiver : call.receiver) ?? []].flat();
}

/** The `Stop` or `Disconnect` that a type's `Dispose` leaves its work to is a disposal by another name. */
function closedBy(program: Program, node: BoundNode): Holder[] {
  const call = node.kind === "conditionalAccess" ? node.access : node;
  if (call.kind !== "call" || isDisposeMethod(call.method) || isCloseMethod(call.method)) return [];
  const { method } = call;
  const closes =
    method.containingType.origin === "source"
      ? standsForDisposal(program, method)
      : rowOf(method).receiver === "disposed";
  return closes ? [holderOf(node.kind === "conditionalAccess" ? node.receiver : call.receiver) ?? []].flat() : [];
}

function holderOf(expression: BoundExpression | undefined): Holder | undefined {
  if (expression?.kind === "variable") return expression.variable.kind === "local" ? expression.variable : undefined;
  if (expression?.kind === "field" && expression.receiver?.kind === "this") return expression.field;
  return expression?.kind === "property" && expression.receiver?.kind === "this"
    ? expression.property.backingField
    : undefined;
}

function without(text: string, node: BoundNode): string {
  const replace = ({ start, end }: Span, replacement: string): string =>
    text.slice(0, start) + replacement + text.slice(end);
  const written = text.slice(node.start, node.end);
  if (node.kind === "declaration") return replace(node, written.replace(/^(await\s+)?using\s/, ""));
  if (node.kind === "using") return replace(node, unwrapped(text, node));
  // An expression body needs an expression, and it has no semicolon of its own.
  return replace(node, written.endsWith(";") ? "{ }" : "System.GC.KeepAlive(null)");
}

function unwrapped(text: string, { start, end, body, resource }: Extract<BoundStatement, { kind: "using" }>): string {
  const header = text.slice(start, body.start).replace(/\)\s*\/\/[^\n"]*\s*$/, ")");
  const inside = header.slice(header.indexOf("(") + 1, header.lastIndexOf(")"));
  return `{ ${resource ? "var unused = " : ""}${inside}; ${text.slice(body.start, end)} }`;
}
