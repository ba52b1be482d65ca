// Lambdas. The body is bound once for each list of parameter types that is tried, with its results left open, so
// that inference, overload resolution and the final conversion share one binding.

import type * as ast from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import { extended } from "../../syntax/objects.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundBlock, BoundExpression } from "../bound.ts";
import { declareAttributes, refKindOf, SourceParameter } from "../declared/signatures.ts";
import { type MemberFacts, Method } from "../members.ts";
import { resolveType } from "../names/type-resolution.ts";
import { classifyAll } from "../resolution/conversions.ts";
import { bestCommonType } from "../resolution/inference.ts";
import type { Conversion, Operand, PendingFunction } from "../resolution/operands.ts";
import type { Attribute, MethodSymbol, ParameterSymbol, RefKind, Type } from "../symbols.ts";
import { mayBeSameType, sameTypes, UNKNOWN, VOID } from "../types/construction.ts";
import { asyncResult, EXPRESSION_TREE, isNamed, type Signature, signatureOf } from "../types/shapes.ts";
import { convert, settle } from "./coercion.ts";
import { type Context, FunctionState } from "./context.ts";
import { bindOperand } from "./expressions.ts";
import { takesAnyDelegate } from "./method-groups.ts";
import { block, expressionStatement } from "./nodes.ts";
import { canComplete } from "./reachability.ts";
import { bindBlock } from "./statements.ts";

/**
 * How many characters of lambdas one member may bind for a second or later list of parameter types. Nested overloaded
 * lambdas take exponential time; past the limit their calls stay unresolved. A higher one makes such a member slow.
 */
const MAX_TRIAL_COST = 200_000;
/** Trying a lambda at all costs as much as binding this many characters. */
const TRIAL_OVERHEAD = 100;

/** A lambda as written, or one that a query clause stands for. */
export interface LambdaSource {
  readonly span: Span;
  /** Missing for `delegate { }`, which takes any parameters. */
  readonly refKinds: readonly RefKind[] | undefined;
  readonly statedParameters?: readonly Type[];
  readonly statedReturnType?: Type;
  readonly isAsync?: boolean;
  readonly isStatic?: boolean;
  readonly attributes?: () => readonly Attribute[];
  /** The syntax of the body, which tells whether it can be a statement. */
  readonly body?: ast.Block | ast.Expression;
  declareParameters(types: readonly Type[]): readonly ParameterSymbol[];
  bindBody(cx: Context, parameters: readonly ParameterSymbol[]): BoundBlock | Operand;
}

interface Trial {
  readonly types: readonly Type[];
  readonly cx: Context;
  readonly method: MethodSymbol;
  readonly body: BoundBlock | Operand;
  readonly results: readonly Operand[];
}

export function bindLambda(cx: Context, syntax: ast.Lambda): PendingFunction {
  const { parameters, body } = syntax;
  const isTyped = parameters?.every((parameter) => parameter.type);
  return new PendingLambda(cx, {
    span: syntax,
    refKinds: parameters?.map((parameter) => refKindOf(parameter.refKind)),
    statedParameters: isTyped
      ? parameters?.map(({ type }) => (type ? resolveType(type, cx.scope) : UNKNOWN))
      : undefined,
    statedReturnType: syntax.returnType && resolveType(syntax.returnType, cx.scope),
    isAsync: hasModifier(syntax, "async"),
    isStatic: hasModifier(syntax, "static"),
    attributes: () => declareAttributes(syntax.attributes, cx.scope),
    body,
    declareParameters: (types) =>
      parameters?.map((one, index) => new SourceParameter(one, index, cx.scope, types[index])) ?? NONE,
    bindBody: (inner) => (body.kind === "block" ? bindBlock(inner, body) : bindOperand(inner, body)),
  });
}

/** The facts of a lambda or a local function. */
export function nestedFunctionFacts(
  cx: Context,
  name: string,
  span: Span,
  nameSpan: Span,
  isStatic: boolean,
): MemberFacts {
  const declaration = { file: cx.scope.file, span, name: nameSpan };
  return { name, containingType: cx.scope.type, accessibility: "private", isStatic, declaration };
}

export class PendingLambda implements PendingFunction {
  readonly kind = "pendingFunction";
  readonly type = undefined;
  readonly start: number;
  readonly end: number;
  readonly statedParameters: readonly Type[] | undefined;
  readonly statedReturnType: Type | undefined;
  readonly isLambda = true;
  readonly isAsync: boolean;
  readonly #cx: Context;
  readonly #source: LambdaSource;
  readonly #trials: Trial[] = [];
  #returnType: Type = UNKNOWN;

  constructor(cx: Context, source: LambdaSource) {
    this.start = source.span.start;
    this.end = source.span.end;
    this.statedParameters = source.statedParameters;
    this.statedReturnType = source.statedReturnType;
    this.isAsync = source.isAsync ?? false;
    this.#cx = cx;
    this.#source = source;
  }

  naturalType(): Type | undefined {
    const { statedParameters } = this;
    if (!statedParameters) return undefined;
    const returnType = this.statedReturnType ?? this.#inferredBy(this.#bind(statedParameters));
    const isPlain = this.#source.refKinds?.every((refKind) => refKind === "none");
    return returnType && isPlain ? this.#cx.builtIns.delegate(statedParameters, returnType) : undefined;
  }

  convertsTo(target: Type): Conversion {
    const signature = target.kind === "named" ? signatureOf(target) : undefined;
    if (!signature) return this.statedParameters && takesAnyLambda(this.#cx, target) ? "natural" : "none";
    if (!this.#takes(signature)) return "none";
    if (this.statedReturnType) return mayBeSameType(this.statedReturnType, signature.returnType) ? "implicit" : "none";
    const expected = this.isAsync ? asyncResult(signature.returnType) : signature.returnType;
    if (!expected) return "none";
    const { body } = this.#source;
    if (expected === VOID && body?.kind !== "block") return body && isStatement(body) ? "implicit" : "none";

    const trial = this.#tryAs(target);
    if (!trial) return "maybe";
    const { results } = trial;
    if (expected === VOID) return results.length === 0 ? "implicit" : "none";
    if (expected === UNKNOWN) return "maybe";
    if (body?.kind === "block" && results.length === 0)
      return trial.cx.fn.returns.length > 0 || canComplete(body) ? "none" : "implicit";
    return classifyAll(results, () => expected, this.#cx.version);
  }

  inferReturnType(delegate: Type): Type | undefined {
    const signature = signatureOf(delegate);
    if (!signature || !this.#takes(signature, true)) return undefined;
    const trial = this.#tryAs(delegate);
    return trial ? this.#inferredBy(trial) : UNKNOWN;
  }

  resultsAs(delegate: Type): readonly Operand[] {
    return this.#tryAs(delegate)?.results ?? NONE;
  }

  failuresAs(delegate: Type): number {
    return this.statedParameters ? 0 : (this.#tryAs(delegate)?.cx.fn.failures ?? 1);
  }

  convert(target: Type): BoundExpression {
    const type = target === UNKNOWN || signatureOf(target) ? target : this.#naturalTypeAs(target);
    const signature = signatureOf(type);
    return this.#complete(this.#bind(this.#typesFor(signature)), type, signature?.returnType);
  }

  convertWithParametersOf(delegate: Type): BoundExpression {
    return this.#complete(this.#bind(this.#typesFor(signatureOf(delegate))), UNKNOWN, undefined);
  }

  #naturalTypeAs(target: Type): Type {
    const natural = this.naturalType();
    if (!natural) return target;
    return takesAnyLambda(this.#cx, target) && !takesAnyDelegate(this.#cx, target)
      ? this.#cx.builtIns.named(EXPRESSION_TREE, [natural])
      : natural;
  }

  /** During inference the signature may still be open, so that stated types cannot be compared with it. */
  #takes({ parameters, parameterTypes }: Signature, isOpen = false): boolean {
    const { refKinds } = this.#source;
    if (!refKinds) return true;
    if (refKinds.length !== parameterTypes.length) return false;
    if (refKinds.some((refKind, index) => refKind !== parameters?.[index]?.refKind)) return false;
    return (
      isOpen ||
      (this.statedParameters?.every((type, index) => mayBeSameType(type, parameterTypes[index] ?? UNKNOWN)) ?? true)
    );
  }

  #typesFor(signature: Signature | undefined): readonly Type[] {
    return (
      this.statedParameters ??
      this.#source.refKinds?.map((_, index) => signature?.parameterTypes[index] ?? UNKNOWN) ??
      NONE
    );
  }

  #tryAs(delegate: Type): Trial | undefined {
    const types = this.#typesFor(signatureOf(delegate));
    const isFree = this.#trials.some((trial) => sameTypes(trial.types, types));
    return isFree || this.#cx.member.trialCost <= MAX_TRIAL_COST ? this.#bind(types) : undefined;
  }

  #bind(types: readonly Type[]): Trial {
    const known = this.#trials.find((trial) => sameTypes(trial.types, types));
    if (known) return known;
    const source = this.#source;
    if (this.#trials.length > 0) this.#cx.member.trialCost += TRIAL_OVERHEAD + this.end - this.start;
    const parameters = source.declareParameters(types);
    const facts = nestedFunctionFacts(this.#cx, "lambda", source.span, source.span, source.isStatic ?? false);
    const method = new Method(extended(facts, { attributes: source.attributes }), {
      methodKind: "lambda",
      parameters: () => parameters,
      returnType: () => this.#returnType,
      isAsync: this.isAsync,
      containingMethod: this.#cx.fn.method,
    });
    // Several parameters named `_` are discards, but one alone is a name.
    const named = parameters.filter((one) => one.name !== "_");
    const cx = this.#cx.enterFunction(
      new FunctionState(method, undefined),
      source.span,
      parameters.length - named.length > 1 ? named : parameters,
    );
    const body = source.bindBody(cx, parameters);
    const results = body.kind === "block" ? cx.fn.returns.flatMap(({ value }) => value ?? NONE) : [body];
    const trial = { types, cx, method, body, results };
    this.#trials.push(trial);
    return trial;
  }

  #inferredBy({ results }: Trial): Type | undefined {
    const { builtIns, version } = this.#cx;
    const [first] = results;
    const natural = first && !first.type ? first.naturalType() : undefined;
    const result = results.length === 0 ? VOID : (bestCommonType(results, version) ?? natural);
    return result && this.isAsync ? builtIns.task(result) : result;
  }

  #complete(trial: Trial, type: Type, declared: Type | undefined): BoundExpression {
    const { cx, body, method } = trial;
    const { start, end } = this;
    const isStatementOnly = trial.results.every((result) => result.type === VOID);
    this.#returnType = declared ?? this.statedReturnType ?? (isStatementOnly && !this.isAsync ? VOID : UNKNOWN);
    const expected = (this.isAsync ? asyncResult(this.#returnType) : this.#returnType) ?? UNKNOWN;
    for (const deferred of cx.fn.returns) deferred.complete(expected);
    const bound = this.#cx.adopt(
      cx.fn,
      method,
      body.kind === "block" ? body : expressionBody(cx, body, body, expected),
      type,
    );
    return { kind: "lambda", start, end, type, function: bound, isStatic: method.isStatic };
  }
}

/** The block that `=> value` stands for. */
export function expressionBody(cx: Context, span: Span, body: Operand, resultType: Type): BoundBlock {
  if (resultType === VOID || body.type === VOID) return block(span, [expressionStatement(settle(body), span)]);
  return block(span, [{ kind: "return", start: span.start, end: span.end, value: convert(cx, body, resultType) }]);
}

function takesAnyLambda(cx: Context, target: Type): boolean {
  const isTree =
    isNamed(target, "System.Linq.Expressions.Expression") ||
    isNamed(target, "System.Linq.Expressions.LambdaExpression");
  return takesAnyDelegate(cx, target) || (isTree && cx.version >= 10);
}

function isStatement(body: ast.Expression): boolean {
  let last = body;
  while (last.kind === "conditional-access") last = last.whenNotNull;
  if (last.kind === "unary" || last.kind === "postfix") return last.operator === "++" || last.operator === "--";
  return ["invocation", "assignment", "object-creation", "await", "throw-expression"].includes(last.kind);
}
