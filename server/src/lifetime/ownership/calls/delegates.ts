// The methods that a delegate can be, where all of them are in view.
import { argumentFor, definitionOf, type Graph, type Instruction, type Invoke, sourceOf } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import type { Program } from "../../program.ts";
import { definePairQuery, defineQuery } from "../../query.ts";
import { assignedValuesOf } from "../members/member-sources.ts";
import {
  hasUnreadUse,
  isSetOnlyByConstructors,
  isVisibleOutside,
  usesOfField,
  usesOfMethod,
} from "../members/member-uses.ts";
import { invokedParameterOf } from "../sources.ts";

/** A helper with more callers than this is general enough for one of them to give it anything. */
const MAX_CALLERS = 32;

/** What the callers give a helper's parameter, or construction a member. It is empty unless all of them are known. */
export function targetsOfDelegate(program: Program, graph: Graph, invoke: Invoke): readonly MethodSymbol[] {
  const member = invokedMemberOf(invoke);
  if (member) return targetsIn(program, member);
  const ordinal = invokedParameterOf(graph, invoke);
  // In a lambda it may be a parameter of the method around it.
  const callee = invoke.callee.variable && sourceOf(invoke.callee.variable);
  if (ordinal === undefined || !callee || !graph.parameters.includes(callee)) return [];
  return callee.isCaptured || callee.isAddressTaken ? [] : targetsGivenTo(program, graph.body.method, ordinal);
}

export function invokedMemberOf({ callee }: Invoke): FieldSymbol | undefined {
  const read = definitionOf(callee.variable);
  return read?.kind === "load" && read.field.containingType.origin === "source" ? read.field : undefined;
}

const targetsGivenTo = definePairQuery((program, helper: MethodSymbol, ordinal: number): readonly MethodSymbol[] => {
  const isClosed = helper.methodKind === "ordinary" && !helper.isOverridable && !helper.isOverride;
  if (!isClosed || helper.implemented.length > 0 || isVisibleOutside(helper)) return [];
  if (helper.accessibility !== "private" && helper.containingType.internalsVisibleTo.length > 0) return [];
  const uses = usesOfMethod(program, helper);
  if (uses.length > MAX_CALLERS || hasUnreadUse(program, helper)) return [];
  return targetsOfAll(
    uses.map(({ instruction: call }) =>
      call.kind === "call" ? definitionOf(argumentFor(call, ordinal)?.value.variable) : undefined,
    ),
  );
});

const targetsIn = defineQuery((program, member: FieldSymbol): readonly MethodSymbol[] => {
  if (member.associated?.kind === "event" || !isSetOnlyByConstructors(program, member)) return [];
  const isFilledUnseen = usesOfField(program, member).some(
    ({ instruction }) => instruction.kind === "store" && instruction.isWriteBack,
  );
  if (isFilledUnseen || hasUnreadUse(program, member)) return [];
  return targetsOfAll(assignedValuesOf(program, member).map(({ source }) => source.definition));
});

function targetsOfAll(definitions: readonly (Instruction | undefined)[]): MethodSymbol[] {
  const targets = definitions.flatMap((made) =>
    made?.kind === "closure" && isReadable(made.method) ? made.method : [],
  );
  return targets.length === definitions.length ? targets : [];
}

/** A bound extension method has its parameters one place further on. */
function isReadable({ containingType, isOverridable, isExtension }: MethodSymbol): boolean {
  return containingType.origin === "source" && !isOverridable && !isExtension;
}
