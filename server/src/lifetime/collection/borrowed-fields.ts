// A wrapper or a struct often keeps another object's handle in one field, and that object in another, so that the
// handle is good for as long as the wrapper lives.
import { type Graph, type Instruction, isThis, type Operand } from "../../flow/graph.ts";
import type { FieldSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { effectOf } from "../ownership/calls/effects.ts";
import { disposeMethodsOf } from "../ownership/disposability.ts";
import { methodsOf } from "../ownership/members/member-uses.ts";
import { isField } from "../ownership/vocabulary.ts";
import type { Program } from "../program.ts";
import { defineQuery, type Query } from "../query.ts";
import { isFinalizable, releasedBy } from "./finalizer-facts.ts";
import { ownedHandleAt } from "./handles.ts";
import type { Place } from "./places.ts";
import { instanceFieldsOf, isRaw, isReference } from "./raw-types.ts";
import { reachFrom } from "./reach.ts";
import { slotOfOperand } from "./slots.ts";
import { valuesIn } from "./values.ts";

type Lenders = ReadonlyMap<FieldSymbol, FieldSymbol>;

/** For each field of the type that has a borrowed handle, the field that holds the handle's owner. */
export const lendersIn: Query<TypeSymbol, Lenders> = defineQuery((program, type: TypeSymbol) => {
  if (type.origin !== "source") return new Map();
  return type.typeKind === "struct" ? lendersInStruct(program, type) : lendersInClass(program, type);
});

function lendersInStruct(program: Program, type: TypeSymbol): Lenders {
  const fields = instanceFieldsOf(type);
  const [handle, otherHandle] = fields.filter((field) => isRaw(field.type));
  const [owner, otherOwner] = fields.filter((field) => isReference(field.type));
  if (!handle || otherHandle || !owner || otherOwner) return new Map();
  const isMadeFromOwner = (graph: Graph): boolean =>
    graph.instructions.some((call) => {
      if (call.kind !== "call" || !call.creates || call.method?.containingType !== type) return false;
      const parts = valuesIn(program, graph).resultOf(call);
      return parts.some((part) => parts.some((other) => ownedHandleAt(program, part)?.owner.isWithin(other)));
    });
  const isPair =
    isFinalizable(program, owner.type) ||
    methodsOf(program, type).some((method) => program.graphsIn(method).some(isMadeFromOwner));
  return new Map(isPair ? [[handle, owner]] : []);
}

function lendersInClass(program: Program, type: TypeSymbol): Lenders {
  const lenders = new Map<FieldSymbol, FieldSymbol>();
  if (!instanceFieldsOf(type).some((field) => isFinalizable(program, field.type))) return lenders;
  for (const method of methodsOf(program, type)) {
    const graph = method.methodKind === "constructor" ? program.graphOf(method) : undefined;
    const assignments = graph ? assignmentsIn(program, graph) : [];
    for (const { field, place } of assignments) {
      const handle = isRaw(field.type) ? ownedHandleAt(program, place) : undefined;
      if (!handle || (handle.isGuess && isReleasedByDispose(program, type, field))) continue;
      const [root, member] = handle.owner.chain;
      const lender = root?.isThis
        ? member?.step
        : assignments.find((other) => handle.owner.isWithin(other.place))?.field;
      if (typeof lender === "object" && lender.kind === "field") lenders.set(field, lender);
    }
  }
  return lenders;
}

/** What a constructor puts into its fields, itself or through a setter or a base constructor. */
function assignmentsIn(program: Program, graph: Graph): { field: FieldSymbol; place: Place }[] {
  const fieldsFor = (instruction: Instruction, operand: Operand): FieldSymbol[] => {
    if (instruction.kind === "store")
      return instruction.value === operand && isThis(instruction.receiver) ? [instruction.field] : [];
    const slot =
      instruction.kind === "call" && isThis(instruction.receiver) ? slotOfOperand(instruction, operand) : undefined;
    if (instruction.kind !== "call" || typeof slot !== "number") return [];
    const { holders } = effectOf(program, graph, instruction, slot);
    return holders.flatMap(({ slot: holder, link }) =>
      holder === "receiver" ? link.path.filter(isField).slice(0, 1) : [],
    );
  };
  return graph.instructions.flatMap((instruction) =>
    instruction.operands.flatMap((operand) =>
      fieldsFor(instruction, operand).flatMap((field) =>
        valuesIn(program, graph)
          .of(instruction, operand)
          .map((place) => ({ field, place })),
      ),
    ),
  );
}

/** Then native code made it for this object, and it may well outlive the object that it was made from. */
function isReleasedByDispose(program: Program, type: TypeSymbol, field: FieldSymbol): boolean {
  return releasedBy(program, reachFrom(program, type, disposeMethodsOf(type))).has(field);
}
