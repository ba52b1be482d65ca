// Where a `GC.KeepAlive` can go so that it comes after a use.
import type { VariableSymbol } from "../../semantics/symbols.ts";
import type { Expression, Node, Statement } from "../../syntax/ast.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { BodySite } from "../site.ts";
import { isWrittenIn } from "../structure/body-index.ts";
import { canComplete, contains, isJump, isLoop } from "../structure/control.ts";
import { type Extraction, planExtraction } from "../structure/extraction.ts";
import { isReadableAt } from "../structure/locals.ts";
import { childrenOf, nearest, pathTo, pathToExpression } from "../structure/path.ts";
import { firstSlotIn, type Slot, siblingSlot, slotOf } from "../structure/slot.ts";
import { hasBalancedDirectives, spanning } from "../text/layout.ts";

export type Place =
  | { readonly how: "before" | "after" | "finally"; readonly slot: Slot }
  /** The value is given a name, and the call goes between that and the statement. */
  | { readonly how: "between"; readonly slot: Slot; readonly extraction: Extraction };

export interface Needs {
  /** What the calls read. */
  readonly variables: readonly VariableSymbol[];
  /** Whether an owner has yet to get a name. Then only a statement's whole value may be named too, and no part of it. */
  readonly namesTemporary: boolean;
}

/** One place for each path, or nothing if some use cannot be covered. */
export function placesAfter(site: BodySite, uses: readonly Span[], needs: Needs): Place[] | undefined {
  const groups = new Map<Node | undefined, { slot: Slot; uses: Span[] }>();
  const places: Place[] = [];
  for (const use of uses) {
    const path = pathTo(site.graph.body.file, use);
    const innermost = path.at(-1);
    const last =
      innermost?.kind === "block" ? innermost.statements.findLast((s) => s.kind !== "local-function") : undefined;
    const slot = slotOf(site, last ? [...path, last] : path);
    if (slot) {
      const key = slot.path.at(-1);
      groups.set(key, { slot, uses: [...(groups.get(key)?.uses ?? []), last ?? use] });
      continue;
    }
    const start = startOfConstructor(site, use);
    if (!start) return undefined;
    places.push(start);
  }
  for (const group of groups.values()) {
    const place = placeIn(site, group.slot, group.uses, needs);
    if (!place) return undefined;
    places.push(place);
  }
  const distinct = places.filter(
    (place, index) => places.findIndex(({ slot }) => slot.path.at(-1) === place.slot.path.at(-1)) === index,
  );
  return distinct.filter((place) => !distinct.some((later) => covers(site, later, place, needs)));
}

/** What `: base(…)` uses is kept by a call at the start of the body. An empty body has no slot, and is the caller's. */
function startOfConstructor(site: BodySite, use: Span): Place | undefined {
  const { file } = site.graph.body;
  const body = nearest(pathTo(file, use), "constructor")?.body;
  const path = body ? pathTo(file, body) : [];
  const innermost = path.at(-1);
  const slot =
    innermost?.kind === "block"
      ? firstSlotIn(file, path.slice(0, -1), innermost)
      : innermost?.kind === "expression-body" && slotOf(site, [...path, innermost.expression]);
  return slot ? { how: "before", slot } : undefined;
}

function placeIn(site: BodySite, slot: Slot, uses: readonly Span[], needs: Needs): Place | undefined {
  const { statement } = slot;
  const at = (how: "before" | "after" | "finally", where: Slot | undefined): Place | undefined => {
    const side = how === "after" ? "after" : "before";
    const isPossible =
      where && needs.variables.every((variable) => isReadableAt(site, variable, where.statement, side));
    return isPossible ? { how, slot: where } : undefined;
  };
  const between = (span: Span | undefined): Place | undefined => {
    const found = span && pathToExpression(slot.file, span);
    const extraction = found && planExtraction(site, found.path);
    return extraction && at("before", slot) && { how: "between", slot, extraction };
  };
  const part = (): Place | undefined =>
    uses.length === 1 && !needs.namesTemporary ? between(callAround(slot, uses[0])) : undefined;
  // A temporary gets its name inside the `else`, and is out of scope after the chain.
  const end = needs.namesTemporary ? slot : endOfChain(site, slot);
  const after = (): Place | undefined => (canComplete(statement) ? at("after", end) : undefined);
  const inBody = (body: Statement): Place | undefined => at("before", firstSlotIn(slot.file, slot.path, body));
  const guarded = (): Place | undefined => (contains(statement, declares) ? undefined : at("finally", slot));

  // Nothing after the statement runs once its `throw` has.
  const throws = uses.some((use) =>
    pathTo(slot.file, use)
      .slice(slot.path.length)
      .some(({ kind }) => kind === "throw-expression"),
  );
  if (throws) return statement.kind === "local-declaration" ? undefined : guarded();

  switch (statement.kind) {
    case "return":
    case "throw":
      if (!statement.expression || statement.expression.kind === "literal") return at("before", slot);
      return (statement.kind === "throw" ? part() : undefined) ?? between(statement.expression) ?? at("finally", slot);
    case "expression-statement": {
      const { expression } = statement;
      const isReassigned = needs.variables.some(
        (variable) => isWrittenIn(site, variable, statement) && at("before", slot),
      );
      return isReassigned && expression.kind === "assignment" ? between(expression.right) : after();
    }
    case "if":
    case "switch": {
      const header = statement.kind === "if" ? statement.condition : statement.operand;
      const early = (): Place | undefined => (slot.form === "listed" ? (part() ?? between(header)) : undefined);
      // A call after a statement that jumps would be right, yet a reader would take it for a mistake.
      const preferred = contains(statement, isJump) ? (early() ?? after()) : (after() ?? early());
      return (
        preferred ?? between(header) ?? guarded() ?? (statement.kind === "if" ? inBody(statement.whenTrue) : undefined)
      );
    }
    case "using":
    case "lock":
    case "fixed":
      return after() ?? at("finally", slot);
    default:
      if (isLoop(statement)) return after() ?? inBody(statement.body) ?? at("finally", slot);
      return isJump(statement) ? at("before", slot) : after();
  }
}

function declares(node: Node): boolean {
  return node.kind === "variable-designation";
}

/** The call in whose arguments the use lies, or the use itself. */
function callAround(slot: Slot, use: Span | undefined): Expression | undefined {
  const path = use ? pathTo(slot.file, use).slice(slot.path.length - 1) : [];
  const call = nearest(path, "invocation");
  return call && !path.some((node) => node.kind === "await") ? call : undefined;
}

/** After an `else if`, or after a stacked `using`, is after the statement that it continues. */
function endOfChain(site: BodySite, slot: Slot): Slot {
  let outer = slot;
  for (let parent = outer.path.at(-2); outer.form === "embedded" && parent; parent = outer.path.at(-2)) {
    const isContinued =
      parent.kind === outer.statement.kind && !isLoop(parent) && childrenOf(parent).at(-1) === outer.statement;
    const next = isContinued ? slotOf(site, outer.path.slice(0, -1)) : undefined;
    if (!next) break;
    outer = next;
  }
  return outer;
}

/** Whether control always goes on from `earlier` to `later`, with the same objects in the variables. */
function covers(site: BodySite, later: Place, earlier: Place, needs: Needs): boolean {
  const { siblings, statement, file } = later.slot;
  const holder = siblings.find((sibling) => encloses(sibling, earlier.slot.statement));
  if (later === earlier || !holder || holder.start > statement.start) return false;
  if (holder === statement && later.how !== "after" && later.how !== "finally") return false;
  const stretch = spanning(holder, statement);
  const inner = earlier.slot.path.slice(siblingSlot(later.slot, holder).path.length - 1);
  const isLeft = inner.some(
    (node) => "statements" in node && !node.statements.every(canComplete) && node.kind === "block",
  );
  return (
    !isLeft &&
    !isJump(earlier.slot.statement) &&
    hasBalancedDirectives(file, stretch) &&
    !needs.variables.some((variable) => isWrittenIn(site, variable, stretch))
  );
}
