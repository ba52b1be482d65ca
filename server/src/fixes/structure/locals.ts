// New locals: their names, their declared types, and whether old ones can be read at a place.
import { type Block, forEachAssigned, type Graph, type Variable } from "../../flow/graph.ts";
import type { LocalSymbol, Type, VariableSymbol } from "../../semantics/symbols.ts";
import { asyncResult } from "../../semantics/types/shapes.ts";
import { isNamed, isReferenceType } from "../../semantics/types.ts";
import { type Expression, type Node, withoutParentheses } from "../../syntax/ast.ts";
import { type SourceFile, textAt } from "../../syntax/source-file.ts";
import { encloses, type Span, touches } from "../../syntax/span.ts";
import type { BodySite } from "../site.ts";
import type { Editor } from "../text/editor.ts";
import { occurrencesOf } from "../text/layout.ts";
import { firstFree } from "../text/names.ts";
import { annotatesNull, isSpellable, nullableTypeName, typeName } from "../text/type-names.ts";
import { boundAt, functionAt, typeOf } from "./body-index.ts";
import { moveTo, nearest, type Path, pathTo } from "./path.ts";
import { slotAt } from "./slot.ts";

const MEMBER_KINDS = [
  "method",
  "constructor",
  "finalizer",
  "operator",
  "property",
  "indexer",
  "event",
  "field",
] as const;
const SCOPE_KINDS = [
  "block",
  "lambda",
  "local-function",
  "for",
  "foreach",
  "using",
  "catch",
  "switch",
  "accessor",
  "method",
  "constructor",
  "operator",
  "indexer",
] as const;

function memberAround(path: Path): Span {
  return nearest(path, ...MEMBER_KINDS, "top-level", "compilation-unit") ?? { start: 0, end: 0 };
}

/** The places where a name occurs in a way that would collide with a local of that name in `scope`. */
export function collisionsOf(file: SourceFile, name: string, scope: Span): number[] {
  const member = memberAround(pathTo(file, scope));
  const path: Node[] = [];
  return occurrencesOf(name, textAt(file, member))
    .map((offset) => member.start + offset)
    .filter((start) => {
      if (file.comments.some((comment) => touches(comment, start))) return false;
      moveTo(file, path, { start, end: start + name.length });
      const [parent, node] = [path.at(-2), path.at(-1)];
      // A parameter's name in a call, or the name of a member that an initializer sets, is no variable.
      if (node?.kind === "literal" || node?.kind === "argument") return false;
      if (parent?.kind === "assignment" && parent.left === node && path.at(-3)?.kind === "initializer") return false;
      return touches(scope, start) || encloses(nearest(path, ...SCOPE_KINDS) ?? member, scope);
    });
}

/** An empty scope stands for that of a new statement at that place, such as a `foreach`. */
export function newLocalName(editor: Editor, candidates: readonly string[], scope: Span): string {
  const path = pathTo(editor.file, scope);
  const accessor = nearest(path, "accessor");
  const implicit = accessor && accessor.keyword !== "get" ? "value" : nearest(path, "top-level") && "args";
  const name = firstFree(
    candidates,
    (candidate) =>
      candidate === implicit ||
      collisionsOf(editor.file, candidate, scope).length > 0 ||
      editor.newLocals.some(
        (other) => other.name === candidate && (encloses(other.scope, scope) || encloses(scope, other.scope)),
      ),
  );
  if (scope.start < scope.end) editor.newLocals.push({ name, scope });
  editor.claim(memberAround(path).start + 1);
  return name;
}

/** Whether `var` gives it the type that it has where it stands. */
function hasNaturalType(site: BodySite, expression: Expression): boolean {
  const inner = withoutParentheses(expression);
  if (inner.kind === "object-creation" || inner.kind === "default") return inner.type !== undefined;
  if (inner.kind === "literal") return inner.type !== "null";
  if (inner.kind === "array-creation") return !inner.isStackalloc;
  if (inner.kind === "name" || inner.kind === "member-access")
    return (boundAt(site, inner)?.kind ?? "methodDelegate") !== "methodDelegate";
  const targetTyped: readonly Node["kind"][] = [
    "lambda",
    "conditional",
    "switch-expression",
    "collection",
    "tuple",
    "initializer",
    "throw-expression",
    "ref",
  ];
  return !targetTyped.includes(inner.kind) && typeOf(site, inner)?.kind !== "void";
}

/** The type that a returned expression gets from its function, where it may have no other: `c ? 1 : 0` can be a `byte`. */
function targetTypeOf(site: BodySite, expression: Expression): Type | undefined {
  const { kind } = withoutParentheses(expression);
  const statement =
    kind === "interpolated-string" || !hasNaturalType(site, expression)
      ? slotAt(site, expression)?.statement
      : undefined;
  if (statement?.kind !== "return" || statement.expression !== expression) return undefined;
  const { returnType, isAsync } = functionAt(site, expression).method;
  const type = isAsync ? asyncResult(returnType) : returnType;
  return isSpellable(type) && !(kind === "interpolated-string" && isNamed(type, "System.String")) ? type : undefined;
}

export function canDeclare(site: BodySite, expression: Expression): boolean {
  const { kind } = withoutParentheses(expression);
  if (kind === "ref" || kind === "throw-expression" || kind === "initializer") return false;
  if (hasNaturalType(site, expression) || targetTypeOf(site, expression)) return true;
  const type = typeOf(site, expression);
  return isSpellable(type) && kind !== "tuple" && !isNamed(type, "System.Int32");
}

/** The type to write before a local that holds the expression, for which `canDeclare` must hold. */
export function declaredTypeFor(editor: Editor, site: BodySite, expression: Expression): string {
  const inner = withoutParentheses(expression);
  const type = typeOf(site, inner);
  const { varForCreation, varElsewhere } = editor.style;
  const target = targetTypeOf(site, expression);
  if (target) return nullableTypeName(editor, target, inner.start);
  if (inner.kind === "object-creation" && inner.type) return varForCreation ? "var" : textAt(editor.file, inner.type);
  if (!isSpellable(type)) return "var";
  // Symbols carry no nullable annotations, and only `var` is right whichever the value has.
  const mayBeAnnotated = isReferenceType(type) && annotatesNull(editor, inner.start);
  if ((varElsewhere || mayBeAnnotated) && hasNaturalType(site, inner)) return "var";
  return typeName(editor, type, inner.start);
}

/** Whether the compiler lets code just before or just after the statement read the variable. */
export function isReadableAt(
  site: BodySite,
  symbol: VariableSymbol,
  statement: Span,
  side: "before" | "after",
): boolean {
  if (symbol.kind === "local") {
    const offset = side === "before" ? statement.start : statement.end;
    const isOwnScope = encloses(statement, symbol.scope) && symbol.scope.end === statement.end;
    if (!touches(symbol.scope, offset) || symbol.nameSpan.start >= offset || isOwnScope) return false;
  }
  const variable = site.graph.variableOf(symbol);
  if (!variable || variable.isOuter || (symbol.kind === "parameter" && symbol.refKind !== "out")) return true;

  return !isReachedUnassigned(site.graph, variable, statement, side);
}

/** Follows every path on which the variable has no value yet, into the statement or also out of it. */
function isReachedUnassigned(graph: Graph, variable: Variable, statement: Span, side: "before" | "after"): boolean {
  const seen = new Set<number>();
  const pending: [Block, boolean][] = [[graph.entry, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    let [block, hasEntered] = next;
    if (seen.size === seen.add(2 * block.id + Number(hasEntered)).size) continue;
    if (!hasEntered) pending.push([block.handler, false]);
    let isAssigned = false;
    for (const instruction of block.instructions) {
      const isInside = encloses(statement, instruction);
      if (side === "before" ? isInside : hasEntered && !isInside) return true;
      hasEntered ||= isInside;
      forEachAssigned(instruction, (target) => {
        isAssigned ||= target === variable;
      });
      if (isAssigned) break;
    }
    if (!isAssigned) for (const edge of block.edges) pending.push([edge.to, hasEntered]);
  }
  return false;
}

/** Every place where the local is named after its declaration, also as a constant or in `nameof`, which bind to values. */
export function mentionsOf({ graph }: BodySite, { name, nameSpan, scope }: LocalSymbol): Span[] {
  return collisionsOf(graph.body.file, name, scope)
    .filter((start) => start >= nameSpan.end && start < scope.end)
    .map((start) => ({ start, end: start + name.length }));
}
