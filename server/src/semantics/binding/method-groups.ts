// A method group on its way to becoming a delegate or a function pointer.

import { NONE } from "../../syntax/collections.ts";
import type { BoundExpression } from "../bound.ts";
import { type Match, resultOf } from "../resolution/applicability.ts";
import { type Conversion, type PendingFunction, placeholder } from "../resolution/operands.ts";
import { standardConversion } from "../resolution/standard-conversions.ts";
import type { MethodSymbol, Type } from "../symbols.ts";
import { substituteIn, UNKNOWN } from "../types/construction.ts";
import { isNamed, isValueType, signatureOf } from "../types/shapes.ts";
import { possibleReceiver, resolveGroup } from "./calls.ts";
import type { Context } from "./context.ts";
import type { MethodGroup } from "./meanings.ts";
import { unresolved } from "./nodes.ts";

/** Whether a function converts to a type that is no delegate type by way of its natural type. */
export function takesAnyDelegate(cx: Context, target: Type): boolean {
  const names = ["System.Delegate", "System.MulticastDelegate", "System.Object"];
  return cx.version >= 10 && names.some((name) => isNamed(target, name));
}

export function groupAsOperand(cx: Context, group: MethodGroup): PendingFunction {
  return new PendingMethodGroup(cx, group);
}

class PendingMethodGroup implements PendingFunction {
  readonly kind = "pendingFunction";
  readonly type = undefined;
  readonly start: number;
  readonly end: number;
  readonly statedParameters = undefined;
  readonly statedReturnType = undefined;
  readonly isLambda = false;
  readonly isAsync = false;
  readonly #cx: Context;
  readonly #group: MethodGroup;

  constructor(cx: Context, group: MethodGroup) {
    this.start = group.start;
    this.end = group.end;
    this.#cx = cx;
    this.#group = group;
  }

  naturalType(): Type | undefined {
    const [only, another] = this.#group.methods;
    if (!only || another || only.member.typeParameters.length > 0) return undefined;
    const { member, owner } = only;
    const parameters = member.parameters.map(({ type }) => substituteIn(owner, type));
    return this.#cx.builtIns.delegate(parameters, substituteIn(owner, member.returnType));
  }

  convertsTo(target: Type): Conversion {
    const signature = signatureOf(target);
    if (!signature) return takesAnyDelegate(this.#cx, target) && this.#group.methods.length <= 1 ? "natural" : "none";
    const conversions = this.#matches(target).flatMap((match): readonly Conversion[] => {
      const result = standardConversion(resultOf(match), signature.returnType, 0);
      return isCompatible(result, resultOf(match)) ? [result, ...match.conversions] : NONE;
    });
    return conversions.length === 0 ? "none" : conversions.includes("maybe") ? "maybe" : "implicit";
  }

  inferReturnType(delegate: Type): Type | undefined {
    const [match, another] = this.#matches(delegate);
    return another ? UNKNOWN : match && resultOf(match);
  }

  resultsAs(): readonly never[] {
    return NONE;
  }

  failuresAs(): number {
    return 0;
  }

  convert(target: Type): BoundExpression {
    return signatureOf(target)
      ? this.#complete(this.#matches(target), target)
      : this.#complete(NONE, target === UNKNOWN ? target : (this.naturalType() ?? target));
  }

  convertWithParametersOf(delegate: Type): BoundExpression {
    return this.#complete(this.#matches(delegate), UNKNOWN);
  }

  #complete(matches: readonly Match<MethodSymbol>[], type: Type): BoundExpression {
    const { start, end, methods, name } = this.#group;
    const { value } = this.#group.receiver;
    const [only, another] = matches.length > 0 ? matches : methods;
    if (!only || another) return unresolved(this.#cx, this, name, possibleReceiver(this.#cx, this.#group), type);
    const method = only.member;
    const receiver = method.isStatic && methods.some(({ member }) => member === method) ? undefined : value;
    return { kind: "methodDelegate", start, end, type, receiver, method, isExplicitNew: false };
  }

  /** A delegate passes its arguments on as they are: none is omitted, gathered, boxed or widened. */
  #matches(delegate: Type): readonly Match<MethodSymbol>[] {
    const signature = signatureOf(delegate);
    if (!signature) return NONE;
    const { parameters, parameterTypes } = signature;
    const takesAll = (member: MethodSymbol): boolean => member.parameters.length === parameterTypes.length;
    const methods = this.#group.methods.filter(({ member }) => takesAll(member));
    const refKinds = parameters ?? methods[0]?.member.parameters;
    const values = parameterTypes.map((type, index) => ({
      value: placeholder(type),
      name: undefined,
      refKind: refKinds?.[index]?.refKind ?? "none",
    }));
    return resolveGroup(this.#cx, { ...this.#group, methods }, values).filter((match) => {
      const skipped = match.conversions.length - values.length;
      const isExact = !match.isExpanded && match.omittedCount === 0;
      return isExact && parameterTypes.every((type, index) => isCompatible(match.conversions[index + skipped], type));
    });
  }
}

function isCompatible(conversion: Conversion | undefined, from: Type): boolean {
  return conversion === "identity" || conversion === "maybe" || (conversion === "reference" && !isValueType(from));
}
