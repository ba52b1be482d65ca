// Code often makes an object under one condition and releases it under another that says the same in other words:
// `count > 0` and `count == 0`, or `name.StartsWith("a")` twice. We cannot prove such things, so we take them on trust.

import {
  type Call,
  type Graph,
  type Instruction,
  isThis,
  type Operand,
  sourceOf,
  type Variable,
} from "../../flow/graph.ts";
import { blockOf, guardOf, guardsOf, isInLoop, testOf } from "../../flow/structure.ts";
import { isNamed, isValueType } from "../../semantics/types.ts";
import type { Resource } from "./resources.ts";
import { sourcesOf } from "./sources.ts";

/** Whether the object is released or stored under a test of something that also decided whether it was made. */
export function isSettledUnderRelatedTest(
  graph: Graph,
  { creation, variable, trace, isConditional }: Resource,
): boolean {
  const settlements = [...trace.releases, ...trace.stores].map(({ instruction }) => instruction);
  if (settlements.length === 0) return false;
  const conditions = guardsOf(graph, creation);
  // `Open(out var error)` gives either an object or an error.
  const outputs = creation.arguments.flatMap(({ output }) => (output && output !== variable ? output : []));
  if (conditions.length === 0 && outputs.length === 0) return false;
  const deciding = subjectsOf(graph, conditions);

  return settlements.some((settlement) => {
    const tests = outsideTestsOf(graph, settlement, { creation, trace });
    const tested = [...subjectsOf(graph, tests)];
    if (!isConditional && outputs.some((output) => tested.includes(output))) return true;
    return tested.some((subject) => deciding.has(subject)) && isReachedWithout(graph, settlement, creation);
  });
}

/** `if (isOpen && count > 0) _kept = file;`, then `if (!isOpen || count <= 0) file.Dispose();`, leaves no path out. */
export function isKeptOrReleasedByRelatedTests(graph: Graph, { creation, trace }: Resource): boolean {
  const testsFor = (settlements: readonly { instruction: Instruction }[]): Instruction[] =>
    settlements.flatMap(({ instruction }) => outsideTestsOf(graph, instruction, { creation, trace }));
  const kept = [...trace.stores, ...trace.releases.filter(({ fate }) => fate === "handedOn")];
  if (kept.length === 0) return false;
  const [keeping, releasing] = [testsFor(kept), testsFor(trace.releases.filter(({ fate }) => fate === "disposed"))];
  const subjects = subjectsOf(
    graph,
    releasing.filter((test) => !keeping.includes(test)),
  );
  // A single test is followed exactly, if it resolves. What is known of several is lost where their branches meet.
  const isInexact =
    new Set(keeping).size > 1 || keeping.some(({ operands }) => operands.some(({ type }) => type.kind !== "named"));
  return isInexact && [...subjectsOf(graph, keeping)].some((subject) => subjects.has(subject));
}

/** Whether the object is released under a test of a local that marks its making: `stage = 2;`, then `stage > 1`. */
export function isReleasedByMarker(graph: Graph, { creation, trace }: Resource): boolean {
  const isObject = (variable: Variable): boolean => trace.locals.some((local) => local.variable === variable);
  return trace.releases.some(({ instruction: release }) => {
    const tests = guardsOf(graph, release).filter((test) => test.start >= creation.end);
    const tested = subjectsOf(graph, tests);
    return graph.instructions.some((step) => {
      const { target } = step;
      if (target?.kind !== "local" || !tested.has(target) || isObject(target)) return false;
      if (!tests.some((test) => test.start >= step.end)) return false;
      if (advancesStage(step)) return alwaysFollows(graph, step, creation);
      return fillsCompanion(graph, step, creation) && isReachedWithout(graph, release, creation);
    });
  });
}

/** `input = _given;` on one branch, and a file on another, lets a test of `_given` say which of them to dispose. */
export function isReleasedUnlessLent(graph: Graph, { creation, trace, holder }: Resource): boolean {
  if (!holder || holder.definition) return false;
  const loans = sourcesOf(graph, holder).flatMap((source): object | [] => {
    if (source.definition?.kind === "load") return source.definition.field;
    return source.kind === "parameter" && source !== holder ? source : [];
  });
  if (loans.length === 0) return false;
  return trace.releases.some(({ instruction, fate }) => {
    if (fate !== "disposed") return false;
    const tested = subjectsOf(graph, outsideTestsOf(graph, instruction, { creation, trace }));
    return loans.some((loan) => tested.has(loan));
  });
}

/** `if (index < last) pool.Add(block);` settles the object of every round but the last, which is seen to after the loop. */
export function isSettledByRound(graph: Graph, { creation, trace }: Resource): boolean {
  if (!graph.hasLoops || !isInLoop(graph, creation)) return false;
  const settlements = [...trace.releases, ...trace.stores].map(({ instruction }) => instruction);
  const isLastSettled =
    settlements.some((each) => !isInLoop(graph, each)) ||
    trace.exits.some(({ holdings }) => holdings.some(({ variable }) => variable === graph.result));
  const dependsOnRound = (settlement: Instruction): boolean => {
    const fork = isInLoop(graph, settlement) ? blockOf(graph, settlement)?.incoming[0]?.from : undefined;
    const test = fork && testOf(fork);
    const tested = subjectsOf(graph, test && test.start >= creation.end ? [test] : []);
    return graph.instructions.some(
      (step) => step.target && tested.has(step.target) && advancesStage(step) && isInLoop(graph, step),
    );
  };
  return isLastSettled && settlements.some(dependsOnRound);
}

/** The tests after its making that decide whether the object is settled here, other than those of the object itself. */
function outsideTestsOf(
  graph: Graph,
  settlement: Instruction,
  { creation, trace }: Pick<Resource, "creation" | "trace">,
): Instruction[] {
  return guardsOf(graph, settlement).filter(
    (test) => test.start >= creation.end && !trace.uses.some(({ instruction }) => instruction === test),
  );
}

/** `buffer = Rent(size); pin = GCHandle.Alloc(buffer);` lets `buffer != null` say whether there is a pin. */
function fillsCompanion(graph: Graph, step: Instruction, creation: Instruction): boolean {
  if (step.kind !== "copy" || step.node.kind !== "assignment" || !step.value.variable) return false;
  const [first, second] = step.start < creation.start ? [step, creation] : [creation, step];
  return !isNamed(step.value.type, "System.Boolean") && blockOf(graph, first) === blockOf(graph, second);
}

/** A flag is left out, as its value is followed exactly. */
function advancesStage(step: Instruction): boolean {
  const { target } = step;
  if (step.kind !== "copy") return false;
  const { constant, variable } = step.value;
  if (typeof constant === "number") return step.node.kind === "assignment";
  const sum = variable?.definition;
  return sum?.kind === "compute" && sum.operands.every((each) => !each.variable || sourceOf(each.variable) === target);
}

/** Whether `later` runs exactly once after each run of `earlier`, unless something throws. */
function alwaysFollows(graph: Graph, later: Instruction, earlier: Instruction): boolean {
  if (later.start < earlier.end || isInLoop(graph, later, earlier)) return false;
  return guardsOf(graph, later).every((test) => test.start < earlier.start);
}

/** The variables and members whose values the tests depend on. Two members of one object count as unrelated. */
function subjectsOf(graph: Graph, tests: readonly Instruction[]): Set<object> {
  const subjects = new Set<object>();
  const pending = new Set<Variable>();
  const add = (operands: readonly Operand[]): void => {
    for (const operand of operands) if (operand.variable && !isThis(operand)) pending.add(operand.variable);
  };
  for (const test of tests) add(test.operands);
  for (const variable of pending) {
    const { definition } = variable;
    if (variable.symbol) subjects.add(variable);
    if (!definition) {
      const assigns = ({ target }: Instruction): boolean => target === variable;
      // `owns = given is null` still speaks of `given` where some path resets it.
      if (variable.kind === "local") add(graph.instructions.find(assigns)?.operands ?? []);
      // `a && b` is a temporary that branches assign.
      for (const assignment of variable.symbol ? [] : graph.instructions.filter(assigns)) {
        add(assignment.operands);
        const guard = guardOf(graph, assignment);
        if (guard) pending.add(guard);
      }
    } else if (definition.kind === "load") {
      subjects.add(definition.field);
    } else if (definition.kind === "call" && definition.method && isMemberRead(definition)) {
      subjects.add(definition.method);
    } else if (definition.kind !== "loadElement") {
      add(definition.operands);
    }
  }
  return subjects;
}

/** A getter of a struct, such as `HasValue`, tells something about the value as a whole. */
function isMemberRead({ method, receiver, arguments: given }: Call): boolean {
  if (given.length > 0) return false;
  return !receiver || isThis(receiver) || (method?.methodKind === "getter" && !isValueType(receiver.type));
}

function isReachedWithout(graph: Graph, target: Instruction, avoided: Instruction): boolean {
  const reached = new Set([graph.entry]);
  const barrier = blockOf(graph, avoided);
  for (const block of reached) {
    if (block === barrier) continue;
    if (block.instructions.includes(target)) return true;
    for (const { to } of block.edges) reached.add(to);
  }
  return false;
}
