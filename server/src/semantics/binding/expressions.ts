// The entry points for expressions, and the kinds that need no file of their own.

import { integerConstant } from "../../metadata/dll/constants.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { resolveType } from "../names/type-resolution.ts";
import { type Operand, pendingValue, placeholder } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { NULL_TYPE, UNKNOWN, VOID } from "../types/construction.ts";
import { keywordOf, sizeInBytes } from "../types/keywords.ts";
import { isNullable, isReferenceType, READ_ONLY_SPAN } from "../types/shapes.ts";
import {
  bindAnonymousObject,
  bindArrayCreation,
  bindArrayInitializer,
  bindCollection,
  bindTuple,
} from "./aggregates.ts";
import { bindAssignment } from "./assignments.ts";
import { asOperand, bindConditionalAccess, bindMeaning } from "./chains.ts";
import { bindConditional, bindSwitchExpression } from "./choices.ts";
import { cast, convert, settle } from "./coercion.ts";
import { castConstant } from "./constants.ts";
import type { Context } from "./context.ts";
import { bindCreation, bindWith } from "./creation.ts";
import { awaitedType } from "./implied-types.ts";
import { bindLambda } from "./lambdas.ts";
import { constant, operation, unresolved } from "./nodes.ts";
import { bindBinary, bindRange, bindUnary } from "./operators.ts";
import { bindPattern } from "./patterns.ts";
import { bindQuery } from "./queries.ts";
import { bindWritable } from "./variables.ts";

/** An expression that has no target type. */
export function bindValue(cx: Context, syntax: ast.Expression): BoundExpression {
  return settle(bindOperand(cx, syntax));
}

export function bindTo(cx: Context, syntax: ast.Expression, target: Type): BoundExpression {
  if (syntax.kind === "initializer") return bindArrayInitializer(cx, syntax, target);
  return convert(cx, bindOperand(cx, syntax), target);
}

export function bindCondition(cx: Context, syntax: ast.Expression): BoundExpression {
  return bindTo(cx, syntax, cx.builtIns.keyword("bool"));
}

/** An expression whose target type is still to be decided. */
export function bindOperand(cx: Context, syntax: ast.Expression): Operand {
  const { start, end } = syntax;
  switch (syntax.kind) {
    case "name":
    case "member-access":
    case "invocation":
    case "element-access":
    case "postfix":
    case "predefined-type":
      return asOperand(cx, bindMeaning(cx, syntax));
    case "literal":
      return bindLiteral(cx, syntax);
    case "binary":
      return bindBinary(cx, syntax);
    case "assignment":
      return bindAssignment(cx, syntax);
    case "unary":
      return bindUnary(cx, syntax);
    case "object-creation":
      return bindCreation(cx, syntax);
    case "this":
      return { kind: "this", start, end, type: cx.scope.type.selfType, isBase: false, isImplicit: false };
    case "base":
      return { kind: "this", start, end, type: cx.scope.type.baseType ?? UNKNOWN, isBase: true, isImplicit: false };
    case "parenthesized":
      return bindOperand(cx, syntax.expression);
    case "ref":
    case "checked-expression":
      return bindOperand(cx, syntax.operand);
    case "cast":
      return cast(cx, syntax, bindOperand(cx, syntax.operand), resolveType(syntax.type, cx.scope));
    case "as":
      return {
        kind: "conversion",
        start,
        end,
        type: resolveType(syntax.type, cx.scope),
        operand: bindValue(cx, syntax.operand),
        isTry: true,
      };
    case "is": {
      const operand = bindValue(cx, syntax.operand);
      return {
        kind: "is",
        start,
        end,
        type: cx.builtIns.keyword("bool"),
        operand,
        pattern: bindPattern(cx, syntax.pattern, operand.type),
      };
    }
    case "await": {
      const operand = bindValue(cx, syntax.operand);
      return { kind: "await", start, end, type: awaitedType(cx, operand.type), operand };
    }
    case "interpolated-string":
      return operation(
        syntax,
        cx.builtIns.keyword("string"),
        "$",
        syntax.interpolations.map((hole) => bindValue(cx, hole.expression)),
      );
    case "conditional":
      return bindConditional(cx, syntax);
    case "conditional-access":
      return bindConditionalAccess(cx, syntax);
    case "conditional-receiver":
      return placeholder(cx.fn.conditionalReceiver, syntax);
    case "switch-expression":
      return bindSwitchExpression(cx, syntax);
    case "lambda":
      return bindLambda(cx, syntax);
    case "throw-expression":
      return bindThrow(cx, syntax, syntax.operand);
    case "typeof":
      return { kind: "inert", start, end, type: cx.builtIns.named("System.Type"), isDefault: false };
    case "sizeof":
      return bindSizeof(cx, syntax);
    case "default":
      return bindDefault(cx, syntax);
    case "range":
      return bindRange(cx, syntax);
    case "array-creation":
      return bindArrayCreation(cx, syntax);
    case "initializer":
      return bindArrayInitializer(cx, syntax, UNKNOWN);
    case "collection":
      return bindCollection(cx, syntax);
    case "tuple":
      return bindTuple(cx, syntax);
    case "anonymous-object-creation":
      return bindAnonymousObject(cx, syntax);
    case "with":
      return bindWith(cx, syntax);
    case "declaration":
      return bindWritable(cx, syntax);
    case "query":
      return bindQuery(cx, syntax);
    case "intrinsic":
      return unresolved(
        cx,
        syntax,
        syntax.keyword,
        [bindValue(cx, syntax.operand)],
        syntax.type && resolveType(syntax.type, cx.scope),
      );
    case "implicit-element-access":
      return unresolved(
        cx,
        syntax,
        undefined,
        syntax.arguments.map((argument) => bindValue(cx, argument.expression)),
      );
  }
}

function bindLiteral(cx: Context, syntax: ast.Literal): BoundExpression {
  const { builtIns } = cx;
  switch (syntax.type) {
    case "null":
      return constant(syntax, NULL_TYPE, null);
    case "char":
      return constant(syntax, builtIns.keyword("char"), syntax.value.charCodeAt(0));
    case "utf8":
      return operation(syntax, builtIns.named(READ_ONLY_SPAN, [builtIns.keyword("byte")]), "u8", NONE);
    default:
      return constant(
        syntax,
        builtIns.keyword(syntax.type),
        typeof syntax.value === "bigint" ? integerConstant(syntax.value) : syntax.value,
      );
  }
}

export function bindThrow(cx: Context, { start, end }: Span, thrown: ast.Expression | undefined): BoundExpression {
  return {
    kind: "throw",
    start,
    end,
    type: VOID,
    operand: thrown && bindTo(cx, thrown, cx.builtIns.named("System.Exception")),
  };
}

function bindSizeof(cx: Context, syntax: ast.TypeOperator): BoundExpression {
  const type = cx.builtIns.keyword("int");
  const size = sizeInBytes(keywordOf(resolveType(syntax.type, cx.scope)));
  return size
    ? constant(syntax, type, size)
    : { kind: "inert", start: syntax.start, end: syntax.end, type, isDefault: false };
}

function bindDefault(cx: Context, syntax: ast.DefaultExpression): Operand {
  const { start, end } = syntax;
  const complete = (type: Type): BoundExpression => {
    if (isReferenceType(type) || isNullable(type) || type.kind === "pointer") return constant(syntax, type, null);
    const zero = keywordOf(type) === "bool" ? false : castConstant(0, type);
    return zero === undefined ? { kind: "inert", start, end, type, isDefault: true } : constant(syntax, type, zero);
  };
  if (syntax.type) return complete(resolveType(syntax.type, cx.scope));
  return pendingValue(syntax, complete);
}
