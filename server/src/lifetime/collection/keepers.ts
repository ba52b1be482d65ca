// Everything that keeps one object reachable: the objects that hold it, those that hold them, and the ways out of the body.
import type { Graph, Instruction } from "../../flow/graph.ts";
import type { Type } from "../../semantics/symbols.ts";
import { inheritsFrom } from "../../semantics/types.ts";
import type { Program } from "../program.ts";
import { birthOf } from "./births.ts";
import { type Escape, holdsIn } from "./holds.ts";
import type { Place } from "./places.ts";
import { isReference } from "./raw-types.ts";

export type { Escape };

export interface Keepers {
  /** Each with the instructions from which on it holds the object. The object and its ancestors always do. */
  readonly places: ReadonlyMap<Place, "always" | readonly Instruction[]>;
  /** Being returned is not among them, as the result is a variable that is live at the exit. */
  readonly escapes: readonly Escape[];
}

export function keepersOf(program: Program, graph: Graph, object: Place): Keepers {
  const holds = holdsIn(program, graph);
  const places = new Map<Place, "always" | Instruction[]>(object.chain.map((place) => [place, "always"]));
  const escapes: Escape[] = [];
  const add = (place: Place, since: Instruction): void => {
    const known = places.get(place);
    if (!known) places.set(place, [since]);
    else if (known !== "always" && !known.includes(since)) known.push(since);
  };

  for (const [keeper, since] of places) {
    const { origin, parent } = keeper;
    if (origin.kind === "static" && !parent) {
      for (const at of since === "always" ? [undefined] : since)
        escapes.push({ how: "static", member: origin.member, at });
    }
    const birth = birthOf(program, graph, keeper);
    escapes.push(...birth.escapes, ...holds.escapesOf(keeper));
    for (const { holder, at } of [...birth.holders, ...holds.holdersOf(keeper)]) {
      for (const ancestor of holder.chain) add(ancestor, at);
      // What is later taken out of the holder may be the very object that went in.
      for (const taken of partsOf(holder)) if (mayBeSame(taken.type, keeper.type)) add(taken, at);
    }
    for (const { held, at } of parent ? holds.contentsOf(parent) : []) {
      if (!held.isWithin(keeper.root) && mayBeSame(held.type, keeper.type))
        for (const each of held.chain) add(each, at);
    }
  }
  return { places, escapes };
}

function partsOf(holder: Place): Place[] {
  const parts = [...holder.children];
  for (const part of parts) parts.push(...part.children);
  return parts;
}

function mayBeSame(left: Type, right: Type): boolean {
  if (!isReference(left) || !isReference(right)) return false;
  if (left.kind !== "named" || right.kind !== "named") return left.kind === right.kind || [left, right].some(isOpen);
  return inheritsFrom(left, right.symbol.fullName) || inheritsFrom(right, left.symbol.fullName);
}

function isOpen(type: Type): boolean {
  return type.kind === "named" ? type.symbol.fullName === "System.Object" : type.kind !== "array";
}
