// What stays behind when an object is not disposed.
import type { Type } from "../../../semantics/symbols.ts";
import { baseTypesOf, symbolOf, withoutNullable } from "../../../semantics/types.ts";
import type { Content } from "../../library/row.ts";
import { hasTrait, listedContentOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { type CreatedMember, createdThroughout, isHeldDirectly } from "../members/members.ts";
import { isReleasedByDisposalOf } from "../members/releases.ts";
import { Weight } from "../vocabulary.ts";

export function contentOf(type: Type, weight: Weight): Content | undefined {
  const plain = withoutNullable(type);
  // A project's own `SafeHandle` has memory or a library's object as often as a handle of the system.
  if (fillsAbstractBase(plain)) return hasTrait(plain, "wrapsHandle") ? "nativeState" : undefined;
  // Only a reader or a writer that opened its file itself is heavy.
  const opensFile = weight === Weight.heavy && (hasTrait(plain, "reader") || hasTrait(plain, "writer"));
  return opensFile ? "file" : listedContentOf(plain);
}

/** A project's own `Stream`, `HttpMessageHandler` or `DbConnection` holds what it likes, and fails when it likes. */
export function fillsAbstractBase(type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol?.origin !== "source") return false;
  return baseTypesOf(symbol).find(({ origin }) => origin !== "source")?.isAbstract === true;
}

/** The heaviest object that a type in source makes, and that its `Dispose` releases. */
export function heaviestPartOf(program: Program, type: Type): CreatedMember | undefined {
  const symbol = symbolOf(withoutNullable(type));
  if (symbol?.origin !== "source") return undefined;
  return createdThroughout(program, symbol)
    .filter((part) => part.weight > Weight.light && isHeldDirectly(part))
    .toSorted((left, right) => right.weight - left.weight)
    .find(({ fields: [field] }) => field && isReleasedByDisposalOf(program, symbol, field));
}
