// Writes the dispose pattern for a type that has no `Dispose(bool)` of its own, around the clean-up that it has.

import { isSyncDisposable } from "../../lifetime/ownership/disposability.ts";
import type { Statement } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { defineTypeFix, type Plan } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { NativeField } from "../requests.ts";
import type { TypeSite } from "../site.ts";
import { expressionsIn, fieldOf } from "../structure/body-index.ts";
import { containsKind } from "../structure/control.ts";
import { DISPOSABLE } from "../structure/disposal.ts";
import { removeStatement } from "../structure/removal.ts";
import {
  liftAll,
  liftContents,
  type MethodBody,
  methodBodyOf,
  replaceBody,
  simpleSlotsIn,
} from "../structure/statement-list.ts";
import { unfold } from "../structure/unfold.ts";
import { indent } from "../text/code.ts";
import { occurrencesOf, withLeadingComments } from "../text/layout.ts";
import {
  type FinalizerWork,
  forwardFinalizer,
  keepThisAlive,
  mustBecomeUnsafe,
  releaseCode,
  sortFinalizer,
  unreleased,
} from "./finalizer.ts";
import { addInterface, addMembers, extensiblePartFor, removeMember } from "./members.ts";
import { hidesDispose, isBaseCall, isSuppressFinalize, type Shape, usesFlag } from "./shape.ts";
import { DISPOSING, Templates } from "./templates.ts";
import { planGuards } from "./work.ts";

export function writePatternFixes(site: TypeSite, shape: Shape, nativeFields: readonly NativeField[]): Fix[] {
  const { type, compilation } = site;
  const { own } = shape.dispose;
  const dispose = methodBodyOf(site, own);
  const finalizerBody = methodBodyOf(site, type.finalizer);
  const finalizer = finalizerBody && sortFinalizer(finalizerBody, dispose);
  const base = shape.core.inherited?.isOverridable ? shape.core.inherited : undefined;
  const part = extensiblePartFor(
    site,
    own?.declaration ?? type.finalizer?.declaration ?? nativeFields[0]?.field.declaration,
  );
  const missing = unreleased(nativeFields);
  if (!part || !missing || (own && !dispose) || (type.finalizer && !finalizer)) return [];
  if (hidesDispose(type, shape)) return [];
  if ((shape.core.inherited && !base) || (!own && !base && shape.dispose.inherited)) return [];
  if (own && (compilation.implementationsOf(own).length > 0 || own.returnType.kind !== "void" || own.isAsync))
    return [];
  if (type.membersNamed("Dispose").some((member) => member.isStatic)) return [];
  if (dispose && occurrencesOf(DISPOSING, codeOf(dispose)).length > 0) return [];
  // What only `Close()` releases would stay out of the finalizer's reach.
  const reachesNative = dispose !== undefined || finalizer !== undefined;
  if (missing.length < nativeFields.length && !reachesNative) return [];

  const isBoilerplate = (statement: Statement): boolean =>
    dispose !== undefined &&
    (isSuppressFinalize(dispose.site, statement) || (base !== undefined && isBaseCall(dispose.site, statement)));
  const guarding = {
    disposing: DISPOSING,
    parameter: undefined,
    isFinalizerCode: finalizer?.sharesDisposal === true,
    skips: isBoilerplate,
  };
  const isNeverFinalized = !finalizer && nativeFields.length === 0 && !shape.inheritsFinalizer;
  const guards =
    dispose &&
    (planGuards(dispose, guarding) ??
      (isNeverFinalized ? planGuards(dispose, { ...guarding, guardsNative: true }) : undefined));
  if (dispose && !guards) return [];
  const hasFinalizerWork = guards?.leavesWork === true || missing.length > 0 || (finalizer?.native.length ?? 0) > 0;
  if (nativeFields.length > 0 && !hasFinalizerWork) return [];
  const dropsFinalizer = finalizer !== undefined && !hasFinalizerWork && finalizer.staying.length === 0;
  if (dropsFinalizer && shape.isClosed && dispose && finalizer.managed.length === 0)
    return removeOnly(site, shape, dispose, finalizer);
  const addsFinalizer = nativeFields.length > 0 && !finalizer && !(base && shape.inheritsFinalizer);

  const apply: Plan = (editors) => {
    const editor = editors(dispose?.site.graph.body.file ?? part.file);
    const target = dispose ? (extensiblePartFor(site, own?.declaration) ?? part) : part;
    const { print } = editor;
    const templates = new Templates(editors(target.file), site, target);
    guards?.apply(editors);
    for (const slot of dispose ? simpleSlotsIn(dispose) : [])
      if (isBoilerplate(slot.statement)) removeStatement(editor, slot);
    const managed = liftAll(editors, finalizer?.managed ?? []);
    const cleanUp = print.statements(
      managed && print.control("if", DISPOSING, managed),
      dispose && liftContents(editor, dispose.extent),
      liftAll(editors, finalizer?.native ?? []),
      releaseCode(editors, editor, missing, part.braces.start),
    );
    const hasGuard = dispose?.slots.some(
      ({ statement }) => statement.kind !== "expression-statement" && usesFlag(dispose.site, statement),
    );
    const returns = dispose?.slots.some(({ statement }) => containsKind(statement, "return"));
    // A release that unsets its handle needs no flag, and those that are written here all do.
    const isRepeatable =
      !finalizer?.native.length &&
      !finalizer?.managed.length &&
      (!dispose ||
        dispose.slots.every(({ statement }) => isBoilerplate(statement) || unsetsWhatItTests(dispose, statement)));
    const body = hasGuard || isRepeatable ? cleanUp : templates.once(cleanUp, returns);

    const suppresses =
      !shape.isClosed || addsFinalizer || (finalizer !== undefined && !dropsFinalizer) || shape.inheritsFinalizer;
    const isUnsafe = mustBecomeUnsafe(
      target.path,
      [dispose, finalizer?.native.length || finalizer?.managed.length ? finalizer.body : undefined],
      missing,
    );
    const core = base ? templates.override(base, body, isUnsafe) : templates.core(body, shape.isClosed, isUnsafe);
    const added = print.paragraphs(core, addsFinalizer && templates.finalizer());
    if (dispose && base) {
      editor.replace(
        editor.style.documentsMembers ? withLeadingComments(editor.file, dispose.declaration) : dispose.declaration,
        indent(added, unfold(editor, dispose.path)),
      );
    } else if (dispose) {
      replaceBody(editor, dispose, templates.forwarding(suppresses));
      addMembers(editors(target.file), target, added, target.file === editor.file ? dispose.declaration : undefined);
    } else {
      addMembers(editor, part, print.paragraphs(!base && templates.dispose(templates.forwarding(suppresses)), added));
    }
    if (!isSyncDisposable(type.selfType)) addInterface(editors(part.file), part, DISPOSABLE);
    if (finalizer && dropsFinalizer)
      removeMember(editors(finalizer.body.site.graph.body.file), finalizer.body.declaration);
    else if (finalizer) forwardFinalizer(editors, finalizer);
    if (addsFinalizer)
      keepThisAlive(
        editors,
        site,
        nativeFields.map(({ field }) => field),
        dispose ? [dispose] : [],
      );
  };
  return [defineTypeFix(site, `Write the dispose pattern${addsFinalizer ? " with a finalizer" : ""}`, false, apply)];
}

/** `if (handle != IntPtr.Zero) { Free(handle); handle = IntPtr.Zero; }` */
function unsetsWhatItTests({ site }: MethodBody, statement: Statement): boolean {
  if (statement.kind !== "if") return false;
  const tested = expressionsIn(site, statement.condition).flatMap((node) => fieldOf(node) ?? []);
  return expressionsIn(site, statement.whenTrue).some(
    (node) => node.kind === "assignment" && tested.some((field) => field === fieldOf(node.target)),
  );
}

function codeOf({ site, extent }: MethodBody): string {
  return textAt(site.graph.body.file, extent).replace(/\/\/.*|"[^"\r\n]*"/g, "");
}

/** A sealed type whose finalizer has only managed work to do needs neither the finalizer nor the pattern. */
function removeOnly(site: TypeSite, shape: Shape, dispose: MethodBody, { body }: FinalizerWork): Fix[] {
  const fix = defineTypeFix(site, "Remove the finalizer, which has nothing unmanaged to release", false, (editors) => {
    removeMember(editors(body.site.graph.body.file), body.declaration);
    for (const slot of shape.inheritsFinalizer ? [] : dispose.slots) {
      if (isSuppressFinalize(dispose.site, slot.statement)) removeStatement(editors(slot.file), slot);
    }
  });
  return [fix];
}
