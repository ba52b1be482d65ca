import { hasTrait } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { membersUsedToMake, siblingsOf } from "../../lifetime/ownership/members/ingredients.ts";
import { createdThroughout, isInEntry } from "../../lifetime/ownership/members/members.ts";
import type { FieldSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { defineTypeFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { MembersRequest } from "../requests.ts";
import type { Site, TypeSite } from "../site.ts";
import { fieldOf, indexOf } from "../structure/body-index.ts";
import { canSpellDisposal, disposalCode, needsAwaitToDispose } from "../structure/disposal.ts";
import { elementsMayBeNull, fieldMayBeNull } from "../structure/nullness.ts";
import type { MethodBody } from "../structure/statement-list.ts";
import { type CleanUp, type CleanUpPlan, planCleanUp } from "./clean-up.ts";
import { isRiskyToDispose } from "./member-risks.ts";
import { isConditional, referenceTo } from "./members.ts";

export function disposeMembersFixes(site: TypeSite, request: MembersRequest): Fix[] {
  const members = request.members.filter(
    (member) =>
      !member.isStatic &&
      canName(site.type, member) &&
      !isConditional(member) &&
      canSpellDisposal(member.type, true) &&
      !hasEntries(site, member),
  );
  const plan = members.length > 0 ? planCleanUp(site, disposalOf(site, members)) : undefined;
  if (!plan) return [];
  // A sequence that is async-disposable too has two `ConfigureAwait` extensions, and every call of it is ambiguous.
  if (plan.newInterface === "IAsyncDisposable" && hasTrait(site.type, "asyncSequence")) return [];
  const names = members.length > 2 ? "its members" : members.map(({ name }) => `'${name}'`).join(" and ");
  const isSafe = !plan.changesApi && !members.some((member) => isRiskyToDispose(site, member));
  return [defineTypeFix(site, titleFor(plan, `dispose ${names}`), isSafe, plan.apply)];
}

/** A type may fill a private member of its base through a method, and an explicit implementation has no name of its own. */
function canName(type: TypeSymbol, field: FieldSymbol): boolean {
  const property = field.associated?.kind === "property" ? field.associated : undefined;
  if (property?.explicitInterface) return false;
  return field.containingType === type || (property?.getter ?? field).accessibility !== "private";
}

/** A cast of an entry to `IDisposable` would compile, and dispose nothing. */
function hasEntries({ program, type }: TypeSite, member: FieldSymbol): boolean {
  return createdThroughout(program, type).some((made) => made.fields[0] === member && isInEntry(made));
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
