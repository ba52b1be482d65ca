// Whether code that switches off another object's finalizer has taken over the duty to release its handle.

import type { Call, Graph, Instruction, Operand, Variable } from "../../flow/graph.ts";
import { comesFrom, sourceOf } from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import { symbolOf } from "../../semantics/types.ts";
import { hasRole } from "../library/table.ts";
import { isDisposable } from "../ownership/disposability.ts";
import { sourcesOf } from "../ownership/sources.ts";
import type { Program } from "../program.ts";
import { handleAt } from "./handles.ts";
import { takesOverByName } from "./native-names.ts";
import { lifeOf } from "./object-life.ts";
import type { Place } from "./places.ts";
import { isRaw, isRawOrInteger } from "./raw-types.ts";
import { passedBy, rawUseOf } from "./raw-uses.ts";
import { isCall } from "./slots.ts";
import { valuesIn } from "./values.ts";

export function takesOverHandle(program: Program, graph: Graph, object: Place, suppression: Call): boolean {
  const values = valuesIn(program, graph);

  // A wrapper that is put around someone else's handle must not release it.
  const wrapsHandle = ({ origin, type }: Place): boolean =>
    origin.kind === "instruction" &&
    symbolOf(type) === symbolOf(object.type) &&
    origin.instruction.operands.some((each) => isRaw(each.type));
  if ([...lifeOf(program, graph, object).keepers.places.keys()].some(wrapsHandle)) return true;

  const takes = (instruction: Instruction, operand: Operand, handle: Place): boolean => {
    if (instruction.kind === "return" || instruction.kind === "opaque") return true;
    if (instruction.kind === "store" || instruction.kind === "storeElement") return instruction.value === operand;
    if (!isCall(instruction)) return false;
    if (instruction.kind === "call" && (instruction.creates || hasRole(instruction.method, "freesNative"))) return true;
    if (rawUseOf(program, instruction, operand, handle)?.kind !== "native") {
      return instruction.kind === "call" && instruction.method?.containingType.origin === "source";
    }
    // After a call that also has another native object, or gives one, that object may be the new owner.
    const hasOtherObject = [...instruction.operands, instruction.target].some(
      (other) => other && other !== operand && isHandleType(other.type),
    );
    return takesOverByName(instruction) || (hasOtherObject && values.positions.precedes(instruction, suppression));
  };
  return graph.instructions.some((instruction) => {
    const isReset = instruction.kind === "store" && instruction.receiver && isRawOrInteger(instruction.field.type);
    if (isReset && instruction.receiver && values.of(instruction, instruction.receiver).includes(object)) return true;
    return instruction.operands.some((operand) =>
      passedBy(values, instruction, operand).some(
        (place) =>
          place !== object &&
          place.isWithin(object) &&
          (isRaw(place.type) || handleAt(program, place)) &&
          takes(instruction, operand, place),
      ),
    );
  });
}

/** `_socket = other._socket;` takes over the member that has the handle, and that the other's finalizer would close. */
export function takesOverPart(graph: Graph, other: Operand): boolean {
  const owner = other.variable && sourceOf(other.variable);
  const isPart = ({ definition: read }: Variable): boolean =>
    read?.kind === "load" && isDisposable(read.field.type) && comesFrom(read.receiver, owner);
  return graph.instructions.some(
    (store) => store.kind === "store" && store.value.variable && sourcesOf(graph, store.value.variable).some(isPart),
  );
}
