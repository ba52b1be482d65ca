// Chains of tests that cover every value, so that nothing gets past the last one.
import type { Assumption, Block, Edge, Variable } from "../../../flow/graph.ts";
import type { ConstantValue } from "../../../semantics/symbols.ts";
import { isIntegral, symbolOf } from "../../../semantics/types.ts";

/** What a failed test says of a variable: that it is not this value, or not on this side of it. */
interface Denial {
  readonly subject: Variable;
  readonly operator: string;
  readonly value: ConstantValue;
}

/** Whether no integer takes this edge, or only a value of an enum that has no name. */
export function isPastLastValue(last: Edge): boolean {
  const subject = last.assumption && denialIn(last.assumption)?.subject;
  const type = subject && symbolOf(subject.type);
  if (!subject || !type) return false;
  if (isIntegral(type.keyword)) return leavesNoInteger(denialsAbout(subject, last));
  if (type.typeKind !== "enum" || type.attributes.some(({ name }) => name === "Flags")) return false;
  const excluded = valuesIn(denialsAbout(subject, last), "==");
  return type.members.every(
    (member) => member.kind !== "field" || !member.isStatic || excluded.some((value) => value === member.constant),
  );
}

function denialIn(assumption: Assumption): Denial | undefined {
  if (assumption.kind !== "equals") return undefined;
  const { variable, value, holds } = assumption;
  const test = variable.kind === "temporary" && typeof value === "boolean" ? variable.definition : undefined;
  if (test?.kind !== "compute") return holds ? undefined : { subject: variable, operator: "==", value };
  const [left, right] = test.operands;
  return value !== holds && left?.variable && right?.constant !== undefined
    ? { subject: left.variable, operator: test.operator, value: right.constant }
    : undefined;
}

function denialsAbout(subject: Variable, last: Edge): Denial[] {
  const denials: Denial[] = [];
  for (let edge: Edge | undefined = last; edge; ) {
    const from: Block = edge.from;
    const denial: Denial | undefined = edge.assumption && denialIn(edge.assumption);
    if (denial?.subject === subject) denials.push(denial);
    const onlyTests: boolean = from.instructions.every(({ kind, target }) => kind === "compute" && target !== subject);
    edge = onlyTests && from.incoming.length === 1 ? from.incoming[0] : undefined;
  }
  return denials;
}

function valuesIn(denials: readonly Denial[], operator: string): ConstantValue[] {
  return denials.filter((denial) => denial.operator === operator).map(({ value }) => value);
}

function leavesNoInteger(denials: readonly Denial[]): boolean {
  if (denials.length < 2) return false;
  const numbers = (operator: string): number[] =>
    valuesIn(denials, operator).filter((value) => typeof value === "number");
  const least = Math.max(...numbers("<"), ...numbers("<=").map((value) => value + 1));
  const greatest = Math.min(...numbers(">"), ...numbers(">=").map((value) => value - 1));
  const excluded = new Set(numbers("==").filter((value) => value >= least && value <= greatest));
  return excluded.size > greatest - least;
}
