// What a path knows about flags and tests, so that `if (owns) x.Dispose()` is matched with `owns = true`.
import {
  type Argument,
  type Assumption,
  type Copy,
  forEachAssigned,
  type Graph,
  type Instruction,
  type Operand,
  type Store,
  type Variable,
} from "../../../flow/graph.ts";
import type { ConstantValue, FieldSymbol, MethodSymbol } from "../../../semantics/symbols.ts";
import { isNamed, withoutNullable } from "../../../semantics/types.ts";
import { getOrAdd } from "../../../syntax/collections.ts";
import { hasRole } from "../../library/table.ts";
import { defineQuery, type Query } from "../../query.ts";
import type { Flags } from "../vocabulary.ts";

/** A variable, or an expression without effects such as `options.Compress` or `count > 0`, wherever it is written. */
interface Term {
  /** The variables that it is computed from. */
  readonly roots: readonly Variable[];
  /** Whether it reads memory, which code that we do not follow may change. */
  readonly isVolatile: boolean;
  /** Set for a field of `this`. */
  readonly field: FieldSymbol | undefined;
  /** The terms that are made from this one, by what is added to it. */
  derived: Map<unknown, Term> | undefined;
  tests: number;
}

interface Fact {
  readonly value: ConstantValue;
  /** False when the term is known to differ from the value. */
  readonly holds: boolean;
}

export type Facts = ReadonlyMap<Term, Fact>;

export const NO_FACTS: Facts = new Map();

/** Conditions that matter are short. A longer one would only cost stack. */
const MAX_TERM_DEPTH = 6;

const OPPOSITES: ReadonlyMap<string, string> = new Map([
  ["<=", ">"],
  [">=", "<"],
]);

/** The facts that two paths share. It is `known` itself when that has no others. */
export function commonFacts(known: Facts, arriving: Facts): Facts {
  if (known === arriving || known.size === 0) return known;
  return without(known, (term, fact) => {
    const other = arriving.get(term);
    return other?.value !== fact.value || other.holds !== fact.holds;
  });
}

/** A loop that waits for `reader.EndOfStream` must be able to end. */
export function forgetVolatile(facts: Facts): Facts {
  return without(facts, (term) => term.isVolatile);
}

export function* fieldFlagsIn(facts: Facts): Iterable<[FieldSymbol, boolean]> {
  for (const [{ field }, { value }] of facts) if (field && typeof value === "boolean") yield [field, value];
}

export const termsOf: Query<Graph, Terms> = defineQuery((_program, graph: Graph) => new Terms(graph));

/** The terms of one body, and how its instructions change what is known about them. */
export class Terms {
  readonly #graph: Graph;
  readonly #byVariable: (Term | undefined)[] = [];
  readonly #statics = newTerm([], true);
  /** What holds once a call such as `ObjectDisposedException.ThrowIf(_isDisposed, this)` has returned. */
  #checks: Map<Instruction, Assumption> | undefined;

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const block of graph.blocks) {
      const assumption = block.edges[0]?.assumption;
      if (assumption) this.#claimOf(assumption).term.tests++;
    }
    for (const call of graph.calls) {
      const variable = call.arguments[0]?.value.variable;
      if (!variable || !isBoolean(variable) || !hasRole(call.method, "throwsIf")) continue;
      const assumption: Assumption = { kind: "equals", variable, value: true, holds: false };
      this.#checks = (this.#checks ?? new Map()).set(call, assumption);
      this.#claimOf(assumption).term.tests++;
    }
    // `kept = isWanted ? file : null` gets its value from a temporary, which each branch assigns.
    for (const copy of graph.instructions) {
      const chosen = copy.kind === "copy" ? copy.value.variable : undefined;
      if (chosen?.kind !== "temporary" || chosen.definition || !copy.target) continue;
      if (this.#byVariable[copy.target.id]?.tests) this.#termOf(chosen).tests++;
    }
  }

  onEntry(flags: Flags): Facts {
    const { parameters, thisVariable } = this.#graph;
    const facts = new Map<Term, Fact>();
    for (const [flag, value] of flags) {
      const holder = typeof flag === "number" ? parameters[flag] : thisVariable;
      if (holder)
        facts.set(typeof flag === "number" ? this.#termOf(holder) : this.#member(holder, flag), { value, holds: true });
    }
    return facts;
  }

  checkedBy(instruction: Instruction): Assumption | undefined {
    return this.#checks?.get(instruction);
  }

  knownValue(facts: Facts, { variable, constant }: Operand): ConstantValue | undefined {
    if (!variable || facts.size === 0) return constant;
    const fact = facts.get(this.#termOf(variable));
    return fact?.holds ? fact.value : undefined;
  }

  withValue(facts: Facts, variable: Variable, value: ConstantValue, holds = true): Facts {
    return new Map(facts).set(this.#termOf(variable), { value, holds });
  }

  withFieldsOfThis(facts: Facts, flags: ReadonlyMap<FieldSymbol, boolean>): Facts {
    return new Map([...facts, ...this.onEntry(flags)]);
  }

  /** Returns nothing when the facts rule the assumption out. */
  assume(facts: Facts, assumption: Assumption): Facts | undefined {
    const { term, value, holds } = this.#claimOf(assumption);
    const known = facts.get(term);
    if (known?.holds) return (known.value === value) === holds ? facts : undefined;
    if (known?.value === value) return holds ? undefined : facts;
    // A flag may be passed on or copied. Anything else is worth remembering only if it is tested again.
    const { kind, variable } = assumption;
    if (term.tests < 2 && !(kind === "equals" && variable.symbol && isBoolean(variable))) return facts;
    const isOpposite = !holds && typeof value === "boolean" && isNamed(variable.type, "System.Boolean");
    return new Map(facts).set(term, isOpposite ? { value: !value, holds: true } : { value, holds });
  }

  after(facts: Facts, instruction: Instruction): Facts {
    const result = facts.size > 0 ? this.#withoutAssigned(facts, instruction) : facts;
    if (instruction.kind !== "copy" && instruction.kind !== "store") return result;
    if (facts.size === 0 && instruction.value.constant === undefined) return result;
    const term = this.flagSetBy(instruction);
    return term ? this.#assigned(result, term, this.#factOf(facts, instruction.value)) : result;
  }

  /** Whether `after` can give other facts than it was given. */
  mayChangeAt(instruction: Instruction): boolean {
    if (instruction.kind === "copy" || instruction.kind === "store") return true;
    if (instruction.target && this.#byVariable[instruction.target.id]) return true;
    if (instruction.kind === "opaque") return instruction.outputs.length > 0;
    return (instruction.kind === "call" || instruction.kind === "invoke") && instruction.arguments.some(isOutput);
  }

  /** What it assigns, if the value of that is worth knowing. */
  flagSetBy(assignment: Copy | Store): Term | undefined {
    if (assignment.kind === "store") {
      const term = this.#member(assignment.receiver?.variable, assignment.field);
      return term.tests > 0 || (term.field !== undefined && isBoolean(assignment.field)) ? term : undefined;
    }
    const { target } = assignment;
    if (!target || target.isCaptured) return undefined;
    return isBoolean(target) || (this.#byVariable[target.id]?.tests ?? 0) > 0 ? this.#termOf(target) : undefined;
  }

  #withoutAssigned(facts: Facts, instruction: Instruction): Facts {
    let result = facts;
    forEachAssigned(instruction, (variable) => {
      // Most variables are in no term at all.
      if (this.#byVariable[variable.id]) result = without(result, (term) => term.roots.includes(variable));
    });
    return result;
  }

  #factOf(facts: Facts, { variable, constant }: Operand): Fact | undefined {
    if (variable) return facts.size === 0 ? undefined : facts.get(this.#termOf(variable));
    return constant === undefined ? undefined : { value: constant, holds: true };
  }

  #assigned(facts: Facts, term: Term, fact: Fact | undefined): Facts {
    if (fact) return new Map(facts).set(term, fact);
    return facts.has(term) ? without(facts, (other) => other === term) : facts;
  }

  #termOf(variable: Variable, depth = 0): Term {
    let term = this.#byVariable[variable.id];
    if (!term) {
      const definition = variable.kind === "temporary" && depth < MAX_TERM_DEPTH ? variable.definition : undefined;
      // A lambda can change a captured variable at any time.
      term = (definition && this.#computedBy(definition, depth + 1)) ?? newTerm([variable], variable.isCaptured);
      this.#byVariable[variable.id] = term;
    }
    return term;
  }

  /** An assumption as a fact, spelled alike wherever the same thing is tested: `count <= 0` denies `count > 0`. */
  #claimOf(assumption: Assumption): Fact & { readonly term: Term } {
    const { variable, holds } = assumption;
    if (assumption.kind !== "equals") {
      const other = assumption.kind === "sameAs" ? this.#termOf(assumption.other) : undefined;
      const type = assumption.kind === "hasType" ? assumption.type : undefined;
      const key = type?.kind === "named" && type.arguments.length === 0 ? type.symbol : type;
      return { term: joined(this.#termOf(variable), other, key), value: true, holds };
    }
    const { value } = assumption;
    const made = variable.kind === "temporary" ? variable.definition : undefined;
    const equality = made && typeof value === "boolean" ? equalityIn(made) : undefined;
    if (equality) {
      const isTrue = holds === value;
      return { term: this.#termOf(equality.subject), value: equality.value, holds: isTrue === equality.holds };
    }
    const opposite = made?.kind === "compute" && OPPOSITES.get(made.operator);
    return opposite
      ? { term: this.#combined(opposite, made.operands, 1), value, holds: !holds }
      : { term: this.#termOf(variable), value, holds };
  }

  #computedBy(definition: Instruction, depth: number): Term | undefined {
    if (definition.kind === "load") return this.#member(definition.receiver?.variable, definition.field, depth);
    if (definition.kind === "call") {
      const { method, receiver, operands } = definition;
      if (method && hasRole(method, "isPureTest")) return this.#combined(method, operands, depth);
      return method?.methodKind === "getter" && definition.arguments.length === 0
        ? this.#member(receiver?.variable, method, depth)
        : undefined;
    }
    return definition.kind === "compute" ? this.#combined(definition.operator, definition.operands, depth) : undefined;
  }

  #combined(operator: string | MethodSymbol, operands: readonly Operand[], depth: number): Term {
    let term = derive(this.#statics, operator, () => newTerm([], false));
    for (const { variable, constant } of operands)
      term = joined(term, variable && this.#termOf(variable, depth), constant);
    return term;
  }

  #member(receiver: Variable | undefined, member: FieldSymbol | object, depth = 0): Term {
    const owner = receiver ? this.#termOf(receiver, depth) : this.#statics;
    const field = receiver?.kind === "this" && "isReadonly" in member ? member : undefined;
    return derive(owner, member, () => newTerm(owner.roots, true, field));
  }
}

/** What a true result says: `limit.HasValue` is `limit != null`, and `list.Count > 0` is `list.Count != 0`. */
function equalityIn(test: Instruction): (Fact & { readonly subject: Variable }) | undefined {
  const subject = test.operands[0]?.variable;
  if (subject && test.kind === "call" && hasRole(test.method, "testsForValue"))
    return { subject, value: null, holds: false };
  if (test.kind !== "compute" || test.operands[1]?.constant !== 0) return undefined;
  const isCount = subject?.definition?.kind === "call" && hasRole(subject.definition.method, "countsElements");
  const isEmptiness = test.operator === ">" || test.operator === "<=";
  return isCount && isEmptiness ? { subject, value: 0, holds: test.operator === "<=" } : undefined;
}

function newTerm(roots: readonly Variable[], isVolatile: boolean, field?: FieldSymbol): Term {
  return { roots, isVolatile, field, derived: undefined, tests: 0 };
}

/** The term that is made from `head` and another term, or else a constant. */
function joined(head: Term, part: Term | undefined, constant: unknown): Term {
  return derive(head, part ?? constant, () =>
    newTerm([...head.roots, ...(part?.roots ?? [])], head.isVolatile || part?.isVolatile === true),
  );
}

function derive(term: Term, addition: unknown, make: () => Term): Term {
  term.derived ??= new Map();
  return getOrAdd(term.derived, addition, make);
}

function isOutput({ output }: Argument): boolean {
  return output !== undefined;
}

function isBoolean({ type }: Variable | FieldSymbol): boolean {
  return isNamed(withoutNullable(type), "System.Boolean");
}

function without(facts: Facts, isDropped: (term: Term, fact: Fact) => boolean): Facts {
  if (facts.size === 0) return facts;
  let kept: Map<Term, Fact> | undefined;
  for (const [term, fact] of facts) {
    if (!isDropped(term, fact)) continue;
    kept ??= new Map(facts);
    kept.delete(term);
  }
  return kept ?? facts;
}
