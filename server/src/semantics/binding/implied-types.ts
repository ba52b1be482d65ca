// The types that `await` and `foreach` get from the members that they call.
import { lookUp } from "../names/member-lookup.ts";
import { inlineArrayElement } from "../resolution/conversions.ts";
import type { Type } from "../symbols.ts";
import { substituteIn, UNKNOWN, VOID } from "../types/construction.ts";
import { asInstanceOf, hasUnknownAncestry, inheritsFrom } from "../types/hierarchy.ts";
import { argumentOf, ENUMERABLE, isNamed, isOpaque, spanElement, TASK, withoutNullable } from "../types/shapes.ts";
import { impliedResult } from "./calls.ts";
import type { Context } from "./context.ts";

export function awaitedType(cx: Context, type: Type): Type {
  if (isOpaque(type)) return type;
  if (isNamed(type, TASK)) return VOID;
  const result = argumentOf(type, "System.Threading.Tasks.Task`1");
  if (result) return result;
  const awaiter = impliedResult(cx, type, "GetAwaiter");
  return (awaiter && impliedResult(cx, awaiter, "GetResult")) ?? UNKNOWN;
}

export function iterationType(cx: Context, collection: Type, isAwait: boolean): Type {
  const type = withoutNullable(collection);
  if (isOpaque(type)) return type;
  const known = type.kind === "array" ? type.element : (argumentOf(type, ENUMERABLE) ?? spanElement(type));
  if (known) return known;
  const enumerator = impliedResult(cx, type, isAwait ? "GetAsyncEnumerator" : "GetEnumerator");
  const [current] = enumerator ? lookUp(enumerator, "Current", cx.scope) : [];
  if (current?.member.kind === "property") return substituteIn(current.owner, current.member.type);
  const generic = asInstanceOf(type, isAwait ? "System.Collections.Generic.IAsyncEnumerable`1" : ENUMERABLE);
  if (generic) return generic.arguments[0] ?? UNKNOWN;
  const isUntyped = inheritsFrom(type, "System.Collections.IEnumerable") && !hasUnknownAncestry(type);
  return isUntyped ? cx.builtIns.keyword("object") : (inlineArrayElement(type) ?? UNKNOWN);
}
