// Local variables, constants and functions.
import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { BoundBlock, BoundDeclarator, BoundExpression, BoundStatement } from "../bound.ts";
import { declareAttributes, declareParameters } from "../declared/signatures.ts";
import { enterTypeParameters, withTypeParameters } from "../declared/type-parameters.ts";
import { Method } from "../members.ts";
import { isImplicitType, resolveType } from "../names/type-resolution.ts";
import type { MethodSymbol, Type } from "../symbols.ts";
import { pointerTo, UNKNOWN } from "../types/construction.ts";
import { asyncResult, spanElement } from "../types/shapes.ts";
import { castConstant } from "./constants.ts";
import { type Context, FunctionState } from "./context.ts";
import { bindOperand, bindTo, bindValue } from "./expressions.ts";
import { expressionBody, nestedFunctionFacts } from "./lambdas.ts";
import { block, constant } from "./nodes.ts";
import { bindBlock } from "./statements.ts";
import { inferredType } from "./variables.ts";

export function bindLocalDeclaration(cx: Context, syntax: ast.LocalDeclaration): BoundStatement {
  const declarators = bindDeclarators(cx, syntax.declaration);
  for (const { local, value } of syntax.isConst ? declarators : NONE) {
    if (value?.kind !== "constant") continue;
    const folded = castConstant(value.value, local.type) ?? value.value;
    cx.declare(local.name, { kind: "alias", expand: (span) => constant(span, local.type, folded) });
  }
  const using = !syntax.isUsing ? undefined : syntax.isAwait ? "awaitUsing" : "using";
  return { kind: "declaration", start: syntax.start, end: syntax.end, declarators, using };
}

export function bindDeclarators(cx: Context, syntax: ast.VariableDeclaration): readonly BoundDeclarator[] {
  const isRef = syntax.type.kind === "ref-type";
  const stated = isImplicitType(syntax.type, cx.scope) ? undefined : resolveType(syntax.type, cx.scope);
  return syntax.declarators.map(({ start, end, name, initializer }) => {
    if (stated) {
      const local = cx.declareLocal(name, stated, isRef);
      return { start, end, local, value: initializer && bindTo(cx, initializer, stated) };
    }
    const value = initializer && bindValue(cx, initializer);
    return { start, end, local: cx.declareLocal(name, value ? typeForVar(value) : UNKNOWN, isRef), value };
  });
}

function typeForVar(value: BoundExpression): Type {
  const isStackalloc = value.kind === "aggregate" && value.form === "stackalloc";
  return isStackalloc ? pointerTo(spanElement(value.type) ?? UNKNOWN) : inferredType(value.type);
}

/** A local function can be called before the place where it is written. */
export function declareLocalFunctions(cx: Context, statements: readonly ast.Statement[]): void {
  for (let syntax of statements) {
    while (syntax.kind === "labeled") syntax = syntax.statement;
    if (syntax.kind === "local-function") cx.declare(syntax.name.text, declareLocalFunction(cx, syntax));
  }
}

function declareLocalFunction(cx: Context, syntax: ast.LocalFunction): MethodSymbol {
  const { scope, typeParameters } = enterTypeParameters(syntax.typeParameters, cx.scope);
  const facts = nestedFunctionFacts(cx, syntax.name.text, syntax, syntax.name, hasModifier(syntax, "static"));
  return new Method(
    { ...facts, attributes: () => declareAttributes(syntax.attributes, scope) },
    {
      methodKind: "localFunction",
      typeParameters,
      parameters: () => declareParameters(syntax.parameters, scope),
      returnType: () => resolveType(syntax.returnType, scope),
      isAsync: hasModifier(syntax, "async"),
      isExtern: hasModifier(syntax, "extern"),
      containingMethod: cx.fn.method,
    },
  );
}

export function bindLocalFunction(cx: Context, syntax: ast.LocalFunction): BoundStatement {
  const declared = cx.find(syntax.name.text);
  const method =
    declared?.kind === "method" && declared.declaration?.span === syntax ? declared : declareLocalFunction(cx, syntax);
  if (!syntax.body) return block(syntax, NONE);
  const scope = withTypeParameters(cx.scope, method.typeParameters);
  const inner = cx.enterFunction(new FunctionState(method, resultTypeOf(method)), syntax, method.parameters, scope);
  const bound = cx.adopt(inner.fn, method, bindFunctionBody(inner, syntax.body));
  return { kind: "localFunction", start: syntax.start, end: syntax.end, function: bound, isStatic: method.isStatic };
}

/** What the `return` statements of a method give. */
export function resultTypeOf(method: MethodSymbol): Type {
  return method.isAsync ? (asyncResult(method.returnType) ?? UNKNOWN) : method.returnType;
}

export function bindFunctionBody(
  cx: Context,
  body: ast.Block | ast.ExpressionBody | ast.TopLevelStatements,
): BoundBlock {
  if (body.kind !== "expression-body") return bindBlock(cx, body);
  return expressionBody(cx, body, bindOperand(cx, body.expression), cx.fn.resultType ?? UNKNOWN);
}
