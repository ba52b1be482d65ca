// The finalizer's side of writing the pattern: what moves out of one that is there, and what a new one calls for.

import { isGCHandle } from "../../lifetime/collection/raw-types.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { methodsOf } from "../../lifetime/ownership/members/member-uses.ts";
import type { FieldSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { textAt } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import { planKeepAlive } from "../body/keep-alive.ts";
import type { Editors } from "../define.ts";
import type { NativeField } from "../requests.ts";
import type { TypeSite } from "../site.ts";
import { expressionsIn, fieldOf, indexOf, isInNestedFunction } from "../structure/body-index.ts";
import { containsKind } from "../structure/control.ts";
import { releaseFor, releaseOnce } from "../structure/native-release.ts";
import type { Path } from "../structure/path.ts";
import { type Slot, slotAt } from "../structure/slot.ts";
import { liftAll, type MethodBody, methodBodyOf, replaceBody } from "../structure/statement-list.ts";
import { isUnsafeContext } from "../structure/unsafe-context.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { hasDirectives } from "../text/layout.ts";
import { makeWritable, referenceTo } from "./members.ts";
import { callsIn } from "./shape.ts";
import { workOf } from "./work.ts";

/** The statements of a finalizer, by where they belong once it calls `Dispose(false)`. */
export interface FinalizerWork {
  readonly body: MethodBody;
  readonly staying: readonly Slot[];
  readonly managed: readonly Slot[];
  readonly native: readonly Slot[];
  /** Whether it runs the code of `Dispose` already, by calling it or by repeating it. */
  readonly sharesDisposal: boolean;
}

export function sortFinalizer(body: MethodBody, disposal: MethodBody | undefined): FinalizerWork | undefined {
  const { site } = body;
  const { file, method } = site.graph.body;
  const squeezed = (text: string): string => text.replace(/\bthis\.|[\s;{}]/g, "");
  const disposalText = disposal ? squeezed(textAt(disposal.site.graph.body.file, disposal.extent)) : "";
  const fieldsIn = (owner: MethodBody, slots: readonly Slot[]): FieldSymbol[] =>
    slots.flatMap(({ statement }) => expressionsIn(owner.site, statement).flatMap((node) => fieldOf(node) ?? []));
  const releasedFields = disposal
    ? fieldsIn(
        disposal,
        disposal.slots.filter((s) => workOf(disposal.site, s.statement).isNative),
      )
    : [];

  const work = { staying: [] as Slot[], managed: [] as Slot[], native: [] as Slot[], sharesDisposal: false };
  for (const slot of body.slots) {
    const { statement } = slot;
    const { isNative, isManaged } = workOf(site, statement);
    const disposes = callsIn(site, statement).some(
      (call) => call.method.name === "Dispose" && call.receiver?.kind === "this",
    );
    const fields = fieldsIn(body, [slot]);
    const isRepeated =
      disposalText.includes(squeezed(textAt(file, statement))) ||
      (isNative && !isManaged && fields.length > 0 && fields.every((field) => releasedFields.includes(field)));
    if (disposes && statement.kind !== "expression-statement" && callsIn(site, statement).length > 1) return undefined;
    if (disposes || isRepeated) work.sharesDisposal = true;
    else if ((isNative && isManaged) || statement.kind === "local-declaration" || containsKind(statement, "return"))
      return undefined;
    else (isNative ? work.native : isManaged ? work.managed : work.staying).push(slot);
  }
  // A declaration that `Dispose` has too is dropped, and the statements that are left may need it.
  const declares = body.slots.some(({ statement }) => statement.kind === "local-declaration");
  if (declares && work.staying.length + work.managed.length + work.native.length > 0) return undefined;
  return hasDirectives(file, body.extent) || method.methodKind !== "finalizer" ? undefined : { body, ...work };
}

export function forwardFinalizer(editors: Editors, { body, staying }: FinalizerWork): void {
  const editor = editors(body.site.graph.body.file);
  const call = `${editor.print.ownCall("Dispose", "false")};`;
  const [only] = body.slots;
  if (only?.form === "arrow" && staying.length === 0) editor.replace(only.statement, call.slice(0, -1));
  else replaceBody(editor, body, editor.print.statements(liftAll(editors, staying), call));
}

/** The fields that nothing releases yet, or nothing if there is one whose release we do not know. */
export function unreleased(fields: readonly NativeField[]): NativeField[] | undefined {
  const missing = fields.filter(({ releases }) => releases.length === 0);
  const canWrite = ({ field, allocator }: NativeField): boolean =>
    releaseFor(allocator, field.type) !== undefined &&
    (!field.isReadonly || (!field.associated && field.accessibility === "private"));
  return missing.every(canWrite) ? missing : undefined;
}

/** Whether the method at `target` must become `unsafe` to take code from these bodies, and to release these fields. */
export function mustBecomeUnsafe(
  target: Path,
  sources: readonly (MethodBody | undefined)[],
  released: readonly NativeField[],
): boolean {
  const isPointer = ({ field, allocator }: NativeField): boolean =>
    field.type.kind === "pointer" || allocator?.returnType.kind === "pointer";
  return (
    !isUnsafeContext(target) && (sources.some((body) => body && isUnsafeContext(body.path)) || released.some(isPointer))
  );
}

export function releaseCode(editors: Editors, editor: Editor, fields: readonly NativeField[], offset: number): Code {
  const releases = fields.map(({ field, allocator }) => {
    makeWritable(editors, field);
    const handle = referenceTo(editor, field);
    const release = releaseFor(allocator, field.type)?.(editor, handle, offset) ?? "";
    return releaseOnce(editor, handle, field.type, release, offset);
  });
  return editor.print.statements(...releases);
}

/** Once there is a finalizer, it may run during a call that was given the handle, unless `this` is used afterwards. */
export function keepThisAlive(
  editors: Editors,
  site: TypeSite,
  fields: readonly FieldSymbol[],
  disposal: readonly MethodBody[],
): void {
  const exempt = new Set<MethodSymbol>(disposal.map(({ method }) => method));
  for (const method of exempt) {
    const body = methodBodyOf(site, method);
    for (const call of body ? callsIn(body.site, body.declaration) : [])
      if (call.receiver?.kind === "this") exempt.add(call.method);
  }
  for (const method of methodsOf(site.program, site.type)) {
    const inner = exempt.has(method) || method.isStatic ? undefined : methodBodyOf(site, method)?.site;
    if (!inner) continue;
    const { expressions } = indexOf(inner.graph.body);
    const uses = expressions.filter((node) => {
      const isUse = node.kind === "invoke" || (node.kind === "call" && !hasRole(node.method, "ignoresMemory"));
      if (!isUse || isInNestedFunction(inner, node)) return false;
      const takesHandle = node.arguments.some(({ value }) =>
        expressionsIn(inner, value).some((part) =>
          fields.some((field) => field === fieldOf(part) && !isGCHandle(field.type)),
        ),
      );
      const slot = takesHandle ? slotAt(inner, node) : undefined;
      const later = slot?.siblings.slice(slot.siblings.indexOf(slot.statement)) ?? [];
      const writesThis = (statement: Span): boolean =>
        expressionsIn(inner, statement).some(
          (e) => e.kind === "assignment" && e.end >= node.end && fieldOf(e.target)?.isStatic === false,
        );
      return takesHandle && !later.some(writesThis);
    });
    planKeepAlive(inner, { owners: ["this"], uses })?.edit(editors(inner.graph.body.file));
  }
}
