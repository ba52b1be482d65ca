// Type inference for generic calls, and the best common type of several expressions.
import type { NamedType, Type, TypeParameter } from "../symbols.ts";
import {
  DYNAMIC,
  mentions,
  NULL_TYPE,
  sameSymbol,
  sameType,
  substitute,
  UNKNOWN,
  VOID,
} from "../types/construction.ts";
import { hasUnknownAncestry, instancesOf } from "../types/hierarchy.ts";
import {
  argumentOf,
  arrayInterfaceElement,
  asyncResult,
  isNamed,
  isOpaque,
  isReferenceType,
  NULLABLE,
  READ_ONLY_SPAN,
  signatureOf,
  spanElement,
  tupleElements,
  withoutNullable,
} from "../types/shapes.ts";
import { classifyType } from "./conversions.ts";
import { collectionElement } from "./iteration.ts";
import { type Argument, isBound, type Operand, type PendingFunction, tupleItemsOf } from "./operands.ts";

type Direction = "exact" | "lower" | "upper";

interface Bound {
  readonly type: Type;
  readonly direction: Direction;
}

/** The type arguments for a call, with Unknown for each that depends on something Unknown. */
export function inferTypeArguments(
  typeParameters: readonly TypeParameter[],
  parameterTypes: readonly Type[],
  values: readonly Argument[],
  version: number,
): readonly Type[] | undefined {
  const inference = new Inference(typeParameters, version);
  for (let index = 0; index < values.length; index++) {
    const { value, refKind } = values[index] as Argument;
    inference.fromOperand(value, parameterTypes[index] ?? UNKNOWN, refKind === "none" ? "lower" : "exact");
  }
  return inference.solve();
}

/** The type of an implicitly typed array, a `switch` expression or a lambda's result. */
export function bestCommonType(operands: readonly Operand[], version: number): Type | undefined {
  const bounds: Bound[] = [];
  for (const operand of operands) {
    const { type } = operand;
    if (type && isOpaque(type)) return type;
    if (!type || type === NULL_TYPE || operand.kind === "throw") continue;
    if (!bounds.some((bound) => sameType(bound.type, type))) bounds.push({ type, direction: "lower" });
  }
  return fix(bounds, version);
}

function fix(bounds: readonly Bound[], version: number): Type | undefined {
  if (bounds.length <= 1) return bounds[0]?.type;
  const converts = (from: Type, to: Type): boolean => classifyType(from, to, version) !== "none";
  const candidates = bounds
    .map((bound) => bound.type)
    .filter((candidate) =>
      bounds.every(({ type, direction }) => {
        if (direction === "exact") return sameType(type, candidate) || mentions(type, UNKNOWN);
        return direction === "lower" ? converts(type, candidate) : converts(candidate, type);
      }),
    );
  const widest = candidates.filter((candidate) => candidates.every((other) => converts(other, candidate)));
  return widest.find((type) => !mentions(type, UNKNOWN)) ?? widest[0];
}

class Inference {
  readonly #parameters: readonly TypeParameter[];
  readonly #version: number;
  readonly #bounds: Bound[][];
  /** A parameter that is not fixed yet is `undefined` here. */
  readonly #fixed: (Type | undefined)[];
  /** The parameters about which something Unknown would have told. */
  readonly #obscured: boolean[] = [];
  #functions: { readonly value: PendingFunction; readonly target: Type }[] = [];

  constructor(parameters: readonly TypeParameter[], version: number) {
    this.#parameters = parameters;
    this.#version = version;
    this.#bounds = parameters.map(() => []);
    this.#fixed = parameters.map(() => undefined);
  }

  fromOperand(value: Operand, target: Type, direction: Direction): void {
    if (!this.#isOpen(target)) return;
    const items = tupleItemsOf(value);
    const elements = items && tupleElements(withoutNullable(target));
    if (items && elements?.length === items.length) {
      for (const [index, item] of items.entries()) this.fromOperand(item, elements[index] ?? UNKNOWN, direction);
    } else if (isBound(value)) {
      if (value.kind !== "throw") this.#infer(value.type, target, direction);
    } else if (value.kind === "pendingCollection") {
      const element = collectionElement(withoutNullable(target));
      if (element) for (const item of value.elements) this.fromOperand(item, element, "lower");
    } else if (value.kind === "pendingFunction") {
      this.#fromFunction(value, target);
    }
  }

  solve(): readonly Type[] | undefined {
    for (;;) {
      this.#inferFromReadyFunctions();
      const open = this.#parameters.filter((_, index) => !this.#fixed[index]);
      if (open.length === 0) return this.#fixed as Type[];
      const informed = open.filter((parameter) => this.#isInformed(parameter));
      const independent = informed.filter((parameter) => !this.#isAwaited(parameter, "returned"));
      const ready = independent.length > 0 ? independent : informed.filter((one) => this.#isAwaited(one, "taken"));
      if (ready.length === 0) return undefined;
      for (const parameter of ready) {
        const index = this.#parameters.indexOf(parameter);
        const bounds = this.#bounds[index] ?? [];
        // An Unknown argument may be of a wider type than the others.
        const isObscured = this.#obscured[index] && !bounds.some((bound) => bound.direction === "exact");
        this.#fixed[index] = fix(bounds, this.#version) ?? (isObscured ? UNKNOWN : undefined);
        if (!this.#fixed[index]) return undefined;
      }
    }
  }

  #fromFunction(value: PendingFunction, target: Type): void {
    const signature = signatureOf(target);
    if (!signature) {
      const natural = value.naturalType();
      const delegate = target.kind === "named" ? target.arguments[0] : target;
      if (natural && delegate) this.#infer(natural, delegate, "lower");
      return;
    }
    for (const [index, stated] of value.statedParameters?.entries() ?? []) {
      this.#infer(stated, signature.parameterTypes[index] ?? UNKNOWN, "exact");
    }
    if (value.statedReturnType) this.#infer(value.statedReturnType, signature.returnType, "exact");
    else this.#functions.push({ value, target });
  }

  /** A function tells its return type once the types of its parameters are fixed. */
  #inferFromReadyFunctions(): void {
    this.#functions = this.#functions.filter(({ value, target }) => {
      const signature = signatureOf(target);
      if (!signature || !this.#isOpen(signature.returnType)) return false;
      if (!value.statedParameters && signature.parameterTypes.some((type) => this.#isOpen(type))) return true;
      const known = this.#parameters.map((parameter, index) => this.#fixed[index] ?? parameter);
      const result = value.inferReturnType(substitute(target, this.#parameters, known));
      // An `async` lambda is said to return a `Task`, but serves any type that is like one.
      const [from, to] = value.isAsync && result ? [asyncResult(result), asyncResult(signature.returnType)] : [];
      if (result) this.#infer(from && to ? from : result, from && to ? to : signature.returnType, "lower");
      return false;
    });
  }

  #isInformed(parameter: TypeParameter): boolean {
    const index = this.#parameters.indexOf(parameter);
    return this.#obscured[index] || this.#bounds[index]?.length !== 0;
  }

  /** Whether a function that is still waiting returns, or takes, a type with this parameter in it. */
  #isAwaited(parameter: TypeParameter, role: "returned" | "taken"): boolean {
    return this.#functions.some(({ target }) => {
      const signature = signatureOf(target);
      const types = role === "taken" ? signature?.parameterTypes : signature && [signature.returnType];
      return types?.some((type) => mentions(type, parameter));
    });
  }

  #isOpen(type: Type): boolean {
    return this.#parameters.some((parameter, index) => !this.#fixed[index] && mentions(type, parameter));
  }

  #obscure(type: Type): void {
    for (const [index, parameter] of this.#parameters.entries()) this.#obscured[index] ||= mentions(type, parameter);
  }

  #infer(from: Type, to: Type, direction: Direction): void {
    if (from === NULL_TYPE || from === VOID) return;
    if (from === UNKNOWN || (from === DYNAMIC && to.kind !== "typeParameter")) {
      this.#obscure(to);
    } else if (to.kind === "typeParameter") {
      const bounds = this.#bounds[this.#parameters.indexOf(to)];
      const isNew = !bounds?.some((bound) => bound.direction === direction && sameType(bound.type, from));
      if (isNew) bounds?.push({ type: from, direction });
    } else if (from.kind === "pointer" && to.kind === "pointer") {
      this.#infer(from.element, to.element, "exact");
    } else if (from.kind === "functionPointer" && to.kind === "functionPointer") {
      for (const [index, type] of from.parameters.entries())
        this.#infer(type, to.parameters[index] ?? UNKNOWN, "exact");
      this.#infer(from.returnType, to.returnType, "exact");
    } else if (this.#isOpen(to) && !this.#inferFromElements(from, to, direction)) {
      this.#inferFromArguments(from, to, direction);
    }
  }

  #inferFromElements(from: Type, to: Type, direction: Direction): boolean {
    const spans = this.#version >= 14 && direction === "lower" ? spanElement(to) : undefined;
    let source = from.kind === "array" ? from.element : spans && spanElement(from);
    if (direction === "upper" && to.kind === "array") source ??= arrayInterfaceElement(from);
    let target = to.kind === "array" ? to.element : spans;
    if (direction === "lower" && from.kind === "array") target ??= arrayInterfaceElement(to);
    if (!source || !target) return false;
    const isCovariant = isReferenceType(source) && (!spans || from.kind === "array" || isNamed(to, READ_ONLY_SPAN));
    this.#infer(source, target, isCovariant ? direction : "exact");
    return true;
  }

  #inferFromArguments(from: Type, to: Type, direction: Direction): void {
    if (to.kind !== "named") return;
    const underlying = argumentOf(to, NULLABLE);
    if (underlying && !isNamed(from, NULLABLE)) return;
    let source: NamedType | undefined;
    let target: NamedType | undefined = to;
    if (from.kind === "named" && sameSymbol(from.symbol, to.symbol)) source = from;
    else if (direction === "lower") source = onlyInstance(from, to);
    else if (direction === "upper" && from.kind === "named") [source, target] = [from, onlyInstance(to, from)];
    if (!source || !target) {
      if (direction === "lower" && !to.symbol.isSealed && hasUnknownAncestry(from)) this.#obscure(to);
      return;
    }
    const followsDirection = underlying !== undefined || tupleElements(to) !== undefined;
    for (const [index, argument] of source.arguments.entries()) {
      const variance = isReferenceType(argument) ? target.symbol.allTypeParameters[index]?.variance : "none";
      const reversed = direction === "exact" ? direction : direction === "lower" ? "upper" : "lower";
      const inner = followsDirection || variance === "out" ? direction : variance === "in" ? reversed : "exact";
      this.#infer(argument, target.arguments[index] ?? UNKNOWN, inner);
    }
  }
}

function onlyInstance(type: Type, generic: NamedType): NamedType | undefined {
  const [first, ...others] = instancesOf(type, generic.symbol.fullName);
  return first && others.every((other) => sameType(other, first)) ? first : undefined;
}
