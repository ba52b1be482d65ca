// From a method symbol to its bound body.
import type * as ast from "../syntax/ast.ts";
import { NONE } from "../syntax/collections.ts";
import type { SkippedBody } from "../syntax/source-file.ts";
import type { Span } from "../syntax/span.ts";
import { bindArguments, completeArguments, resolve, unresolvedCall } from "./binding/calls.ts";
import { computeCaptures } from "./binding/captures.ts";
import { Context, FunctionState } from "./binding/context.ts";
import { bindTo } from "./binding/expressions.ts";
import { bindFunctionBody, resultTypeOf } from "./binding/locals.ts";
import { assignment, block, expressionStatement, ownField, variable } from "./binding/nodes.ts";
import type { BoundBlock, BoundBody, BoundExpression, BoundFunction, BoundStatement } from "./bound.ts";
import type { BodySource, InitializerSource } from "./declared/body-source.ts";
import { CONSTRUCTOR, Method } from "./members.ts";
import { constructorsOf } from "./names/member-lookup.ts";
import type { FieldSymbol, MethodSymbol, ParameterSymbol } from "./symbols.ts";
import { UNKNOWN, VOID } from "./types/construction.ts";

export interface BoundMember extends BoundBody {
  /** All its lambdas and local functions, each before those nested in it. */
  readonly functions: readonly BoundFunction[];
  /** How many invocations and `new` expressions it has, with those of its functions. */
  readonly calls: number;
  readonly unresolvedCalls: number;
}

export type SkippedMember = SkippedBody;

/** Leaves the binding of a member, of which a part cannot be read. */
class Skip {
  readonly reason: SkippedBody;

  constructor(reason: SkippedBody) {
    this.reason = reason;
  }
}

/** Binds the body of a method, if it has one in source. Each call makes new nodes and new local symbols. */
export function bindMember(method: MethodSymbol): BoundMember | SkippedMember | undefined {
  const written = method instanceof Method ? method.body : undefined;
  const span = method.declaration?.span;
  if (!written || !span) return undefined;
  const source = written.scope.namespace.compilation.versions.body(written);
  const { namespace, type, typeParameters, file } = source.scope;
  const scope = { namespace, type, typeParameters, file, bodyPath: file.path };
  const fn = new FunctionState(method, method.methodKind === "topLevel" ? UNKNOWN : resultTypeOf(method));
  const member = { method, hasThis: !method.isStatic, trialCost: 0 };
  const cx = new Context(scope, member, fn, span).enterFunction(fn, span, method.parameters);
  try {
    const body = bindSource(cx, method, source, span);
    if (fn.functions.length > 0) computeCaptures(fn.functions);
    const { isIterator, functions, calls, unresolvedCalls } = fn;
    return { method, file, block: body, isIterator, functions, calls, unresolvedCalls };
  } catch (error) {
    if (error instanceof Skip) return error.reason;
    // The parser bounds nesting, but each level of lambdas in overloaded calls takes many stack frames.
    if (error instanceof RangeError && error.message.includes("call stack")) return { skipped: "too-deep" };
    throw error;
  }
}

function lower<Kind extends ast.Body["kind"]>(cx: Context, ref: ast.BodyRef<Kind>): Extract<ast.Body, { kind: Kind }> {
  const body = cx.scope.file.body(ref);
  if ("skipped" in body) throw new Skip(body);
  return body;
}

function bindSource(cx: Context, method: MethodSymbol, source: BodySource, span: Span): BoundBlock {
  switch (source.kind) {
    case "written": {
      const chained = source.initializer && bindConstructorCall(cx, lower(cx, source.initializer));
      const body = bindFunctionBody(cx, lower(cx, source.body));
      return chained ? block(body, [chained, ...body.statements]) : body;
    }
    case "initializer":
      return block(source.value, [bindInitializer(cx, source)]);
    case "autoAccessor": {
      const [value] = method.parameters;
      if (value) return block(span, [store(cx, source.field, value, span)]);
      return block(span, [
        { kind: "return", start: span.start, end: span.end, value: ownField(cx, span, source.field) },
      ]);
    }
    case "primaryConstructor": {
      const statements = method.parameters.flatMap((parameter) => {
        const field = storageOf(method, parameter, source.initializers);
        return field ? store(cx, field, parameter, parameter.nameSpan ?? span) : NONE;
      });
      for (const initializer of source.initializers) statements.push(bindInitializer(cx, initializer));
      if (source.baseArguments) statements.push(bindConstructorCall(cx, lower(cx, source.baseArguments)));
      return block(span, statements);
    }
  }
}

/** The field that keeps a parameter of a primary constructor: its own, or that of a record's positional property. */
function storageOf(
  primary: MethodSymbol,
  parameter: ParameterSymbol,
  initializers: readonly InitializerSource[],
): FieldSymbol | undefined {
  return primary.containingType.members.find((member): member is FieldSymbol => {
    if (member.kind !== "field" || initializers.some(({ field }) => field === member)) return false;
    return (
      member.associated === parameter ||
      (member.declaration?.name.start === parameter.nameSpan?.start && member.name === parameter.name)
    );
  });
}

function store(cx: Context, field: FieldSymbol, parameter: ParameterSymbol, span: Span): BoundStatement {
  return expressionStatement(assignment(span, ownField(cx, span, field), variable(span, parameter)));
}

function bindInitializer(cx: Context, { field, value }: InitializerSource): BoundStatement {
  const name = field.declaration?.name ?? value;
  const bound = bindTo(cx.nested(value), lower(cx, value).expression, field.type);
  return expressionStatement(assignment({ start: name.start, end: value.end }, ownField(cx, name, field), bound));
}

function bindConstructorCall(cx: Context, syntax: ast.ConstructorInitializer): BoundStatement {
  const { start, end } = syntax;
  const isBase = syntax.target === "base";
  const type = (isBase ? cx.scope.type.baseType : cx.scope.type.selfType) ?? UNKNOWN;
  const receiver: BoundExpression = { kind: "this", start, end, type, isBase, isImplicit: true };
  const values = bindArguments(cx, syntax.arguments);
  const matches = type.kind === "named" ? resolve(cx, constructorsOf(type, cx.scope), values) : NONE;
  const [match, another] = matches;
  // `: this()` in a struct only zeroes it.
  if (!match && !isBase && values.length === 0) return block(syntax, NONE);
  if (!match || another)
    return expressionStatement(unresolvedCall(cx, syntax, CONSTRUCTOR, [receiver], values, matches));
  const bound = completeArguments(cx, match, values);
  return expressionStatement({
    kind: "call",
    start,
    end,
    type: VOID,
    receiver,
    method: match.member,
    typeArguments: NONE,
    arguments: bound,
  });
}
