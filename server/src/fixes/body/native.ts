import type { Instruction } from "../../flow/graph.ts";
import { positionsIn } from "../../lifetime/collection/positions.ts";
import { isGCHandle } from "../../lifetime/collection/raw-types.ts";
import { isCall } from "../../lifetime/collection/slots.ts";
import { hasStatedLayout } from "../../lifetime/library/attributes.ts";
import { isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import { isDisposeCore } from "../../lifetime/ownership/disposal-code.ts";
import { assignedValuesOf } from "../../lifetime/ownership/members/member-sources.ts";
import { isConstruction } from "../../lifetime/ownership/members/member-uses.ts";
import type { FieldSymbol, LocalSymbol, MethodSymbol } from "../../semantics/symbols.ts";
import { hasModifier } from "../../syntax/ast/queries.ts";
import { textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { defineBodyFix, defineFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { NativeAllocationRequest, SecondDisposeRequest } from "../requests.ts";
import type { BodySite } from "../site.ts";
import { expressionsIn, fieldOf, referencesTo, typeOf } from "../structure/body-index.ts";
import { canComplete, isLoop } from "../structure/control.ts";
import { extract, planExtraction } from "../structure/extraction.ts";
import { emptyHandle, isRawHandle, releaseFor, releaseOnce } from "../structure/native-release.ts";
import { nearest, pathToExpression } from "../structure/path.ts";
import { insertAfter, rewriteSlot, type Slot, slotAt, statementSlot } from "../structure/slot.ts";
import { isUnsafeContext } from "../structure/unsafe-context.ts";
import type { Editor } from "../text/editor.ts";
import { isNamedInInactiveCode, sameSpan } from "../text/layout.ts";
import { addField, makeWritable, newFieldName, partFor, referenceTo } from "../type/members.ts";
import { planReleaseAtExits, possibleHandOvers } from "./using/exits.ts";
import { finallyFixes } from "./using/finally.ts";
import { declarationOf } from "./using/holder.ts";
import { isConfined, shortestRegion } from "./using/region.ts";
import { wrapRegion } from "./using/wrap.ts";

function allocatorAt(site: BodySite, allocation: Span): MethodSymbol | undefined {
  return expressionsIn(site, allocation).flatMap((node) => (node.kind === "call" ? node.method : []))[0];
}

export function freeAllocationFixes(site: BodySite, request: NativeAllocationRequest): Fix[] {
  const { allocation, local } = request;
  if (local) return localFixes(site, request, local);
  const found = pathToExpression(site.graph.body.file, allocation);
  const extraction = found && !request.isHandedOn ? planExtraction(site, found.path) : undefined;
  const type = found && typeOf(site, found.expression);
  const release = type && releaseFor(allocatorAt(site, allocation), type);
  if (!extraction || !release) return [];
  const { slot, expression } = extraction;
  const lifetime = { slot, local, uses: request.uses ?? [], releases: [], lastsToEnd: false };
  const isDropped = slot.statement.kind === "expression-statement" && slot.statement.expression === expression;
  const region = isConfined(lifetime) && !isDropped ? shortestRegion(site, lifetime) : undefined;
  if (!region) return [];
  const fix = defineBodyFix(site, "Free the allocation in a 'finally' block", false, (editor) => {
    const { print } = editor;
    const { name, declaration, preceding } = extract(editor, site, extraction, {
      names: [isGCHandle(type) ? "handle" : "buffer"],
    });
    const cleanUp = release(editor, name, allocation.start);
    wrapRegion(editor, region, {
      before: print.lines(preceding, `${declaration};`),
      block: (body) => print.tryFinally(body, cleanUp),
    });
  });
  return [fix];
}

function localFixes(site: BodySite, request: NativeAllocationRequest, local: LocalSymbol): Fix[] {
  const { file } = site.graph.body;
  const { allocation, manualReleases: releases = [], leakingExits: exits = [] } = request;
  const declared = declarationOf(site, local);
  const release = releaseFor(allocatorAt(site, allocation), local.type);
  const references = referencesTo(site, local);
  const initializer = declared?.declarator.initializer;
  const isInitial = initializer !== undefined && encloses(initializer, allocation);
  // A pointer that is moved or set again no longer says what to free.
  if (!declared || !release || references.filter(({ isWrite }) => isWrite).length > (isInitial ? 0 : 1)) return [];
  const takesPointer = allocatorAt(site, allocation)?.returnType.kind === "pointer";
  if (takesPointer && !isUnsafeContext(declared.slot.path)) return [];
  if (initializer && ["conditional", "switch-expression"].includes(initializer.kind)) return [];
  const startsEmpty = !initializer || /^(?:null|default|0|U?IntPtr\.Zero)$/.test(textAt(file, initializer));
  if ((!isInitial && !startsEmpty) || isNamedInInactiveCode(file, local.name, local.scope)) return [];

  const name = textAt(file, local.nameSpan);
  const uses = [...references, ...(request.uses ?? [])].filter((use) => !releases.some((call) => encloses(call, use)));
  const code = (editor: Editor): string => {
    const call = release(editor, name, allocation.start);
    return isInitial || !isGCHandle(local.type) ? call : releaseOnce(editor, name, local.type, call, allocation.start);
  };
  const isSafe = releases.length > 0 && !mayBeKeptByCallee(site, request.uses ?? [], releases);
  const lifetime = { slot: declared.slot, local, uses, releases, lastsToEnd: false };
  const fixes = request.isHandedOn
    ? []
    : finallyFixes(site, declared, lifetime, {
        creation: allocation,
        title: `Free '${local.name}' in a 'finally' block`,
        isSafe,
        emptyValue: (editor) => emptyHandle(editor, local.type, allocation.start),
        mustRunOnce: true,
        release: code,
      });
  if (fixes.length > 0) return fixes;

  const settlements = [...releases, ...(request.isHandedOn ? possibleHandOvers(site, local) : [])];
  const edit = planReleaseAtExits(site, { creation: allocation, local, exits, uses, settlements });
  const title = `Free '${local.name}' before the ${exits.length > 1 ? "exits that lose" : "exit that loses"} it`;
  return edit ? [defineBodyFix(site, title, isSafe, (editor) => edit(editor, code(editor)))] : [];
}

/** Where no path frees it after a call, the code may have meant that callee to keep it. */
function mayBeKeptByCallee({ program, graph }: BodySite, uses: readonly Span[], releases: readonly Span[]): boolean {
  const callsAt = (spans: readonly Span[]): Instruction[] =>
    graph.instructions.filter((step) => isCall(step) && spans.some((span) => sameSpan(span, step)));
  const frees = callsAt(releases);
  return callsAt(uses).some(
    (use) =>
      (use.kind !== "call" || use.method?.containingType.origin !== "framework") &&
      !frees.some((free) => free === use || positionsIn(program, graph).precedes(use, free)),
  );
}

export function guardSecondDisposeFixes(site: BodySite, { release, field, isReadLater }: SecondDisposeRequest): Fix[] {
  const { file, method } = site.graph.body;
  const slot = slotAt(site, release);
  const type = method.containingType;
  const part = partFor({ ...site, type }, { file, span: release });
  if (!slot || !part || slot.statement.kind === "return" || part.isReadonly) return [];
  const member = nearest(slot.path, "method");
  if (member && hasModifier(member, "readonly")) return [];
  const title = `Release '${field.name}' only once`;
  const canUnset =
    (isGCHandle(field.type) || (isRawHandle(field.type) && !isReadLater)) && field.containingType === type;
  const isWritable = !field.isReadonly || (field.accessibility === "private" && !field.associated);

  if (
    canUnset &&
    isWritable &&
    slot.statement.kind === "expression-statement" &&
    !(isGCHandle(field.type) && field.associated)
  ) {
    const fix = defineFix(site, title, true, (editors) => {
      const editor = editors(file);
      const handle = referenceTo(editor, field, release);
      makeWritable(editors, field);
      if (!isTested(site, slot, field)) {
        rewriteSlot(editor, slot, (code) => releaseOnce(editor, handle, field.type, code, release.start));
      } else if (!isGCHandle(field.type)) {
        insertAfter(editor, slot, `${handle} = ${emptyHandle(editor, field.type, release.start)};`);
      }
    });
    return [fix];
  }
  // The flag must cover all that a loop releases, and cannot stand for a helper that is given several things.
  const loop = slot.path.findIndex(isLoop);
  const whole = loop < 0 ? slot : statementSlot(file, slot.path.slice(0, loop + 1));
  const isForOneThing = method.parameters.length === 0 || isDisposeCore(method);
  if (!whole || !isForOneThing || whole.statement.kind === "local-declaration" || type.typeKind !== "class") return [];
  if (hasStatedLayout(type)) return [];
  // Nothing clears the flag, so a `Start` after a `Stop` would make a handle that is never released.
  const isRefilled = assignedValuesOf(site.program, field).some(({ graph }) => !isConstruction(graph.body.method));
  const fix = defineBodyFix(site, title, !isRefilled || isDisposeMethod(method) || isDisposeCore(method), (editor) => {
    const { print } = editor;
    const name = newFieldName(editor, type, [["released"], [field.name, "released"]]);
    addField(editor, part, print.privately(`bool ${name};`));
    const flag = print.ownField(name);
    rewriteSlot(editor, whole, (code) => print.control("if", `!${flag}`, print.statements(code, `${flag} = true;`)));
  });
  return [fix];
}

/** Whether an `if` around the statement, or one that leaves before it, already looks at the field. */
function isTested(site: BodySite, slot: Slot, field: FieldSymbol): boolean {
  const earlier = slot.siblings.slice(0, slot.siblings.indexOf(slot.statement));
  return [...slot.path, ...earlier].some(
    (node) =>
      node.kind === "if" &&
      (encloses(node, slot.statement) || !canComplete(node.whenTrue)) &&
      expressionsIn(site, node.condition).some((read) => fieldOf(read) === field),
  );
}
