import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { INDEXER } from "../members.ts";
import { type FoundMember, isIndexer } from "../names/member-lookup.ts";
import { type Match, resultOf } from "../resolution/applicability.ts";
import { inlineArrayElement } from "../resolution/conversions.ts";
import { type Argument, byValue, placeholder } from "../resolution/operands.ts";
import type { PropertySymbol } from "../symbols.ts";
import { keywordOf } from "../types/keywords.ts";
import { isNamed, SPAN } from "../types/shapes.ts";
import { completeArguments, impliedGroup, resolve, resolveGroup, unresolvedCall } from "./calls.ts";
import { convert, settle } from "./coercion.ts";
import type { Context } from "./context.ts";
import { valueReceiver } from "./meanings.ts";
import { membersOn } from "./names.ts";
import { element } from "./nodes.ts";

export function bindIndexing(
  cx: Context,
  span: Span,
  receiver: BoundExpression,
  values: readonly Argument[],
): BoundExpression {
  const { type } = receiver;
  const int = cx.builtIns.keyword("int");
  const only = values.length === 1 ? values[0]?.value : undefined;
  const isRange = isNamed(only?.type, "System.Range");
  const item = type.kind === "array" || type.kind === "pointer" ? type.element : inlineArrayElement(type);
  if (item) {
    const whole = type.kind === "array" ? type : cx.builtIns.named(SPAN, [item]);
    return element(
      span,
      isRange ? whole : item,
      receiver,
      values.map(({ value }) => convert(cx, value, int)),
    );
  }

  const { start, end } = span;
  const indexers = membersOn(cx, valueReceiver(receiver), INDEXER).filter(
    (found): found is FoundMember<PropertySymbol> => isIndexer(found.member),
  );
  const read = (match: Match<PropertySymbol>): BoundExpression => {
    const bound = completeArguments(cx, match, values);
    return { kind: "property", start, end, type: resultOf(match), receiver, property: match.member, arguments: bound };
  };
  const matches = resolve(cx, indexers, values);
  if (matches[0] && matches.length === 1) return read(matches[0]);

  // `^1` and `a..b` also work on a type that only has an `int` indexer or a `Slice` method.
  const position = byValue(placeholder(int));
  const [byPosition] = isNamed(only?.type, "System.Index") ? resolve(cx, indexers, [position]) : NONE;
  if (byPosition) return read(byPosition);
  const slicer = keywordOf(type) === "string" ? "Substring" : "Slice";
  const [slice] = isRange ? resolveGroup(cx, impliedGroup(cx, receiver, slicer), [position, position]) : NONE;
  const parameter = slice?.parameters[0];
  if (only && slice && parameter && !slice.member.isStatic) {
    const bound = [{ value: settle(only), parameter, refKind: "none" } as const];
    return {
      kind: "call",
      start,
      end,
      type: resultOf(slice),
      receiver,
      method: slice.member,
      typeArguments: NONE,
      arguments: bound,
    };
  }
  return unresolvedCall(cx, span, INDEXER, [receiver], values, matches);
}
