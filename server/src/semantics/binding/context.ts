// The state of binding one body: the function being bound, and the local names in scope.
import type { Span } from "../../syntax/span.ts";
import type { BoundBlock, BoundExpression, BoundFunction } from "../bound.ts";
import type { Compilation } from "../compilation.ts";
import type { MemberScope } from "../names/scope.ts";
import type { Operand } from "../resolution/operands.ts";
import type { ConstantValue, LocalSymbol, MethodSymbol, ParameterSymbol, Type } from "../symbols.ts";
import type { BuiltIns } from "../types/built-ins.ts";
import { UNKNOWN } from "../types/construction.ts";

/** A name that stands for an expression: a local constant, or a range variable inside a transparent identifier. */
export interface LocalAlias {
  readonly kind: "alias";
  expand(span: Span): BoundExpression;
}

export type LocalName = LocalSymbol | ParameterSymbol | MethodSymbol | LocalAlias;

/** A `return` of a lambda whose return type is not known yet. */
export interface DeferredReturn {
  readonly value: Operand | undefined;
  complete(returnType: Type): void;
}

/** A `goto case` or, with `undefined`, a `goto default`, whose section may come later. */
export interface DeferredJump {
  readonly value: ConstantValue | undefined;
  complete(section: number | undefined): void;
}

/** Captures are filled in when the whole member is bound. */
export type MutableFunction = { -readonly [Key in keyof BoundFunction]: BoundFunction[Key] };

/** What binding one function collects. A lambda may be bound on trial, and only the binding that is kept is adopted. */
export class FunctionState {
  /** What `return` converts to, or undefined while that is open. */
  readonly resultType: Type | undefined;
  readonly method: MethodSymbol | undefined;
  readonly returns: DeferredReturn[] = [];
  readonly functions: MutableFunction[] = [];
  isIterator = false;
  calls = 0;
  unresolvedCalls = 0;
  /** The names and calls that did not resolve. */
  failures = 0;
  jumps: DeferredJump[] | undefined = undefined;
  /** The type of the receiver of the `?.` whose right side is about to be bound. */
  conditionalReceiver: Type = UNKNOWN;

  constructor(method: MethodSymbol | undefined, resultType: Type | undefined) {
    this.method = method;
    this.resultType = resultType;
  }
}

/** What all functions of one member share. */
export interface MemberState {
  readonly method: MethodSymbol | undefined;
  readonly hasThis: boolean;
  /** How much source text lambdas were bound for on trial. */
  trialCost: number;
}

export class Context {
  readonly compilation: Compilation;
  readonly builtIns: BuiltIns;
  readonly version: number;
  readonly scope: MemberScope;
  readonly member: MemberState;
  readonly fn: FunctionState;
  /** The block or statement to which locals that are declared here belong. */
  readonly span: Span;
  readonly #parent: Context | undefined;
  #names: Map<string, LocalName> | undefined;

  constructor(scope: MemberScope, member: MemberState, fn: FunctionState, span: Span, parent?: Context) {
    this.compilation = scope.namespace.compilation;
    this.builtIns = this.compilation.builtIns;
    this.version = this.compilation.languageVersion;
    this.scope = scope;
    this.member = member;
    this.fn = fn;
    this.span = span;
    // Empty scopes are skipped, so that a long `else if` chain does not make look-up slow.
    this.#parent = parent && !parent.#names ? parent.#parent : parent;
  }

  nested(span: Span): Context {
    return new Context(this.scope, this.member, this.fn, span, this);
  }

  enterFunction(fn: FunctionState, span: Span, parameters: readonly ParameterSymbol[], scope = this.scope): Context {
    const inner = new Context(scope, this.member, fn, span, this);
    for (const parameter of parameters) inner.declare(parameter.name, parameter);
    return inner;
  }

  /** Takes over what a lambda or a local function has collected, and lists it among the functions of this one. */
  adopt(inner: FunctionState, method: MethodSymbol, block: BoundBlock, convertedTo?: Type): BoundFunction {
    const { file } = this.scope;
    const bound: MutableFunction = {
      method,
      file,
      block,
      isIterator: inner.isIterator,
      captured: [],
      assigned: [],
      capturesThis: false,
      convertedTo,
    };
    this.fn.calls += inner.calls;
    this.fn.unresolvedCalls += inner.unresolvedCalls;
    this.fn.failures += inner.failures;
    this.fn.functions.push(bound);
    for (const nested of inner.functions) this.fn.functions.push(nested);
    return bound;
  }

  declare(name: string, meaning: LocalName): void {
    this.#names ??= new Map();
    this.#names.set(name, meaning);
  }

  declareLocal(name: Span & { readonly text: string }, type: Type, isRef = false): LocalSymbol {
    const { start, end } = this.span;
    const local: LocalSymbol = { kind: "local", name: name.text, type, isRef, nameSpan: name, scope: { start, end } };
    this.declare(name.text, local);
    return local;
  }

  /** Makes the names of an inner scope visible here, as the sections of a `switch` see the locals of earlier ones. */
  inherit(inner: Context): void {
    for (const [name, meaning] of inner.#names ?? []) this.declare(name, meaning);
  }

  find(name: string): LocalName | undefined {
    for (let context: Context | undefined = this; context; context = context.#parent) {
      const found = context.#names?.get(name);
      if (found) return found;
    }
    return undefined;
  }
}
