// Gives a name to a part of a statement, in a declaration before it, without changing what runs or in which order.

import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import type { BoundExpression } from "../../semantics/bound.ts";
import type { VariableSymbol } from "../../semantics/symbols.ts";
import { isNamed, isValueType } from "../../semantics/types.ts";
import type { Expression, Node } from "../../syntax/ast.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { BodySite } from "../site.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { hasDirectives, previousTokenEnd, skipSpaceBack } from "../text/layout.ts";
import { camelCase, namesForType, wordsOf } from "../text/names.ts";
import { expressionsIn, indexOf, isWrittenIn, referencesTo, typeOf } from "./body-index.ts";
import { contains, isPure } from "./control.ts";
import { canDeclare, declaredTypeFor, isReadableAt, newLocalName } from "./locals.ts";
import { childrenOf, isExpression, type Path, throughParentheses } from "./path.ts";
import { type Slot, slotOf } from "./slot.ts";

export interface Extraction {
  readonly slot: Slot;
  readonly expression: Expression;
  /** The expression with the parentheses that a name does not need. */
  readonly replaced: Span;
  /** What is evaluated before it, and so must be given a name too. */
  readonly earlier: readonly Expression[];
}

export interface Extracted {
  readonly name: string;
  /** `var name = value`, without a semicolon. */
  readonly declaration: Code;
  /** The statements that go before the declaration. */
  readonly preceding: Code;
}

/** The path must end at an expression. There is no extraction of what is evaluated only sometimes, or many times. */
export function planExtraction(site: BodySite, path: Path): Extraction | undefined {
  const expression = path.at(-1);
  const slot = slotOf(site, path);
  if (!slot || !expression || !isExpression(expression) || !canDeclare(site, expression)) return undefined;
  if (hasDirectives(slot.file, { start: slot.statement.start, end: expression.end })) return undefined;

  if (assignsForOneOutcome(site, expression, slot)) return undefined;
  const before: Node[] = [];
  for (let index = slot.path.length; index < path.length; index++) {
    const [parent, child] = [path[index - 1], path[index]];
    if (!parent || !child || !isEvaluatedOnce(parent, child) || comesAfterOpening(site, parent, child))
      return undefined;
    const siblings = childrenOf(parent).filter((sibling) => sibling.end <= child.start && sibling !== child);
    before.push(...siblings.flatMap((sibling) => valuesIn(parent, sibling)));
  }
  const moved: Node[] = [expression];
  for (const value of before.reverse()) {
    if (!isPure(value) || moved.some((later) => mayChange(site, later, value))) moved.unshift(value);
  }
  const earlier = moved.slice(0, -1).filter(isExpression);
  const canBeCopied = (value: Expression): boolean => canDeclare(site, value) && !isStructVariable(site, value);
  if (earlier.length < moved.length - 1 || !earlier.every(canBeCopied)) return undefined;

  const outer = throughParentheses(path).at(-1);
  return { slot, expression, replaced: outer?.kind === "parenthesized" ? outer : expression, earlier };
}

/** The compiler knows that `a && TryGet(out x)` has assigned `x` where it is true, and forgets that for a copy of it. */
function assignsForOneOutcome(site: BodySite, expression: Expression, { statement }: Slot): boolean {
  const branches = (node: Node): boolean =>
    node.kind === "is" || childrenOf(node).some((child) => !isEvaluatedOnce(node, child));
  if (!isNamed(typeOf(site, expression), "System.Boolean") || !contains(expression, branches)) return false;
  const isAssignedHere = (variable: VariableSymbol): boolean =>
    isWrittenIn(site, variable, expression) || (variable.kind === "local" && encloses(expression, variable.nameSpan));
  return indexOf(site.graph.body).references.some(
    ({ start, variable }) =>
      start >= expression.end && isAssignedHere(variable) && !isReadableAt(site, variable, statement, "before"),
  );
}

function isEvaluatedOnce(parent: Node, child: Node): boolean {
  switch (parent.kind) {
    case "binary":
      return child === parent.left || !["&&", "||", "??"].includes(parent.operator);
    case "assignment":
      return child === parent.left || parent.operator !== "??=";
    case "argument":
      return parent.refKind === "none";
    case "conditional":
    case "conditional-access":
    case "switch-expression":
    case "is":
    case "if":
    case "switch":
      return child === childrenOf(parent)[0];
    case "variable-declaration":
      return child === parent.declarators[0];
    case "for":
      return child === (parent.declaration ?? parent.initializers[0]);
    case "while":
    case "do":
    case "try":
    case "local-function":
    case "checked-expression":
    case "ref":
      return false;
    default:
      return true;
  }
}

/** An initializer runs after its constructor, which for a disposable takes a file or a lock. */
function comesAfterOpening(site: BodySite, parent: Node, child: Node): boolean {
  const type = parent.kind === "object-creation" && child.kind === "initializer" ? typeOf(site, parent) : undefined;
  return type !== undefined && isDisposable(type);
}

/** The values that are computed for an earlier child. Of a method or of a place, those are only its parts. */
function valuesIn(parent: Node, child: Node): Node[] {
  if (child.kind === "argument" && child.refKind !== "none") return valuesIn(child, child.expression);
  if (child.kind === "argument" || child.kind === "interpolation") return [child.expression];
  if (child.kind === "declaration") return [];
  // A member that an initializer has already set cannot be moved, which shows when it comes back whole.
  if (parent.kind === "initializer" && child.kind === "assignment") return isPure(child.right) ? [] : [parent];
  const isPlace = parent.kind === "argument" || (parent.kind === "assignment" && parent.operator === "=");
  if (isPlace || parent.kind === "invocation") return childrenOf(child).flatMap((part) => valuesIn(child, part));
  return parent.kind === "assignment" && !isPure(child) ? [parent] : [child];
}

/** Whether running `code` may change what `value` reads. */
function mayChange(site: BodySite, code: Span, value: Node): boolean {
  const ownType = site.graph.body.method.containingType;
  const changesState = (node: BoundExpression): boolean =>
    (node.kind === "call" && node.method.containingType === ownType && !node.method.isExtern) ||
    (node.kind === "assignment" && node.target.kind === "field" && node.target.receiver?.kind !== "placeholder");
  const isMentioned = (variable: VariableSymbol): boolean =>
    referencesTo(site, variable).some((reference) => encloses(code, reference));
  return (
    value.kind !== "lambda" &&
    expressionsIn(site, value).some((read) => {
      if (read.kind === "variable") return isWrittenIn(site, read.variable, code);
      // `Log(stream.Position, new Header(stream).Size)`
      if (read.kind === "property" && read.receiver?.kind === "variable" && isMentioned(read.receiver.variable))
        return true;
      const isOwnState = read.kind === "field" && read.field.containingType === ownType && !read.field.isReadonly;
      return isOwnState && expressionsIn(site, code).some(changesState);
    })
  );
}

/** A call on a copy of a struct would not change the original. */
function isStructVariable(site: BodySite, value: Expression): boolean {
  const type = typeOf(site, value);
  const isVariable = value.kind === "name" || value.kind === "member-access" || value.kind === "element-access";
  return isVariable && type?.kind === "named" && isValueType(type) && !type.symbol.keyword;
}

/** Puts names in place of the expressions. The caller writes the declarations before the statement. */
export function extract(
  editor: Editor,
  site: BodySite,
  { slot, expression, replaced, earlier }: Extraction,
  options: { readonly names?: readonly string[]; readonly type?: string | undefined } = {},
): Extracted {
  const declare = (value: Expression, at: Span, { names = [], type }: typeof options): [string, Code] => {
    const name = newLocalName(editor, [...names, ...namesFor(site, value)], slot.scope);
    const declaration = `${type ?? declaredTypeFor(editor, site, value)} ${name} = ${editor.lift(value)}`;
    // A name needs no line of its own after an `=`, but does need a space after a keyword.
    const start = skipSpaceBack(editor.file, at.start);
    const isJoined =
      /\w/.test(editor.file.text[at.start - 1] ?? "") ||
      (editor.file.text[start - 1] === "=" && start === previousTokenEnd(editor.file, at.start) && start < at.start);
    editor.replace(isJoined ? { start, end: at.end } : at, isJoined ? ` ${name}` : name);
    return [name, declaration];
  };
  const [name, declaration] = declare(expression, replaced, options);
  const preceding = editor.print.lines(...earlier.map((value) => `${declare(value, value, {})[1]};`));
  return { name, declaration, preceding };
}

/** From its type, else from the method that gives it: `header` for `ReadHeader()`. */
export function namesFor(site: BodySite, expression: Expression): string[] {
  const value = expression.kind === "await" ? expression.operand : expression;
  const source = value.kind === "invocation" ? value.callee : value;
  const words = source.kind === "name" || source.kind === "member-access" ? wordsOf(source.name.text) : [];
  const noun = camelCase(words.slice(value === source ? 0 : 1).filter((word) => word !== "Async"));
  const fromType = namesForType(typeOf(site, expression));
  return fromType[0] === "disposable"
    ? [noun, ...fromType]
    : [...fromType, noun, ...(fromType.length > 0 ? [] : ["result"])];
}
