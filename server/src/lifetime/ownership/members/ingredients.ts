// What went into making the objects in a member, and so must still work when those are disposed.

import { comesFrom, type Graph, isThis, type Variable } from "../../../flow/graph.ts";
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isDisposable } from "../disposability.ts";
import { sourcesOf } from "../sources.ts";
import { assignedValuesOf } from "./member-sources.ts";
import { createdMembersOf, isHeldDirectly, resourceOf } from "./members.ts";

interface Ingredient {
  readonly graph: Graph;
  readonly source: Variable;
}

/** The other members that went into making this one, as a stream does into a writer. */
export function membersUsedToMake(program: Program, member: FieldSymbol): FieldSymbol[] {
  const fields = ingredientsOf(program, member).flatMap(({ graph, source }) => {
    if (source.definition?.kind === "load") return source.definition.field;
    // `_file = file; _writer = new StreamWriter(file);`
    return graph.instructions.flatMap((store) =>
      store.kind === "store" && comesFrom(store.value, source) ? store.field : [],
    );
  });
  return [...new Set(fields)].filter((field) => field !== member);
}

/** The other members that wrap the same object as this one, as a reader and a writer do one stream. */
export function siblingsOf(program: Program, member: FieldSymbol): FieldSymbol[] {
  const own = wrappedBy(program, member);
  if (own.length === 0) return [];
  const inside = membersUsedToMake(program, member);
  const others = createdMembersOf(program, member.containingType).flatMap(({ fields }) => fields);
  const isNested = (other: FieldSymbol): boolean =>
    inside.includes(other) || membersUsedToMake(program, other).includes(member);
  return [...new Set(others)].filter(
    (other) => other !== member && !isNested(other) && wrappedBy(program, other).some((inner) => own.includes(inner)),
  );
}

function wrappedBy(program: Program, member: FieldSymbol): (FieldSymbol | Variable)[] {
  if (!hasTrait(member.type, "reader") && !hasTrait(member.type, "writer")) return [];
  const sources = ingredientsOf(program, member).flatMap(({ source }) => (source.kind === "this" ? [] : source));
  return [...sources, ...membersUsedToMake(program, member)].filter(({ type }) => isDisposable(type));
}

export function isGivenItsOwner(program: Program, member: FieldSymbol): boolean {
  return makingsOf(program, member).some(
    ({ source: { definition: made } }) => made?.kind === "call" && made.arguments.some(({ value }) => isThis(value)),
  );
}

function ingredientsOf(program: Program, member: FieldSymbol): Ingredient[] {
  return makingsOf(program, member).flatMap(({ graph, source: made }) => {
    const reached = new Set([made]);
    for (const { definition } of reached) {
      if (definition?.kind !== "call" && definition?.kind !== "await") continue;
      for (const { variable } of definition.operands)
        for (const source of variable ? sourcesOf(graph, variable) : []) reached.add(source);
    }
    reached.delete(made);
    return [...reached].map((source) => ({ graph, source }));
  });
}

/** The variables that first had the member's values, or its elements. */
function makingsOf(program: Program, member: FieldSymbol): Ingredient[] {
  const elements = createdMembersOf(program, member.containingType).flatMap((created) => {
    const made = !isHeldDirectly(created) && created.fields.includes(member) ? resourceOf(program, created) : undefined;
    const graph = program.graphOf(created.method);
    return made && graph ? { graph, source: made.variable } : [];
  });
  return [...assignedValuesOf(program, member), ...elements];
}
