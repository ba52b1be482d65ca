// The fields that one `new` leaves false or null for good, or raises. A `Dispose` that tests them may have nothing to
// do, as with `new Payload(bytes, isPooled: false)` or `new View(handle, isBorrowed: true)`.

import type { Variable } from "../../../flow/graph.ts";
import { argumentFor, type Call, type Graph, isThis } from "../../../flow/graph.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import type { ConstantValue, FieldSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { isNamed, isValueType } from "../../../semantics/types.ts";
import {
  constantIn,
  type Entry,
  entryOf,
  handleTestedBy,
  reachedInstructions,
  reachFrom,
} from "../../collection/reach.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { disposalCodeOf } from "../disposal-code.ts";
import { isSetOnlyByConstructors, usesOfField } from "../members/member-uses.ts";
import { accessPathOf } from "../tracking/holders.ts";
import { isField } from "../vocabulary.ts";

export function blankFieldsOf(
  program: Program,
  graph: Graph,
  creation: Call,
  type: TypeSymbol,
): Map<FieldSymbol, ConstantValue> {
  const guards = creation.creates ? testedFieldsOf(program, type) : [];
  if (guards.length === 0) return new Map();
  const entry = withNullArguments(creation);
  const [filled, raised, lowered] = [new Set<FieldSymbol>(), new Set<FieldSymbol>(), new Set<FieldSymbol>()];
  for (const step of graph.instructions) {
    if (step.kind === "store" && !isThis(step.receiver) && !isBlank(step.value.constant)) filled.add(step.field);
  }
  // A constructor that could not be resolved may be the one that fills nothing.
  for (const reached of entry ? reachFrom(program, type, [entry]) : []) {
    if (!reached.isOnThis) continue;
    const body = program.graphOf(reached.method);
    if (!body && reached.method.declaration) return new Map();
    for (const step of reachedInstructions(program, reached)) {
      if (step.kind !== "store") continue;
      const value = constantIn(reached, step.value);
      if (!isBlank(value)) filled.add(step.field);
      if (value !== true) lowered.add(step.field);
      else if (body && isOnEveryPath(body, step)) raised.add(step.field);
    }
  }
  const known = new Map<FieldSymbol, ConstantValue>();
  for (const field of guards) {
    if (!filled.has(field)) known.set(field, isFlag(field) ? false : null);
    else if (raised.has(field) && !lowered.has(field) && field.isReadonly) known.set(field, true);
  }
  return known;
}

function withNullArguments(creation: Call): Entry | undefined {
  const entry = entryOf(creation);
  if (!entry) return undefined;
  const flags = new Map(entry.flags);
  for (const parameter of entry.method.parameters) {
    const argument = argumentFor(creation, parameter.ordinal);
    if ((argument ? argument.value.constant : parameter.defaultValue) === null) flags.set(parameter, null);
  }
  return { method: entry.method, flags };
}

/**
 * The fields that disposal tests, and that only the body of a constructor can fill. A struct that starts blank is a
 * buffer that may grow or a slot for a result, and most of those stay blank, whatever could fill them.
 */
const testedFieldsOf = defineQuery((program, type: TypeSymbol): FieldSymbol[] => {
  const tested = [...disposalCodeOf(program, type)]
    .flatMap((method) => program.graphOf(method)?.blocks ?? [])
    .flatMap(({ edges }) => blankableFieldBehind(edges[0]?.assumption?.variable) ?? []);
  return [...new Set(tested)].filter(
    (field) =>
      field.containingType.compilation === type.compilation &&
      (type.typeKind === "struct" || isFilledOnlyAtBirth(program, field)),
  );
});

/** The field of `this` that a test reads, if it starts as false, as `null` or as a handle to nothing. */
function blankableFieldBehind(tested: Variable | undefined): FieldSymbol | undefined {
  const handle = tested?.definition && handleTestedBy(tested.definition);
  const { root, path } = accessPathOf(handle ? handle.variable : tested);
  const [field, ...rest] = path;
  if (root.kind !== "this" || !isField(field) || rest.length > 0) return undefined;
  return handle || isFlag(field) || !isValueType(field.type) ? field : undefined;
}

function isFilledOnlyAtBirth(program: Program, field: FieldSymbol): boolean {
  return (
    isSetOnlyByConstructors(program, field) &&
    usesOfField(program, field).every(
      ({ graph, instruction }) =>
        instruction.kind === "load" ||
        isBlank(instruction.value.constant) ||
        (graph.body.method.methodKind === "constructor" && isThis(instruction.receiver)),
    )
  );
}

function isFlag({ type }: FieldSymbol): boolean {
  return isNamed(type, "System.Boolean");
}

function isBlank(value: ConstantValue | undefined): boolean {
  return value === false || value === null;
}
