// Repairs the pattern of a type that has its own `Dispose(bool)` or `DisposeAsync`.

import { isSyncDisposable } from "../../lifetime/ownership/disposability.ts";
import { usesOfMethod } from "../../lifetime/ownership/members/member-uses.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { hasModifier, type Statement } from "../../syntax/ast.ts";
import { encloses } from "../../syntax/span.ts";
import { defineTypeFix, type Plan } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { DisposePatternRequest, NativeField } from "../requests.ts";
import type { TypeSite } from "../site.ts";
import { containsKind } from "../structure/control.ts";
import { DISPOSABLE } from "../structure/disposal.ts";
import { removeStatement } from "../structure/removal.ts";
import { rewriteSlot, type Slot } from "../structure/slot.ts";
import {
  branchOf,
  insertInto,
  liftAll,
  liftContents,
  type MethodBody,
  methodBodyOf,
  removeAll,
  replaceBody,
} from "../structure/statement-list.ts";
import { isUnsafeContext } from "../structure/unsafe-context.ts";
import { hasDirectives } from "../text/layout.ts";
import { cleanUpPlaceIn, isParameter, leavesWithout, requiresParameter } from "./clean-up-place.ts";
import {
  forwardFinalizer,
  keepThisAlive,
  mustBecomeUnsafe,
  releaseCode,
  sortFinalizer,
  unreleased,
} from "./finalizer.ts";
import { addInterface, addMembers, partFor, removeModifier } from "./members.ts";
import { callsIn, hidesDispose, isBaseCall, isSuppressFinalize, type Shape, usesFlag } from "./shape.ts";
import { suppressFinalizeCall, Templates } from "./templates.ts";
import { planGuards, workOf } from "./work.ts";

export function repairPatternFixes(
  site: TypeSite,
  shape: Shape,
  core: MethodBody,
  request: DisposePatternRequest,
): Fix[] {
  const { type } = site;
  const { nativeFields = [], managedUses = [] } = request;
  const part = partFor(site, core.method.declaration);
  const dispose = methodBodyOf(site, shape.dispose.own);
  const missing = unreleased(nativeFields);
  const releases = planReleases(core, dispose, nativeFields);
  if (!part || !missing || !releases || hidesDispose(type, shape)) return [];
  const coreFile = core.site.graph.body.file;
  const [parameter] = core.method.parameters;
  const addsFinalizer = nativeFields.length > 0 && !type.finalizer && !shape.inheritsFinalizer;
  const plans: Plan[] = [...releases.plans, ...planModifiers(site, shape, core)];

  const callsCore = (body: MethodBody): boolean =>
    callsIn(body.site, body.declaration).some(({ method }) => method === core.method);
  const finalizerBody = methodBodyOf(site, type.finalizer);
  const isFinalizerWrong =
    finalizerBody &&
    (!callsCore(finalizerBody) || managedUses.some(({ span }) => encloses(finalizerBody.declaration, span)));
  const finalizer = isFinalizerWrong ? sortFinalizer(finalizerBody, core) : undefined;
  if (isFinalizerWrong && !finalizer) return [];
  if (finalizer) plans.push((editors) => forwardFinalizer(editors, finalizer));

  if (addsFinalizer || finalizer || managedUses.length > 0) {
    const guards = planGuards(core, { disposing: parameter?.name ?? "", parameter, isFinalizerCode: !addsFinalizer });
    if (!guards) return [];
    plans.push(guards.apply);
  }
  const lateSlots = [...releases.arriving, ...(finalizer?.native ?? [])];
  if (finalizer?.managed.length || lateSlots.length > 0 || missing.length > 0) {
    if (!core.block || core.slots.some(({ statement }) => leavesWithout(core.site, statement, parameter))) return [];
    plans.unshift((editors) => {
      const editor = editors(coreFile);
      const managed = liftAll(editors, finalizer?.managed ?? []);
      const { list, index, condition } = cleanUpPlaceIn(core, {});
      if (managed)
        insertInto(editor, list, index, condition ? editor.print.control("if", condition.name, managed) : managed);
      const native = editor.print.statements(
        liftAll(editors, lateSlots),
        releaseCode(editors, editor, missing, core.extent.start),
      );
      if (native) insertInto(editor, core, beforeClosing(core), native);
    });
    const sources = [finalizer?.body, releases.arriving.length > 0 ? dispose : undefined];
    const { declaration } = core;
    if (declaration.kind === "method" && mustBecomeUnsafe(core.path, sources, missing))
      plans.push((editors) => editors(coreFile).insert(declaration.returnType.start, "unsafe "));
  }

  const needsSuppression = addsFinalizer || type.finalizer !== undefined || !shape.isClosed;
  if (dispose) {
    const editorFile = dispose.site.graph.body.file;
    const isEmpty = dispose.slots.every(({ statement }) => isSuppressFinalize(dispose.site, statement));
    if (!callsCore(dispose) && !isEmpty) return [];
    if (!callsCore(dispose)) {
      plans.push((editors) =>
        replaceBody(
          editors(editorFile),
          dispose,
          new Templates(editors(editorFile), site, part).forwarding(needsSuppression),
        ),
      );
    } else if (
      needsSuppression &&
      !callsIn(dispose.site, dispose.declaration).some(({ method }) => method.name === "SuppressFinalize")
    ) {
      plans.push((editors) =>
        insertInto(
          editors(editorFile),
          dispose,
          dispose.slots.length,
          suppressFinalizeCall(editors(editorFile), dispose.extent.start),
        ),
      );
    }
    // Another project may override it.
    const isOverridden =
      type.accessibility === "public" || site.compilation.implementationsOf(dispose.method).length > 0;
    if (hasModifier(dispose.declaration, "virtual") && !isOverridden) {
      plans.push((editors) => removeModifier(editors(editorFile), dispose.declaration, "virtual"));
    }
  }
  const addsDispose = !shape.dispose.own && !shape.dispose.inherited;
  if (addsDispose || addsFinalizer) {
    plans.push((editors) => {
      const editor = editors(part.file);
      const templates = new Templates(editor, site, part);
      const members = [
        addsDispose && templates.dispose(templates.forwarding(needsSuppression)),
        addsFinalizer && templates.finalizer(),
      ];
      addMembers(
        editor,
        part,
        editor.print.paragraphs(...members),
        part.file === coreFile ? core.declaration : undefined,
      );
      if (!isSyncDisposable(type.selfType)) addInterface(editor, part, DISPOSABLE);
      if (addsFinalizer)
        keepThisAlive(
          editors,
          site,
          nativeFields.map(({ field }) => field),
          dispose ? [core, dispose] : [core],
        );
    });
  }
  if (plans.length === 0) return [];
  const title = addsFinalizer ? "Release the unmanaged resources in a finalizer" : "Repair the dispose pattern";
  const apply: Plan = (editors) => {
    for (const plan of plans) plan(editors);
  };
  return [defineTypeFix(site, title, false, apply)];
}

function beforeClosing({ site, slots }: MethodBody): number {
  const isClosing = ({ statement }: Slot): boolean =>
    isBaseCall(site, statement) || (statement.kind === "expression-statement" && usesFlag(site, statement));
  return slots.findLastIndex((slot) => !isClosing(slot)) + 1;
}

/** Makes the method that subclasses extend `protected virtual`, or `private` where there can be none. */
function planModifiers(site: TypeSite, { isClosed }: Shape, { method, declaration }: MethodBody): Plan[] {
  const file = method.declaration?.file;
  const isRight = isClosed
    ? method.accessibility === "private"
    : method.accessibility === "protected" && method.isOverridable;
  if (!file || isRight || method.isOverride || declaration.kind !== "method") return [];
  if (isCalledFromOutside(site, method) || site.compilation.implementationsOf(method).length > 0) return [];
  const rest = ["async", "unsafe", "new"].filter((keyword) =>
    declaration.modifiers.some((one) => one.keyword === keyword),
  );
  const modifiers = { start: declaration.headerStart, end: declaration.returnType.start };
  return [
    (editors) =>
      editors(file).replace(modifiers, `${[isClosed ? "private" : "protected virtual", ...rest].join(" ")} `),
  ];
}

function isCalledFromOutside({ program, type }: TypeSite, method: MethodSymbol): boolean {
  const isOutside =
    method.accessibility !== "private" &&
    usesOfMethod(program, method).some(({ graph }) => graph.body.method.containingType !== type);
  // `Dispose(bool deleteFiles = true)` offers callers a choice, also those in projects that we do not see from here.
  return (
    isOutside ||
    method.implemented.length > 0 ||
    (method.accessibility === "public" && method.parameters.some(({ isOptional }) => isOptional))
  );
}

interface Releases {
  readonly plans: readonly Plan[];
  /** Statements of `Dispose()` that move to the end of `Dispose(bool)`. */
  readonly arriving: readonly Slot[];
}

/** Takes the releases of unmanaged resources out of the places that a finalizer does not reach. */
function planReleases(
  core: MethodBody,
  dispose: MethodBody | undefined,
  fields: readonly NativeField[],
): Releases | undefined {
  if (fields.length === 0) return { plans: [], arriving: [] };
  const { site } = core;
  const { file } = site.graph.body;
  const [parameter] = core.method.parameters;
  const plans: Plan[] = [];
  const isNativeOnly = (body: MethodBody, { statement }: Slot): boolean => {
    const { isNative, isManaged } = workOf(body.site, statement);
    return isNative && !isManaged && statement.kind !== "local-declaration" && !containsKind(statement, "return");
  };

  const guards = core.slots.flatMap((slot) => guardsIn(core, slot));
  for (const slot of guards) {
    const guard = slot.statement;
    if (guard.kind !== "if") continue;
    const branch = branchOf(site, slot.path, guard.whenTrue);
    const native = branch.slots.filter(({ statement }) => workOf(site, statement).isNative);
    if (native.length === 0) continue;
    const isPlain = isParameter(site, guard.condition, parameter) && !guard.whenFalse && !hasDirectives(file, guard);
    if (!isPlain || !native.every((one) => isNativeOnly(core, one))) return undefined;
    plans.push((editors) => {
      const editor = editors(file);
      const code = liftAll(editors, native);
      if (native.length === branch.slots.length) return rewriteSlot(editor, slot, () => code);
      removeAll(editors, native);
      rewriteSlot(editor, slot, (rest) => editor.print.paragraphs(rest, code));
    });
  }

  const gate = core.slots.findIndex(({ statement }) => leavesWithout(site, statement, parameter));
  const behindGate = gate < 0 ? [] : core.slots.slice(gate).filter(({ statement }) => workOf(site, statement).isNative);
  if (behindGate.length > 0) {
    const [gateSlot] = core.slots.slice(gate);
    const isPlain = gateSlot?.statement.kind === "if" && !usesFlag(site, gateSlot.statement);
    if (!isPlain || !behindGate.every((one) => isNativeOnly(core, one))) return undefined;
    plans.push((editors) => {
      // With nothing left behind it, the test has no purpose.
      const isNeedless = gate + 1 + behindGate.length === core.slots.length;
      if (isNeedless) {
        removeAll(editors, core.slots.slice(gate, gate + 1));
        return;
      }
      const code = liftAll(editors, behindGate);
      removeAll(editors, behindGate);
      insertInto(editors(file), core, gate, code);
    });
  }

  const arriving =
    dispose?.slots.filter(
      (slot) =>
        isNativeOnly(dispose, slot) &&
        !callsIn(dispose.site, slot.statement).some(({ method }) => method === core.method),
    ) ?? [];
  if (arriving.length > 0) plans.push((editors) => removeAll(editors, arriving));
  const isReached = workOf(site, core.extent).isNative || arriving.length > 0;
  return isReached || fields.every(({ releases }) => releases.length === 0) ? { plans, arriving } : undefined;
}

/** The `if (disposing)` statements at or under a slot, which may sit inside a test of the flag. */
function guardsIn(core: MethodBody, slot: Slot): Slot[] {
  const { statement, path } = slot;
  if (requiresParameter(core.site, statement, core.method.parameters[0])) return [slot];
  const body = statement.kind === "if" ? statement.whenTrue : statement.kind === "lock" ? statement.body : undefined;
  return body ? branchOf(core.site, path, body).slots.flatMap((inner) => guardsIn(core, inner)) : [];
}

/** An unsealed type that is only asynchronously disposable lets subclasses in through `DisposeAsyncCore`. */
export function asyncPatternFixes(site: TypeSite, shape: Shape): Fix[] {
  const core = methodBodyOf(site, shape.asyncCore.own);
  if (core) {
    const [plan] = planModifiers(site, shape, core);
    return plan ? [defineTypeFix(site, "Correct the modifiers of 'DisposeAsyncCore'", false, plan)] : [];
  }
  const body = methodBodyOf(site, shape.disposeAsync.own);
  const part = partFor(site, body?.method.declaration);
  if (!body || !part || shape.isClosed || shape.asyncCore.inherited || body.declaration.kind !== "method") return [];
  if (part.file !== body.site.graph.body.file || body.method.isOverridable || isUnsafeContext(body.path)) return [];
  const { returnType } = body.declaration;
  const fix = defineTypeFix(site, "Write the asynchronous dispose pattern", false, (editors) => {
    const editor = editors(part.file);
    const templates = new Templates(editor, site, part);
    for (const slot of body.slots) if (isSuppressFinalize(body.site, slot.statement)) removeStatement(editor, slot);
    const contents = liftContents(editor, body.extent);
    const { isAsync } = body.method;
    const givesValue = !body.block && !isAsync && !body.slots.some(({ statement }) => isThrow(statement));
    const code = givesValue ? `return ${contents}` : contents;
    if (!isAsync) editor.insert(returnType.start, "async ");
    replaceBody(editor, body, templates.forwardingAsync());
    addMembers(
      editor,
      part,
      templates.asyncMethod(isAsync ? "protected virtual async" : "protected virtual", "DisposeAsyncCore", code),
      body.declaration,
    );
  });
  return [fix];
}

function isThrow(statement: Statement): boolean {
  const value =
    statement.kind === "return" || statement.kind === "expression-statement" ? statement.expression : undefined;
  return statement.kind === "throw" || value?.kind === "throw-expression";
}
