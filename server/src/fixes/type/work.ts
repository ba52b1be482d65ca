// Sorts the statements of clean-up code into what a finalizer may do and what only `Dispose` may.

import { isGCHandle, mayReleaseNative } from "../../lifetime/collection/raw-types.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { usesOfMethod } from "../../lifetime/ownership/members/member-uses.ts";
import type { MethodSymbol, ParameterSymbol, Type } from "../../semantics/symbols.ts";
import { isNamed, isReferenceType } from "../../semantics/types.ts";
import { hasModifier } from "../../syntax/ast/queries.ts";
import type { IfStatement, Statement } from "../../syntax/ast.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { Editors, Plan } from "../define.ts";
import type { BodySite } from "../site.ts";
import { fieldOf, indexOf, isWrittenIn, referencesTo } from "../structure/body-index.ts";
import { containsKind } from "../structure/control.ts";
import { isReadableAt } from "../structure/locals.ts";
import { isRawHandle } from "../structure/native-release.ts";
import { childrenOf, isStatement, type Path } from "../structure/path.ts";
import { rewriteSlot, type Slot, siblingSlot } from "../structure/slot.ts";
import {
  branchOf,
  insertInto,
  liftAll,
  methodBodyOf,
  removeAll,
  type StatementList,
} from "../structure/statement-list.ts";
import { hasBalancedDirectives, hasDirectives, spanning, withLeadingComments } from "../text/layout.ts";
import { isParameter, leavesWithout, requiresParameter } from "./clean-up-place.ts";
import { callsIn, expressionsReachedFrom, isBaseCall, isSuppressFinalize, ownCallee, usesFlag } from "./shape.ts";

export interface Work {
  /** It releases, tests or resets something unmanaged. */
  readonly isNative: boolean;
  /** It uses another object, which the collector may have finalized already. */
  readonly isManaged: boolean;
}

function isOtherObject(type: Type): boolean {
  return isReferenceType(type) && !isNamed(type, "System.String") && !isNamed(type, "System.Object");
}

/** What a piece of code does, with the methods of the same object that it calls. */
export function workOf(site: BodySite, span: Span): Work {
  const nodes = expressionsReachedFrom(site, span);
  return {
    isNative: nodes.some((node) => {
      if (node.kind === "call") return node.method.isExtern || hasRole(node.method, "freesNative");
      const held = "receiver" in node && node.receiver?.kind === "this" ? fieldOf(node) : undefined;
      return held !== undefined && (isRawHandle(node.type) || isGCHandle(node.type) || mayReleaseNative(held));
    }),
    isManaged: nodes.some((node) => {
      if (node.kind === "subscription") return true;
      if (node.kind === "call") return node.receiver?.kind === "this" && node.receiver.isBase;
      const isHeld = (node.kind === "field" || node.kind === "property") && node.receiver?.kind === "this";
      return (isHeld || (node.kind === "variable" && node.variable.kind === "local")) && isOtherObject(node.type);
    }),
  };
}

export interface Guarding {
  /** The name to test. */
  readonly disposing: string;
  /** The parameter of that name, if the method has it already. */
  readonly parameter: ParameterSymbol | undefined;
  /** Whether a finalizer runs this code already, so that what touches no other object must go on running there. */
  readonly isFinalizerCode: boolean;
  /** Whether unmanaged work may go under the test too, because no finalizer is there to need it. */
  readonly guardsNative?: boolean;
  /** Statements that another part of the fix takes care of. */
  readonly skips?: (statement: Statement) => boolean;
}

export interface GuardPlan {
  readonly apply: Plan;
  /** Whether any work is left outside `if (disposing)`. */
  readonly leavesWork: boolean;
  readonly guarded: readonly Statement[];
}

/** Puts the managed statements under `if (disposing)` where they stand. Missing when they cannot be set apart. */
export function planGuards(
  list: StatementList,
  guarding: Guarding,
  helpers = new Set<MethodSymbol>(),
): GuardPlan | undefined {
  const { site } = list;
  const end = list.slots.findIndex(({ statement }) => leavesWithout(site, statement, guarding.parameter));
  const slots = list.slots.slice(0, end < 0 ? undefined : end);
  const works = slots.map(({ statement }) =>
    guarding.guardsNative ? { isNative: false, isManaged: true } : workOf(site, statement),
  );
  const hasNative = works.some(({ isNative }) => isNative);
  const isSettled = (statement: Statement): boolean =>
    requiresParameter(site, statement, guarding.parameter) ||
    isSuppressFinalize(site, statement) ||
    (guarding.parameter !== undefined && isBaseCall(site, statement)) ||
    (guarding.parameter !== undefined &&
      statement.kind !== "if" &&
      referencesTo(site, guarding.parameter).some((r) => encloses(statement, r)) &&
      !("block" in statement || "body" in statement)) ||
    statement.kind === "local-function" ||
    guarding.skips?.(statement) === true;
  const guarded = slots.map(({ statement }, index) => {
    const { isNative = false, isManaged = false } = works[index] ?? {};
    if (isNative || isSettled(statement) || usesFlag(site, statement)) return false;
    return !(hasNative && containsKind(statement, "return")) && (isManaged || !guarding.isFinalizerCode);
  });
  // A declaration or a first assignment stays outside if code outside uses its variable, or code after something that does.
  for (let index = slots.length - 1; index >= 0; index--) {
    const runEnd = guarded.indexOf(false, index);
    const own = slots[index]?.statement;
    // The list may be the body of a `lock` or a `try`, with more code after it.
    const outside = slots[runEnd]?.statement.start ?? slots.at(-1)?.statement.end ?? 0;
    const locals = [...indexOf(site.graph.body).locals].filter(
      (local) =>
        own &&
        (encloses(own, local.nameSpan) || (isWrittenIn(site, local, own) && !isReadableAt(site, local, own, "before"))),
    );
    if (locals.some((local) => referencesTo(site, local).some(({ start }) => start >= outside))) guarded[index] = false;
  }

  const plans: Plan[] = [];
  const moved = slots.filter((_, index) => guarded[index]).map(({ statement }) => statement);
  let leavesWork = false;
  for (const [index, slot] of slots.entries()) {
    const { statement } = slot;
    if (guarded[index]) {
      if (guarded[index - 1]) continue;
      const runEnd = guarded.indexOf(false, index);
      const last = slots[(runEnd < 0 ? slots.length : runEnd) - 1]?.statement ?? statement;
      if (!hasBalancedDirectives(slot.file, spanning(statement, last))) return undefined;
      plans.push(
        joinGuard(site, slots.slice(index, runEnd < 0 ? undefined : runEnd), guarding) ??
          ((editors) => guard(editors, slot, last, guarding.disposing)),
      );
    } else if (!isSettled(statement)) {
      const inner = works[index]?.isManaged ? planMixed(site, slot, guarding, helpers) : [];
      if (!inner) return undefined;
      plans.push(...inner.map(({ apply }) => apply));
      moved.push(...inner.flatMap((plan) => plan.guarded));
      const doesWork = works[index]?.isNative || (callsIn(site, statement).length > 0 && !usesFlag(site, statement));
      leavesWork ||= inner.length > 0 ? inner.some((plan) => plan.leavesWork) : doesWork;
    }
  }
  return { apply: (editors) => plans.forEach((plan) => void plan(editors)), leavesWork, guarded: moved };
}

/** Moves statements into an `if (disposing)` that stands right before or after them, so that there are not two. */
function joinGuard(site: BodySite, run: readonly Slot[], { parameter }: Guarding): Plan | undefined {
  const [first, last] = [run[0], run.at(-1)];
  if (!first || !last || hasDirectives(first.file, first.scope)) return undefined;
  const { siblings, file } = first;
  const isGuard = (statement: Statement | undefined): statement is IfStatement =>
    statement?.kind === "if" && isParameter(site, statement.condition, parameter);
  const [before, after] = [
    siblings[siblings.indexOf(first.statement) - 1],
    siblings[siblings.indexOf(last.statement) + 1],
  ];
  const target = [after, before].find(isGuard);
  if (!target || run.some(({ statement }) => statement.kind === "local-declaration")) return undefined;
  const branch = branchOf(site, siblingSlot(first, target).path, target.whenTrue);
  return (editors) => {
    const editor = editors(file);
    // A branch without braces takes one insertion only.
    if (!branch.block && !editor.once(`join ${target.start}`))
      return guard(editors, first, last.statement, parameter?.name ?? "");
    const code = liftAll(editors, run);
    removeAll(editors, run);
    insertInto(editor, branch, target === after ? 0 : branch.slots.length, code);
  };
}

function guard(editors: Editors, slot: Slot, last: Statement, disposing: string): void {
  const editor = editors(slot.file);
  // The comments above the statements go with them.
  const above = { start: withLeadingComments(slot.file, slot.statement).start, end: slot.statement.start };
  const comments = slot.form === "listed" ? editor.lift(above) : "";
  if (comments) editor.replace(above, "");
  rewriteSlot(editor, slot, (code) => editor.print.control("if", disposing, comments + code), last);
}

/** A statement that is partly managed: a compound one is searched, and a private helper is given the parameter. */
function planMixed(
  site: BodySite,
  slot: Slot,
  guarding: Guarding,
  helpers: Set<MethodSymbol>,
): GuardPlan[] | undefined {
  const { statement, path } = slot;
  const bodies = childrenOf(statement).flatMap((child): [Path, Statement][] => {
    if (child.kind === "catch") return [[[...path, child], child.block]];
    return isStatement(child) ? [[path, child]] : [];
  });
  const lists =
    statement.kind === "block"
      ? [branchOf(site, path.slice(0, -1), statement)]
      : bodies.map(([owner, body]) => branchOf(site, owner, body));
  const inner = { ...guarding, isFinalizerCode: guarding.isFinalizerCode || workOf(site, statement).isNative };
  const plans = lists.map((list) => planGuards(list, inner, helpers));
  if (lists.length > 0) return plans.every((plan) => plan !== undefined) ? plans : undefined;

  const call = callsIn(site, statement).find((node) => ownCallee(site, node));
  if (!call) return [];
  const { method } = call;
  const body = methodBodyOf(site, method);
  const uses = usesOfMethod(site.program, method);
  if (body?.declaration.kind !== "method" || method.accessibility !== "private" || method.parameters.length > 0)
    return undefined;
  // The other half of a partial method, and those of other builds, would keep the old signature.
  if (hasModifier(body.declaration, "partial") || uses.some(({ instruction }) => instruction.kind !== "call"))
    return undefined;
  const pass: Plan = (editors) => {
    if (editors(slot.file).once(`argument at ${call.end}`)) editors(slot.file).insert(call.end - 1, guarding.disposing);
  };
  if (helpers.size === helpers.add(method).size) return [{ apply: pass, leavesWork: true, guarded: [] }];

  const plan = planGuards(body, { ...inner, parameter: undefined }, helpers);
  const { name } = body.declaration;
  const apply: Plan = (editors) => {
    const editor = editors(body.site.graph.body.file);
    editor.insert(editor.file.text.indexOf(")", name.end), `bool ${guarding.disposing}`);
    plan?.apply(editors);
    pass(editors);
    for (const { graph, instruction } of uses) {
      const caller = editors(graph.body.file);
      const isFinalizer = graph.body.method.methodKind === "finalizer";
      if (graph.body.method !== site.graph.body.method && caller.once(`argument at ${instruction.end}`)) {
        caller.insert(instruction.end - 1, String(!isFinalizer));
      }
    }
  };
  return plan && [{ ...plan, apply }];
}
