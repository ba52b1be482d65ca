// What the rules of this family share in wording a finding and in asking for `GC.KeepAlive`.

import { type BodySite, type Fix, keepAliveFixes, type Owner } from "../../fixes/index.ts";
import type { Graph, Instruction } from "../../flow/graph.ts";
import type { Handle } from "../../lifetime/collection/handles.ts";
import { type HandleUse, type Hazard, handleUsesIn } from "../../lifetime/collection/hazards.ts";
import { variableFor } from "../../lifetime/collection/names.ts";
import { nativeNameOf } from "../../lifetime/collection/native-names.ts";
import type { Place } from "../../lifetime/collection/places.ts";
import type { Program } from "../../lifetime/program.ts";
import type { Location } from "../../semantics/symbols.ts";
import { symbolOf } from "../../semantics/types.ts";

import type { Span } from "../../syntax/span.ts";

export interface Body {
  readonly program: Program;
  readonly graph: Graph;
}

type Related = { readonly at: Span | Location; readonly message: string };

/**
 * What to keep alive at an instruction for the sake of an object: its outermost holder that has a name, or else the
 * expression that gave it. A parameter that has been assigned since has neither.
 */
export function ownerToKeep({ program, graph }: Body, object: Place, at: Instruction): Owner | undefined {
  for (const place of object.chain) {
    const variable = variableFor(program, graph, place, at);
    if (variable) return variable.symbol ?? "this";
  }
  const { origin } = object;
  return origin.kind === "instruction" ? origin.instruction : undefined;
}

/** The uses of the handles of an object and of its members. */
export function dependentUses({ program, graph }: Body, object: Place): HandleUse[] {
  return handleUsesIn(program, graph).filter(({ handle, use }) => use !== "outlives" && handle.owner.isWithin(object));
}

export function instructionsOf(uses: readonly HandleUse[]): Instruction[] {
  return [...new Set(uses.map(({ instruction }) => instruction))];
}

/** In quotes, unless the handle comes from a method or a conversion, whose name would not read as a thing. */
export function handleName({ member }: Handle): string {
  return member.kind === "field" || member.associated ? `'${(member.associated ?? member).name}'` : "the raw handle";
}

export function finalizerVerb({ release }: Handle): string {
  return release?.how === "wiped" ? "wipe" : "release";
}

export function releaseSite(handle: Handle): Related[] {
  const { release } = handle;
  return release
    ? [{ at: release.at, message: `The finalizer ${finalizerVerb(handle)}s ${handleName(handle)} here.` }]
    : [];
}

/** The name of what a call instruction calls, in quotes. */
export function calleeName(instruction: Instruction, otherwise = "the code"): string {
  if (instruction.kind === "call" && instruction.method) {
    const { method } = instruction;
    return `'${method.methodKind === "constructor" ? method.containingType.name : (method.associated ?? method).name}'`;
  }
  const name = instruction.kind === "invoke" ? nativeNameOf(instruction) : undefined;
  return name ? `'${name}'` : otherwise;
}

/** `replaces` is a call that was meant to do the job. */
export function fixFor(site: BodySite, { uses }: Hazard, replaces?: Span): Fix[] {
  // A `ref struct` cannot be boxed, and the field in which it has the owner may be out of reach.
  if (uses.some(({ handle }) => symbolOf(handle.owner.root.type)?.isRefLike)) return [];
  const owners = new Set(uses.map(({ handle, instruction }) => ownerToKeep(site, handle.owner, instruction)));
  return keepAliveFixes(site, { owners: [...owners], uses: instructionsOf(uses), ...(replaces && { replaces }) });
}
