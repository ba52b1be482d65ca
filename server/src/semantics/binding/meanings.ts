// What a name or a member access may stand for, besides a value.
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import type { FoundMember } from "../names/member-lookup.ts";
import type { Namespace } from "../names/scope.ts";
import type { Operand } from "../resolution/operands.ts";
import type { MethodSymbol, Type } from "../symbols.ts";

export interface TypeName extends Span {
  readonly kind: "typeName";
  readonly target: Type | Namespace;
}

/** What stands before the dot, or is implied. A name that may be a value or its type, as in `Color Color`, has both. */
export interface Receiver {
  readonly value: BoundExpression | undefined;
  readonly type: Type;
  readonly allowsStatic: boolean;
}

/** The methods of a name, of which there may be none but extension methods. */
export interface MethodGroup extends Span {
  readonly kind: "methodGroup";
  readonly name: string;
  readonly methods: readonly FoundMember<MethodSymbol>[];
  readonly typeArguments: readonly Type[];
  readonly receiver: Receiver;
  /** Whether it is written after a dot, where extension members count. */
  readonly isQualified: boolean;
}

export type Meaning = Operand | TypeName | MethodGroup;

export function valueReceiver(value: BoundExpression): Receiver {
  return { value, type: value.type, allowsStatic: false };
}
