// `foreach`, LINQ and a collection's constructor call `GetEnumerator`, although the body does not say so.
import type { MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { methodsOf } from "../members/member-uses.ts";
import { createdThroughout } from "../members/members.ts";
import { releasesOf } from "../members/releases.ts";
import type { Resource } from "../resources.ts";
import type { Use } from "../tracking/trace.ts";
import { isDirect, mayDispose, NO_FLAGS, NO_PATH } from "../vocabulary.ts";
import { summaryOf } from "./summaries.ts";

/** Whether the object may be walked, and is a sequence that closes itself at the end of a walk. */
export function mayEndWithWalk(program: Program, { type, trace }: Resource): boolean {
  const symbol = symbolOf(type);
  const mayWalk = ({ instruction: step, operand, link }: Use): boolean =>
    isDirect(link) &&
    (step.kind === "loadElement" ? step.isIteration : step.kind === "call" && step.receiver !== operand);
  return symbol?.origin === "source" && trace.uses.some(mayWalk) && closesAfterWalk(program, symbol);
}

const closesAfterWalk = defineQuery((program, type: TypeSymbol): boolean => {
  const closes = (start: MethodSymbol): boolean => {
    const effect = summaryOf(program, start, "receiver", NO_PATH, NO_FLAGS);
    const isWrapped = isDisposable(start.returnType) && effect.holders.some(({ link }) => link.tie === "wraps");
    const parts = createdThroughout(program, type).flatMap(({ fields }) => fields);
    return mayDispose(effect) || isWrapped || parts.some((part) => releasesOf(program, part).methods.includes(start));
  };
  return baseTypesOf(type)
    .flatMap((each) => methodsOf(program, each))
    .some((method) => /Get(Async)?Enumerator$/.test(method.name) && closes(method));
});
