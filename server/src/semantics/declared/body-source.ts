import type * as ast from "../../syntax/ast.ts";
import type { MemberScope } from "../names/scope.ts";
import type { FieldSymbol } from "../symbols.ts";

/** `field = value`, written at the declaration of a field, a property or an event. */
export interface InitializerSource {
  readonly field: FieldSymbol;
  readonly value: ast.BodyRef<"value-initializer">;
}

/** What the body of a method is made from. */
export type BodySource = { readonly scope: MemberScope } & (
  | {
      readonly kind: "written";
      readonly body: ast.FunctionBodyRef | ast.BodyRef<"top-level">;
      readonly initializer?: ast.BodyRef<"constructor-initializer">;
    }
  | ({ readonly kind: "initializer" } & InitializerSource)
  | { readonly kind: "autoAccessor"; readonly field: FieldSymbol }
  | {
      readonly kind: "primaryConstructor";
      readonly initializers: readonly InitializerSource[];
      readonly baseArguments: ast.BodyRef<"constructor-initializer"> | undefined;
    }
);
