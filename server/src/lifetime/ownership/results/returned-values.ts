// Who owns what a body in source gives, read from each value that it can return.

import {
  type Call,
  comesFrom,
  creationBehind,
  type Graph,
  type Instruction,
  isThis,
  type Load,
  type Operand,
  type Variable,
} from "../../../flow/graph.ts";
import { isOnEveryPath } from "../../../flow/structure.ts";
import type { MethodSymbol } from "../../../semantics/symbols.ts";
import type { ResultRow } from "../../library/row.ts";
import { hasRole, rowOf } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { definePairQuery, type Recursion } from "../../query.ts";
import { type Resource, resourcesIn } from "../resources.ts";
import { sourcesOf } from "../sources.ts";
import { usageOf } from "../tracking/holders.ts";
import type { Holding } from "../tracking/state.ts";
import { keepsDuty } from "../tracking/state.ts";
import type { Link } from "../vocabulary.ts";
import { carriesDuty, isField, samePath } from "../vocabulary.ts";
import { holdsNullObject } from "./null-objects.ts";
import {
  awaited,
  combine,
  NOTHING,
  NULL_OBJECT,
  type Output,
  type Product,
  type Provenance,
  REGISTERED,
  SHARED,
  TAKEN,
  UNKNOWN,
} from "./provenance.ts";
import { outputOf, provenanceOf } from "./results.ts";
import { isRoster } from "./rosters.ts";

const LOOKED_UP: Provenance = { ...UNKNOWN, isEverShared: true };

const RECURSION: Recursion<Provenance> = {
  initial: NOTHING,
  unknown: UNKNOWN,
  equals: (left, right) =>
    left.kind === right.kind &&
    !left.isAlwaysNew === !right.isAlwaysNew &&
    !left.isEverShared === !right.isEverShared &&
    !left.isNullObject === !right.isNullObject &&
    !left.isTaken === !right.isTaken &&
    left.products.length === right.products.length &&
    left.products.every((product) =>
      right.products.some((other) => samePath(other.path, product.path) && other.weight === product.weight),
    ),
};

/** What a body in source gives. It is fresh only if every value that it can give is. */
export const provenanceInBody: (program: Program, method: MethodSymbol, output: Output) => Provenance = definePairQuery(
  (program, method: MethodSymbol, output: Output): Provenance => {
    const graph = program.graphOf(method);
    const variable = output === "result" ? graph?.result : graph?.parameters[output];
    if (!graph || !variable || graph.body.isIterator) return UNKNOWN;
    // A `ref` parameter that is only ever assigned is an `out` in all but name.
    const isAssignedOnly =
      graph.blocks.every(({ edges }) => edges.length < 2) && !usageOf(program, graph).lastReadOf(variable);
    const sources = sourcesOf(graph, variable).filter(
      (source) => source !== variable || !isAssignedOnly || variable.isAddressTaken,
    );
    const each = sources.map((source) => provenanceOfSource(program, graph, source, variable));
    const combined = combine(each);
    const products = combined.products.filter((product) =>
      sources.every((source, index) => agreesOnItem(source, each[index] ?? UNKNOWN, product)),
    );
    return { ...combined, products: method.isAsync && output === "result" ? products.map(awaited) : products };
  },
  RECURSION,
);

/** An item of a tuple is new only if every tuple that the body gives has a new object there, or none. */
function agreesOnItem({ definition: made }: Variable, { products }: Provenance, { path }: Product): boolean {
  const position = path.find((step) => typeof step === "number");
  if (position === undefined || products.some((own) => samePath(own.path, path))) return true;
  return made?.kind === "aggregate" ? !made.items[position]?.variable : products.length === 0;
}

/** What `source` contributes to `given`, the variable that the caller receives. */
export function provenanceOfSource(program: Program, graph: Graph, source: Variable, given: Variable): Provenance {
  const carried = resourcesIn(program, graph).filter(
    ({ variable, trace }) =>
      variable === source || trace.uses.some(({ operand, link }) => operand.variable === source && carriesDuty(link)),
  );
  if (carried.length > 0) {
    const each = carried.map((resource) => provenanceOfResource(program, graph, resource, given));
    // A new wrapper is its receiver's to dispose, whatever unknown code helped to prepare what it wraps.
    const wrapper = each.find((own, index) => carried[index]?.variable === source && own.products.length > 0);
    // `if (_client == null) _client = new Client(); return _client;` gives a new object only the first time.
    const mayBeOld = !carried.some(({ creation }) => isOnEveryPath(graph, creation));
    const known = wrapper ? each.filter(({ kind }) => kind !== "unknown") : each;
    if (mayBeOld && source !== given && mayCarryAnother(graph, source, carried))
      return combine([...known, provenanceOfElement(graph, source) ?? UNKNOWN]);
    if (mayReadAnother(graph, source, carried)) return combine([...known, UNKNOWN]);
    const isCached = mayBeOld && source.definition?.kind === "load" && known.some(({ kind }) => kind === "shared");
    return combine(isCached ? [...known, SHARED] : known);
  }
  const made = source.definition;
  if (isPartOfNewObject(source)) return UNKNOWN;
  if (made?.kind === "load") {
    if (mayBeDetached(graph, made)) return UNKNOWN;
    return holdsNullObject(program, made.field) ? NULL_OBJECT : SHARED;
  }
  const element = provenanceOfElement(graph, source);
  if (element) return element;
  if (made?.kind !== "call" && made?.kind !== "invoke") return UNKNOWN;
  const provenance = provenanceOf(program, graph, made, outputOf(made, source));
  return provenance.products.length === 0 ? provenance : UNKNOWN;
}

/** `return new Builder().Product;` is kept by nothing that lasts. */
function isPartOfNewObject({ definition: read }: Variable): boolean {
  const isRead = read?.kind === "load" || (read?.kind === "call" && read.method?.methodKind === "getter");
  return isRead && creationBehind(read.receiver?.variable) !== undefined;
}

/** `var result = _result; _result = null; return result;` keeps it no longer. */
function mayBeDetached({ instructions }: Graph, { field, end }: Load): boolean {
  return instructions.some(
    (store) => store.kind === "store" && store.field === field && !store.value.variable && store.start >= end,
  );
}

/** `return options.Client;` gives whichever of the values that the body stores there came last. */
function mayReadAnother(
  { instructions }: Graph,
  { definition: read }: Variable,
  carried: readonly Resource[],
): boolean {
  const isCarried = (value: Operand): boolean =>
    carried.some(({ trace }) => trace.uses.some(({ operand }) => operand === value));
  return (
    read?.kind === "load" &&
    !isThis(read.receiver) &&
    read.receiver !== undefined &&
    instructions.some(
      (store) =>
        store.kind === "store" && store.field === read.field && store.value.variable && !isCarried(store.value),
    )
  );
}

/** `path ??= new Path(); return path;` may give the argument back, and the same after `TryGetValue(key, out path)` an entry. */
function mayCarryAnother(graph: Graph, source: Variable, carried: readonly Resource[]): boolean {
  const isCarrier = (item: Variable): boolean =>
    carried.some(({ trace }) => trace.uses.some(({ operand }) => operand.variable === item));
  const items = source.definition?.kind === "aggregate" ? source.definition.operands : undefined;
  const carriers = items
    ? items.flatMap(({ variable }) => (variable && isCarrier(variable) ? variable : []))
    : [source];
  const fills = (step: Instruction, variable: Variable): boolean =>
    step.kind === "call" || step.kind === "invoke"
      ? step.arguments.some(({ output, refKind }) => output === variable && refKind === "out")
      : step.kind === "opaque" && step.outputs.includes(variable);
  const isFilledUnseen = (variable: Variable): boolean =>
    variable.isAddressTaken &&
    graph.instructions.some((step) => fills(step, variable) && !carried.some(({ creation }) => creation === step));
  return carriers
    .flatMap((carrier) => sourcesOf(graph, carrier))
    .some((first) => first.symbol?.kind === "parameter" || isFilledUnseen(first));
}

/** For what comes out of a collection, a `Lazy<T>` or a service provider, which may well go on holding it. */
function provenanceOfElement(graph: Graph, source: Variable): Provenance | undefined {
  const isEntry = (row: ResultRow | undefined): boolean =>
    typeof row === "object" && ("elementOf" in row || "viewOf" in row);
  const gives = ({ method, target, creates, arguments: given }: Call): boolean => {
    if (!method || creates || hasRole(method, "waitsForTask")) return false;
    const { result, out } = rowOf(method);
    if (target === source && source.definition) return isEntry(result) || result === "unknown";
    return isEntry(out) && given.some(({ output }) => output === source);
  };
  const calls = graph.calls.filter(gives);
  if (calls.length === 0) return undefined;
  if (!calls.every(({ method }) => hasRole(method, "removesElement"))) return LOOKED_UP;
  // A queue that is gone through in turn puts each element back.
  const isPutBack = graph.calls.some(({ arguments: given }) =>
    given.some(({ value, output }) => !output && comesFrom(value, source)),
  );
  return isPutBack ? LOOKED_UP : TAKEN;
}

function provenanceOfResource(program: Program, graph: Graph, resource: Resource, given: Variable): Provenance {
  const { kind, type, trace, weight } = resource;
  if (trace.gaveUp || kind !== "disposable") return UNKNOWN;
  return combine(
    trace.exits.flatMap(({ status, holdings }) =>
      holdings
        .filter(({ variable, link }) => variable === given && carriesDuty(link))
        .map(({ link }): Provenance => {
          const isKept = holdings.some(
            (other) => other.variable !== given && keepsDuty(graph, other) && !isRoster(program, other.link, type),
          );
          if (isKept) return REGISTERED;
          if (isGivenTwice(holdings, given, link)) return UNKNOWN;
          if (link.path.some((step) => isField(step) || step === "element")) return NOTHING;
          // Nobody returns what a step of its set-up has closed.
          const isOpen =
            status === "open" || (status === "maybeDisposed" && !isClosedInBackground(program, graph, resource));
          const isOwned = isOpen && (link.isCertain || link.tie === "wraps");
          return isOwned ? { kind: "fresh", products: [{ path: link.path, weight }] } : UNKNOWN;
        }),
    ),
  );
}

/** After `_ = ReadUntilClosedAsync(connection);` it is that loop which disposes the object. */
function isClosedInBackground(program: Program, graph: Graph, { trace }: Resource): boolean {
  return trace.releases.some(
    ({ instruction: call }) =>
      call.kind === "call" && call.method?.isAsync && !(call.target && usageOf(program, graph).lastReadOf(call.target)),
  );
}

/** `return (client, client.GetStream());` has one duty in two items, and its caller may see to either. */
function isGivenTwice(holdings: readonly Holding[], given: Variable, link: Link): boolean {
  const itemOf = ({ path }: Link): number | undefined => path.find((step) => typeof step === "number");
  return holdings.some(
    (other) => other.variable === given && carriesDuty(other.link) && itemOf(other.link) !== itemOf(link),
  );
}
