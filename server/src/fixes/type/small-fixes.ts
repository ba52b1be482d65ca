// The fixes that add one thing to a type, or take one away.

import { isThis } from "../../flow/graph.ts";
import { familyOf } from "../../lifetime/collection/dispatch.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import { methodsOf } from "../../lifetime/ownership/members/member-uses.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { isNamed } from "../../semantics/types.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { canAwait } from "../body/using/forms.ts";
import { defineFix, defineTypeFix, type Editors } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { DisposedCheckRequest } from "../requests.ts";
import type { TypeSite } from "../site.ts";
import { expressionsIn, fieldOf, indexOf } from "../structure/body-index.ts";
import { canComplete, containsKind } from "../structure/control.ts";
import { DISPOSABLE } from "../structure/disposal.ts";
import { removeStatement, withItsGuard } from "../structure/removal.ts";
import { insertBefore, type Slot } from "../structure/slot.ts";
import {
  insertInto,
  liftAll,
  liftContents,
  type MethodBody,
  methodBodyOf,
  removeAll,
  simpleSlotsIn,
} from "../structure/statement-list.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { hasDirectives } from "../text/layout.ts";
import { spelled } from "../text/names.ts";
import { frameworkName } from "../text/type-names.ts";
import { planCleanUp } from "./clean-up.ts";
import { isSecondCallGuard } from "./clean-up-place.ts";
import { titleFor } from "./dispose-members.ts";
import { addInterface, partFor, referenceTo, removeMember } from "./members.ts";
import { callsIn, isBaseCall, isSuppressFinalize, shapeOf } from "./shape.ts";
import { suppressFinalizeCall } from "./templates.ts";
import { workOf } from "./work.ts";

export function addInterfaceFixes(site: TypeSite): Fix[] {
  const dispose = shapeOf(site.type).dispose.own;
  const part = partFor(site, dispose?.declaration);
  if (!part || dispose?.accessibility !== "public" || dispose.returnType.kind !== "void") return [];
  return [
    defineTypeFix(site, "Implement IDisposable", false, (editors) =>
      addInterface(editors(part.file), part, DISPOSABLE),
    ),
  ];
}

export function suppressFinalizeFixes(site: TypeSite, method: MethodSymbol): Fix[] {
  const body = methodBodyOf(site, method);
  if (!body) return [];
  // If a finalizer, also that of a subclass, does something that this method does not, that is no longer done.
  const called = new Set([method, ...callsIn(body.site, body.declaration).map((call) => call.method)]);
  const isCalled = (callee: MethodSymbol | undefined): boolean =>
    callee !== undefined && (called.has(callee) || isCalled(callee.overridden));
  const isSafe = familyOf(site.type).every((type) => {
    const finalizer = methodBodyOf(site, type.finalizer);
    return !finalizer || callsIn(finalizer.site, finalizer.declaration).every((call) => isCalled(call.method));
  });
  const fix = defineTypeFix(site, "Call GC.SuppressFinalize", isSafe, (editors) => {
    const editor = editors(body.site.graph.body.file);
    const end = endOf(body);
    const isReached = body.slots.slice(0, end).every(({ statement }) => canComplete(statement));
    insertInto(editor, body, isReached ? end : 0, suppressFinalizeCall(editor, body.extent.start));
  });
  return [fix];
}

/** Where a last statement can go: before a final `return` and any local functions. */
function endOf({ slots }: MethodBody): number {
  return slots.findLastIndex(({ statement }) => !["return", "throw", "local-function"].includes(statement.kind)) + 1;
}

export function callBaseFixes(site: TypeSite, method: MethodSymbol, isDeliberate: boolean): Fix[] {
  const body = methodBodyOf(site, method);
  if (!body || !method.overridden || method.overridden.isAbstract) return [];
  const inner = body.site;
  const { file } = inner.graph.body;
  const statements = simpleSlotsIn(body);
  const call = (editor: Editor): Code =>
    editor.print.call(`base.${method.name}`, ...method.parameters.map(({ name }) => spelled(name)));
  const isGuard = ({ path }: Slot): boolean =>
    path.some((node) => node.kind === "if" && isSecondCallGuard(inner, node));
  const calls = statements.filter(({ statement }) => isBaseCall(inner, statement));
  const returns = statements.filter(
    (slot) => slot.statement.kind === "return" && !calls.includes(slot) && !isGuard(slot),
  );
  const title = `Call 'base.${method.name}'`;

  if (method.returnType.kind !== "void" && !method.isAsync) {
    const values = returns.flatMap(({ statement }) => (statement.kind === "return" && statement.expression) || []);
    const isFinished = (text: string): boolean =>
      /^(?:default|new\s*(?:ValueTask)?\s*\(\)|\w+\.CompletedTask)/.test(text);
    if (values.length === 0 || !values.every((value) => isFinished(textAt(file, value)))) return [];
    return [
      defineTypeFix(site, title, !isDeliberate, (editors) =>
        values.forEach((value) => void editors(file).replace(value, call(editors(file)))),
      ),
    ];
  }

  // A call that is nested in a condition moves to the end, unless a `return` relies on it.
  const precedes = (one: Slot, exit: Slot): boolean =>
    one.statement.end <= exit.statement.start &&
    exit.path.includes(one.path.at(-2) ?? one.statement) &&
    one.form === "listed";
  const kept = calls.filter(
    (one) => body.slots.some((top) => top.statement === one.statement) || returns.some((exit) => precedes(one, exit)),
  );
  const skipping = returns.filter((exit) => !kept.some((one) => precedes(one, exit)));
  if (method.isAsync && skipping.some(({ path }) => !canAwait(inner, path))) return [];
  const hasFinal = kept.some((one) => body.slots.some((top) => top.statement === one.statement));
  // An override that releases nothing, or that chooses when to call the base, may mean to keep something open.
  // One that calls `ReleaseHandle` itself would have the base release the handle a second time.
  const releasesByHand = inner.graph.calls.some(
    ({ method: callee, receiver }) => isThis(receiver) && hasRole(callee, "runsInFinalizer"),
  );
  const isSafe = calls.length === 0 && !isDeliberate && !releasesByHand;
  const fix = defineTypeFix(site, title, isSafe, (editors) => {
    const editor = editors(file);
    const code = `${method.isAsync ? editor.print.awaited(call(editor)) : call(editor)};`;
    for (const moved of calls.filter((one) => !kept.includes(one))) removeStatement(editor, withItsGuard(moved));
    for (const exit of skipping) insertBefore(editor, exit, code);
    const canEnd = body.slots.every(({ statement }) => canComplete(statement));
    if (!hasFinal && canEnd) insertInto(editor, body, endOf(body), code);
  });
  return [fix];
}

export function disposedCheckFixes(site: TypeSite, { method, flag }: DisposedCheckRequest): Fix[] {
  const body = methodBodyOf(site, method);
  if (!body || !isNamed(flag.type, "System.Boolean")) return [];
  const fix = defineFix(site, "Throw if the object is disposed", false, (editors) => {
    const editor = editors(body.site.graph.body.file);
    insertInto(editor, body, 0, disposedCheck(editor, site, flag, body));
  });
  return [fix];
}

function disposedCheck(editor: Editor, site: TypeSite, flag: FieldSymbol, { extent }: MethodBody): Code {
  const { print } = editor;
  const helper = methodsOf(site.program, site.type).find((method) => {
    const isPlain =
      method.parameters.length === 0 && method.returnType.kind === "void" && method.accessibility !== "public";
    const body =
      isPlain && method.methodKind === "ordinary" && !isDisposeMethod(method) ? methodBodyOf(site, method) : undefined;
    const [only, another] = body?.slots ?? [];
    if (!body || !only || another) return false;
    const parts = expressionsIn(body.site, only.statement);
    return (
      parts.some((node) => fieldOf(node) === flag) &&
      parts.some((n) => n.kind === "throw" || (n.kind === "call" && n.method.name === "ThrowIf"))
    );
  });
  if (helper) return `${print.ownCall(helper.name)};`;

  const exception = "System.ObjectDisposedException";
  const name = frameworkName(editor, exception, extent.start);
  const value = referenceTo(editor, flag, extent);
  // The bundled framework may be newer than the project's, so only the file can show that `ThrowIf` is there.
  if (editor.file.text.includes("ObjectDisposedException.ThrowIf"))
    return `${print.call(`${name}.ThrowIf`, value, "this")};`;
  return print.control("if", value, `throw new ${print.call(name, `${print.ownCall("GetType")}.Name`)};`);
}

export function removeFinalizerFixes(site: TypeSite): Fix[] {
  const body = methodBodyOf(site, site.type.finalizer);
  if (!body) return [];
  const { file } = body.site.graph.body;
  const isEmpty = body.slots.length === 0 && !hasDirectives(file, body.declaration);
  const fix = defineTypeFix(site, "Remove the finalizer", isEmpty, (editors) => {
    removeMember(editors(file), body.declaration);
    removeNeedlessSuppression(editors, site, site.type.isSealed);
  });
  return [fix];
}

export function removeNeedlessSuppression(editors: Editors, site: TypeSite, isSealed: boolean): void {
  const shape = shapeOf(site.type);
  if (!isSealed || shape.inheritsFinalizer) return;
  for (const body of [shape.dispose.own, shape.disposeAsync.own].flatMap(
    (method) => methodBodyOf(site, method) ?? [],
  )) {
    for (const slot of body.slots) {
      if (isSuppressFinalize(body.site, slot.statement)) removeStatement(editors(slot.file), slot);
    }
  }
}

export function moveFinalizerToDisposeFixes(site: TypeSite): Fix[] {
  const body = methodBodyOf(site, site.type.finalizer);
  if (!body) return [];
  const { file } = body.site.graph.body;
  const stays = ({ statement }: Slot): boolean =>
    workOf(body.site, statement).isNative ||
    callsIn(body.site, statement).some(({ method }) => hasRole(method, "suppressesFinalizer")) ||
    callsIn(body.site, statement).some(
      ({ method }) => method.name === "Dispose" && method.containingType === site.type,
    );
  const moved = body.slots.filter((slot) => !stays(slot));
  const isWhole = moved.length === body.slots.length;
  const declares = moved.some(({ statement }) => statement.kind === "local-declaration");
  if (moved.length === 0 || hasDirectives(file, body.extent) || (declares && !isWhole)) return [];
  if (moved.some(({ statement }) => containsKind(statement, "return"))) return [];

  if (hasModifier(body.declaration, "unsafe") || sharesLocalName(site, body)) return [];
  let code = "";
  const near = { file, span: body.declaration };
  const plan = planCleanUp(site, { near, mustRunOnce: true, replacesFinalizer: isWhole, code: () => code });
  // A new `Dispose` that left the rest to the finalizer would seem to release everything, and would not.
  if (!plan || (plan.newInterface && !isWhole)) return [];
  const fix = defineTypeFix(site, titleFor(plan, "do the finalizer's work"), false, (editors) => {
    const editor = editors(file);
    code = isWhole ? liftContents(editor, body.extent) : liftAll(editors, moved);
    if (isWhole) removeMember(editor, body.declaration);
    else removeAll(editors, moved);
    plan.apply(editors);
  });
  return [fix];
}

/** Whether a method of the pattern declares a local that the body does too, so that their code cannot stand together. */
function sharesLocalName(site: TypeSite, body: MethodBody): boolean {
  const namesIn = (each: MethodBody | undefined): string[] =>
    each ? [...indexOf(each.site.graph.body).locals].map(({ name }) => name) : [];
  const { dispose, core } = shapeOf(site.type);
  const taken = [dispose.own, core.own].flatMap((method) => namesIn(methodBodyOf(site, method)));
  return namesIn(body).some((name) => taken.includes(name));
}
