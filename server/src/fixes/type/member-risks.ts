// The reasons for which disposing a member with its owner may change what a program does, and so is an unsafe fix.

import { comesFrom, type Graph } from "../../flow/graph.ts";
import { hasRole, hasTrait } from "../../lifetime/library/table.ts";
import { holdsBorrowed } from "../../lifetime/ownership/borrowed-parts.ts";
import { isReadInBackground } from "../../lifetime/ownership/calls/background-work.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { disposalCodeOf } from "../../lifetime/ownership/disposal-code.ts";
import {
  mayBeFilledByOthers,
  mayHoldOthersElements,
  valuesPutIn,
} from "../../lifetime/ownership/members/foreign-values.ts";
import { isGivenItsOwner, membersUsedToMake, siblingsOf } from "../../lifetime/ownership/members/ingredients.ts";
import { isSharedWithCopies } from "../../lifetime/ownership/members/member-sources.ts";
import { usesOfField } from "../../lifetime/ownership/members/member-uses.ts";
import {
  type CreatedMember,
  createdThroughout,
  isElement,
  resourceOf,
} from "../../lifetime/ownership/members/members.ts";
import { releasesOf } from "../../lifetime/ownership/members/releases.ts";
import {
  countsReferences,
  isReusedAfterDisposal,
  isUsedAfterBaseDisposal,
  restartsByDisposal,
  servesAsOwnScope,
} from "../../lifetime/ownership/survival.ts";
import type { Program } from "../../lifetime/program.ts";
import type { FieldSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import type { TypeSite } from "../site.ts";

export function isRiskyToDispose(site: TypeSite, member: FieldSymbol): boolean {
  const { program, type } = site;
  const made = createdThroughout(program, type).filter(({ fields }) => fields.includes(member));
  const isCollection = made.some(isElement);
  return (
    mayBeUsedAfterDisposal(site, member, made) ||
    countsReferences(program, type) ||
    isReusedAfterDisposal(program, type) ||
    servesAsOwnScope(program, type) ||
    restartsByDisposal(program, type) ||
    isUsedAfterBaseDisposal(program, type) ||
    mayChangeWhileDisposed(site, member) ||
    wrapsBorrowed(site, member, made) ||
    // The first of the two to be disposed closes the stream that the writer must still flush.
    siblingsOf(program, member).some((sibling) => hasTrait(sibling.type, "writer")) ||
    isReadInBackground(program, type, member) ||
    isSharedWithCopies(program, member) ||
    // Anyone may copy a record by `with`.
    type.isRecord ||
    (isCollection ? mayHoldOthersElements(program, member) : mayBeFilledByOthers(program, member))
  );
}

/** By others, if the type exposes it; by work that is still running; or by a second `Dispose` that flushes it again. */
function mayBeUsedAfterDisposal(
  { program, type }: TypeSite,
  member: FieldSymbol,
  made: readonly CreatedMember[],
): boolean {
  const parts = [member, ...made].flatMap((value) => {
    const symbol = symbolOf(value.type);
    return [value, ...(symbol?.origin === "source" ? createdThroughout(program, symbol) : [])];
  });
  if (isGivenOut(program, member) || parts.some((part) => hasTrait(part.type, "coordinatesWork"))) return true;
  if (!hasTrait(member.type, "throwsAfterDispose")) return false;
  const disposal = disposalCodeOf(program, type);
  return usesOfField(program, member).some(
    ({ graph, instruction: { target } }) =>
      disposal.has(graph.body.method) &&
      graph.calls.some(({ method, receiver }) => comesFrom(receiver, target) && !hasRole(method, "worksAfterDispose")),
  );
}

/** What a method gives, unlike a property, is likely to be taken for the caller's. */
function isGivenOut(program: Program, member: FieldSymbol): boolean {
  if (member.accessibility !== "private") return true;
  return usesOfField(program, member).some(
    ({ graph: { body, instructions }, instruction: { target } }) =>
      body.method.methodKind === "ordinary" &&
      body.method.accessibility !== "private" &&
      instructions.some((exit) => exit.kind === "return" && comesFrom(exit.value, target)),
  );
}

/**
 * An element that knows its owner may leave the collection, or dispose that owner, in the middle of the loop. A lock
 * shows that another thread may add to it.
 */
function mayChangeWhileDisposed({ program }: TypeSite, member: FieldSymbol): boolean {
  if (isDisposable(member.type)) return false;
  const locks = ({ instructions }: Graph): boolean => instructions.some(({ kind }) => kind === "lock");
  return isGivenItsOwner(program, member) || valuesPutIn(program, member).some(({ graph }) => locks(graph));
}

/** A writer over a stream that was passed in would close it, which is news unless the type closes it already. */
function wrapsBorrowed({ program }: TypeSite, member: FieldSymbol, made: readonly CreatedMember[]): boolean {
  if (membersUsedToMake(program, member).some((field) => releasesOf(program, field).methods.length > 0)) return false;
  return made.some((created) => {
    const [graph, resource] = [program.graphOf(created.method), resourceOf(program, created)];
    return graph && resource && holdsBorrowed(program, graph, resource);
  });
}
