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
  isInEntry,
  resourceOf,
} from "../../lifetime/ownership/members/members.ts";
import { releasesOf } from "../../lifetime/ownership/members/releases.ts";
import {
  countsReferences,
  isReusedAfterDisposal,
  isUsedAfterBaseDisposal,
  servesAsOwnScope,
} from "../../lifetime/ownership/survival.ts";
import type { Program } from "../../lifetime/program.ts";
import type { FieldSymbol } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";
import { defineTypeFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { MembersRequest } from "../requests.ts";
import type { Site, TypeSite } from "../site.ts";
import { fieldOf, indexOf } from "../structure/body-index.ts";
import { canSpellDisposal, disposalCode, needsAwaitToDispose } from "../structure/disposal.ts";
import { elementsMayBeNull, fieldMayBeNull } from "../structure/nullness.ts";
import type { MethodBody } from "../structure/statement-list.ts";
import { type CleanUp, type CleanUpPlan, planCleanUp } from "./clean-up.ts";
import { isConditional, referenceTo } from "./members.ts";

export function disposeMembersFixes(site: TypeSite, request: MembersRequest): Fix[] {
  const members = request.members.filter(
    (member) =>
      !member.isStatic && !isConditional(member) && canSpellDisposal(member.type, true) && !hasEntries(site, member),
  );
  const plan = members.length > 0 ? planCleanUp(site, disposalOf(site, members)) : undefined;
  if (!plan) return [];
  const names = members.length > 2 ? "its members" : members.map(({ name }) => `'${name}'`).join(" and ");
  const isSafe = !plan.changesApi && !members.some((member) => isRiskyToDispose(site, member));
  return [defineTypeFix(site, titleFor(plan, `dispose ${names}`), isSafe, plan.apply)];
}

/** A cast of an entry to `IDisposable` would compile, and dispose nothing. */
function hasEntries({ program, type }: TypeSite, member: FieldSymbol): boolean {
  return createdThroughout(program, type).some((made) => made.fields[0] === member && isInEntry(made));
}

function isRiskyToDispose(site: TypeSite, member: FieldSymbol): boolean {
  const { program, type } = site;
  const made = createdThroughout(program, type).filter(({ fields }) => fields.includes(member));
  const isCollection = made.some(isElement);
  return (
    mayBeUsedAfterDisposal(site, member, made) ||
    countsReferences(program, type) ||
    isReusedAfterDisposal(program, type) ||
    servesAsOwnScope(program, type) ||
    isUsedAfterBaseDisposal(program, type) ||
    mayChangeWhileDisposed(site, member) ||
    wrapsBorrowed(site, member, made) ||
    // The first of the two to be disposed closes the stream that the writer must still flush.
    siblingsOf(program, member).some((sibling) => hasTrait(sibling.type, "writer")) ||
    isReadInBackground(program, type, member) ||
    isSharedWithCopies(program, member) ||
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

/** `action` starts in lower case. */
export function titleFor({ newInterface }: CleanUpPlan, action: string): string {
  if (newInterface) return `Implement ${newInterface} and ${action}`;
  return `${action.charAt(0).toUpperCase()}${action.slice(1)} when the object is disposed`;
}

export function disposalOf(site: TypeSite, members: readonly FieldSymbol[]): CleanUp {
  return {
    near: members[0]?.declaration,
    needsAwait: members.some(({ type }) => needsAwaitToDispose(type)),
    releases: members,
    needs: members.flatMap((member) => neededToDispose(site, member)).filter(({ type }) => isDisposable(type)),
    isDoneBy: (body) => members.length === 1 && isDisposedIn(body, members),
    code(editor, at, isAsync) {
      const disposals = inDisposalOrder(site, members).map((member) => {
        const value = referenceTo(editor, member, at);
        const nullness = {
          mayBeNull: fieldMayBeNull(site, member),
          elementsMayBeNull: elementsMayBeNull(site, member),
        };
        return disposalCode(editor, { value, type: member.type, ...nullness, isAsync, at });
      });
      return editor.print.statements(...disposals);
    },
  };
}

function isDisposedIn({ site }: MethodBody, members: readonly FieldSymbol[]): boolean {
  return indexOf(site.graph.body).expressions.some((node) => {
    const call = node.kind === "conditionalAccess" ? node.access : node;
    const isDisposal = call.kind === "call" && /^Dispose(Async)?$/.test(call.method.name);
    return isDisposal && "receiver" in node && members.some((member) => member === fieldOf(node.receiver));
  });
}

/** Those that it was made from, and for a writer those whose disposal closes its stream too. */
function neededToDispose({ program }: Site, member: FieldSymbol): FieldSymbol[] {
  const closers = hasTrait(member.type, "writer") ? siblingsOf(program, member) : [];
  return [...membersUsedToMake(program, member), ...closers];
}

/** As they are declared, except that each comes before those that it needs. */
function inDisposalOrder(site: Site, members: readonly FieldSymbol[]): FieldSymbol[] {
  const ordered: FieldSymbol[] = [];
  for (const member of members) {
    const behind = neededToDispose(site, member);
    const index = ordered.findIndex((other) => behind.includes(other));
    ordered.splice(index < 0 ? ordered.length : index, 0, member);
  }
  return ordered;
}
