// The objects that a factory gives in place of `null`. Its caller disposes them like the others, and no harm is done.
import type { FieldSymbol } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { assignedValuesOf } from "../members/member-sources.ts";
import { isSetOnlyByConstructors } from "../members/member-uses.ts";
import { disposesNothing } from "../severity/weight.ts";

/** `Stream.Null`, or a static member that only ever has an object whose `Dispose` does nothing. */
export function holdsNullObject(program: Program, field: FieldSymbol): boolean {
  if (!field.isStatic) return false;
  if (field.containingType.origin !== "source") return hasTrait(field.containingType, "hasNullObject");
  const values = isSetOnlyByConstructors(program, field) ? assignedValuesOf(program, field) : [];
  return (
    values.length > 0 &&
    values.every(({ source: { definition: made, type } }) => {
      const exactType = made?.kind === "call" && made.creates ? symbolOf(type) : undefined;
      return exactType !== undefined && disposesNothing(program, exactType);
    })
  );
}
