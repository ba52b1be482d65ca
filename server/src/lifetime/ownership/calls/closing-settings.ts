// `XmlReader.Create(file, settings)` closes the file only if the settings say so, and few do.
import { comesFrom, type Graph, type Instruction, type Operand, sourceOf, type Variable } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { hasRole } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { defineQuery } from "../../query.ts";
import { assignedValuesOf } from "../members/member-sources.ts";
import { hasUnreadUse, usesOfField } from "../members/member-uses.ts";
import { sourcesOf } from "../sources.ts";

/** Whether all that is done with the settings is in view, and none of it turns closing on. */
export function leavesOpen(program: Program, graph: Graph, { variable }: Operand): boolean {
  const source = variable && sourceOf(variable);
  if (!source) return true;
  return source.definition?.kind === "load"
    ? holdsDefaults(program, source.definition.field)
    : isPlain(program, graph, source);
}

const holdsDefaults = defineQuery((program, field: FieldSymbol): boolean => {
  if (field.accessibility !== "private" || hasUnreadUse(program, field)) return false;
  return (
    assignedValuesOf(program, field).every(({ graph, source }) => isPlain(program, graph, source, field)) &&
    usesOfField(program, field).every(
      ({ graph, instruction: { target } }) => !target || staysOpen(graph, target, field),
    )
  );
});

/** A helper that builds the settings anew for each caller. */
const givesDefaults = defineQuery((program, helper: MethodSymbol): boolean => {
  const graph = helper.isOverridable ? undefined : program.graphOf(helper);
  if (!graph?.result) return false;
  return sourcesOf(graph, graph.result).every(
    (source) => source.definition?.kind === "call" && source.definition.creates && staysOpen(graph, source, "result"),
  );
});

function isPlain(program: Program, graph: Graph, source: Variable, home?: FieldSymbol): boolean {
  const made = source.definition;
  if (made?.kind !== "call") return false;
  return (made.creates || (!!made.method && givesDefaults(program, made.method))) && staysOpen(graph, source, home);
}

/** `home` is the one place outside the body to which the settings may go. */
function staysOpen({ instructions }: Graph, source: Variable, home: FieldSymbol | "result" | undefined): boolean {
  const isSettings = (operand: Operand): boolean => comesFrom(operand, source);
  const isHarmless = (use: Instruction): boolean => {
    if (use.kind === "copy") return use.target !== undefined && sourceOf(use.target) === source;
    if (use.kind === "return") return home === "result";
    if (use.kind === "store") return use.field === home;
    if (use.kind !== "call" || use.method?.containingType.origin !== "framework") return false;
    return !hasRole(use.method, "makesClosing") || use.arguments[0]?.value.constant === false;
  };
  return instructions.every((use) => !use.operands.some(isSettings) || isHarmless(use));
}
