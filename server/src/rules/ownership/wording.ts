// How the ownership rules name objects and places.
import type { BodySite } from "../../fixes/index.ts";
import type { Instruction } from "../../flow/graph.ts";
import { methodOf } from "../../lifetime/ownership/calls/callees.ts";
import { holdersOfArgument } from "../../lifetime/ownership/calls/effects.ts";
import type { Leak } from "../../lifetime/ownership/leaks.ts";
import type { UnreleasedMember } from "../../lifetime/ownership/members/unreleased-members.ts";
import type { Resource } from "../../lifetime/ownership/resources.ts";
import { carriesDuty } from "../../lifetime/ownership/vocabulary.ts";
import type { FieldSymbol, Location, MethodSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { displayType, withoutNullable } from "../../semantics/types.ts";
import type { Span } from "../../syntax/span.ts";

export interface Note {
  readonly at: Span;
  readonly message: string;
}

/** More notes than this repeat one another. */
const MAX_NOTES = 3;

export function typeName(type: Type): string {
  const plain = withoutNullable(type);
  // A type argument that was not found would show as a question mark.
  return `'${plain.kind === "named" && hasUnknownArgument(plain) ? plain.symbol.name : displayType(plain)}'`;
}

function hasUnknownArgument(type: Type): boolean {
  if (type.kind === "array") return hasUnknownArgument(type.element);
  return type.kind === "unknown" || (type.kind === "named" && type.arguments.some(hasUnknownArgument));
}

/** "'reader'", or for an object without a name "The 'StreamReader'". */
export function subjectOf({ holder, type }: Pick<Resource, "holder" | "type">): string {
  return holder?.symbol ? `'${holder.symbol.name}'` : `The ${typeName(type)}`;
}

export function calleeName(instruction: Instruction): string {
  const method = instruction.kind === "call" || instruction.kind === "invoke" ? methodOf(instruction) : undefined;
  if (!method || method.methodKind === "lambda") return "this call";
  if (method.methodKind === "operator" || method.methodKind === "conversion") return `the ${method.methodKind}`;
  return `'${method.methodKind === "constructor" ? method.containingType.name : (method.associated ?? method).name}'`;
}

/** The path that proves a leak: what is wrapped, who only borrows it, and where it is lost. */
export function notesOn({ program, graph }: BodySite, { resource, wrapped, losses }: Leak): Note[] {
  const borrowings = resource.trace.uses.filter(
    ({ instruction, operand, link }) =>
      link.tie === "is" &&
      instruction.kind === "call" &&
      instruction.receiver !== operand &&
      !holdersOfArgument(program, graph, instruction, operand).some((holder) => carriesDuty(holder.link)) &&
      !resource.trace.releases.some((release) => release.instruction === instruction),
  );
  // What has neither a name nor a place is lost in the statement that makes it.
  const isHeld = resource.holder !== undefined || resource.trace.stores.length > 0;
  const exits = losses.flatMap(({ at }) => (at && at !== resource.creation && isHeld ? [at] : []));
  return [
    ...(wrapped
      ? [{ at: wrapped.creation, message: `It has the duty to dispose this ${typeName(wrapped.type)}.` }]
      : []),
    ...notesAt(
      borrowings.map(({ instruction }) => instruction),
      (at) => `${capitalized(calleeName(at))} does not take ownership of it.`,
    ),
    ...notesAt(exits, (at) =>
      at.kind === "return" ? "Not released when control leaves here." : "The last reference to it is lost here.",
    ),
  ];
}

export function notesAt(instructions: readonly Instruction[], messageFor: (at: Instruction) => string): Note[] {
  const distinct = new Map(instructions.map((instruction) => [instruction.start, instruction]));
  return [...distinct.values()]
    .sort((a, b) => a.start - b.start)
    .slice(0, MAX_NOTES)
    .map((at) => ({ at, message: messageFor(at) }));
}

export function nameLocationOf({ declaration }: FieldSymbol | MethodSymbol): Location | undefined {
  return declaration && { file: declaration.file, span: declaration.name };
}

/** Where a finding about a member stands. An inherited member's name is in a type that has done nothing wrong. */
export function placeOf({ field, created }: UnreleasedMember, type: TypeSymbol): Location | undefined {
  return field.containingType === type ? nameLocationOf(field) : created.creation;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
