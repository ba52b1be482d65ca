// Disposing what an assignment or a collection is about to lose.

import { type Instruction, mayThrow, type Operand, sourceOf } from "../../flow/graph.ts";
import { variableLiveness } from "../../lifetime/collection/variable-liveness.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { disposedOperandOf } from "../../lifetime/ownership/disposals.ts";
import { type MemberUse, usesOfField } from "../../lifetime/ownership/members/member-uses.ts";
import type { BoundExpression } from "../../semantics/bound.ts";
import type { Type } from "../../semantics/symbols.ts";
import type { Assignment, Expression, Invocation } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { defineBodyFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { DroppedElementsRequest, LocalCollectionRequest } from "../requests.ts";
import type { BodySite } from "../site.ts";
import { boundAt, expressionsIn, fieldOf, referencesTo, typeOf } from "../structure/body-index.ts";
import { isMemberPath, isPure } from "../structure/control.ts";
import { canSpellDisposal, disposalCode, elementsOf } from "../structure/disposal.ts";
import { planExtraction } from "../structure/extraction.ts";
import { declaredTypeFor, isReadableAt, newLocalName } from "../structure/locals.ts";
import { mayBeNull } from "../structure/nullness.ts";
import { nearest, type Path, pathTo } from "../structure/path.ts";
import { insertBefore, replaceStatement, rewriteSlot, type Slot, slotOf } from "../structure/slot.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { namesForType } from "../text/names.ts";
import { dependentsOf } from "./using/dependents.ts";
import { finallyFixes } from "./using/finally.ts";
import { awaitsDisposal } from "./using/forms.ts";
import { declarationOf, holdsOnlyOwned } from "./using/holder.ts";

type Dispose = (editor: Editor, value: Code, mayBeNull?: boolean) => Code;

/** Missing when a value of the type cannot be disposed at this slot. */
function disposerAt(site: BodySite, slot: Slot, type: Type | undefined): Dispose | undefined {
  const isAsync = type !== undefined && awaitsDisposal(site, slot.path, type) === true;
  if (!type || !canSpellDisposal(type, isAsync)) return undefined;
  return (editor, value, mayBeNull = false) =>
    disposalCode(editor, { value, type, mayBeNull, isAsync, at: slot.statement });
}

/** The slot of the statement, if code that is put before it runs just when the expression at the end of the path does. */
function slotJustBefore(site: BodySite, fullPath: Path, expression: Expression): Slot | undefined {
  const path = fullPath.slice(0, fullPath.indexOf(expression) + 1);
  const slot = slotOf(site, path);
  if (slot?.statement.kind === "expression-statement" && slot.statement.expression === expression) return slot;
  return planExtraction(site, path)?.earlier.length === 0 ? slot : undefined;
}

export function disposeBeforeAssignmentFixes(site: BodySite, at: Span): Fix[] {
  const path = pathTo(site.graph.body.file, at);
  const assignment = nearest(path, "assignment");
  const slot = assignment?.operator === "=" && isMemberPath(assignment.left) && slotJustBefore(site, path, assignment);
  const target = assignment && boundAt(site, assignment.left);
  const dispose = slot && disposerAt(site, slot, target?.type);
  if (!dispose || !target) return [];
  const variable = target.kind === "variable" ? target.variable : undefined;
  if (variable && !isReadableAt(site, variable, slot.statement, "before")) return [];
  if (variable?.kind === "parameter" || (variable && !holdsOnlyOwned(site, variable, assignment.right))) return [];

  // What a caller has passed in may be the caller's to dispose.
  const field = fieldOf(target);
  const isPassedIn = ({ instruction }: MemberUse<"load" | "store">): boolean =>
    instruction.kind === "store" &&
    instruction.value.variable !== undefined &&
    sourceOf(instruction.value.variable).kind === "parameter";
  if (field && usesOfField(site.program, field).some(isPassedIn)) return [];

  const name = textAt(slot.file, assignment.left);
  const isNullable = mayBeNull(site, target);
  if (!needsOldValue(site, assignment)) {
    const isPrivate =
      variable !== undefined && !site.graph.variableOf(variable)?.isCaptured && !isAliased(site, assignment);
    const isSafe = isPrivate && !mayKeepOldValue(site, assignment);
    const edit = (editor: Editor): void => insertBefore(editor, slot, dispose(editor, name, isNullable));
    return [defineBodyFix(site, `Dispose the old value of '${name}' first`, isSafe, edit)];
  }
  if (slot.statement.kind !== "expression-statement") return [];
  const fix = defineBodyFix(site, `Dispose the old value of '${name}' once it is replaced`, false, (editor) => {
    const previous = newLocalName(editor, ["previous", "old"], slot.scope);
    const declaration = `${declaredTypeFor(editor, site, assignment.left)} ${previous} = ${name};`;
    const disposal = dispose(editor, previous, isNullable);
    rewriteSlot(editor, slot, (code) => editor.print.lines(declaration, code, disposal));
  });
  return [fix];
}

/** Whether the right side reads the target, or runs code of this object that may. */
function needsOldValue(site: BodySite, { left, right }: Assignment): boolean {
  const placeOf = (node: BoundExpression | undefined): unknown =>
    node?.kind === "variable" ? node.variable : node?.kind === "property" ? node.property : fieldOf(node);
  const target = boundAt(site, left);
  return expressionsIn(site, right).some(
    (node) =>
      placeOf(node) === placeOf(target) ||
      (target?.kind !== "variable" && node.kind === "call" && node.receiver?.kind === "this"),
  );
}

/** When the right side throws, a `catch` or a `finally` goes on with the old value. */
function mayKeepOldValue(site: BodySite, { left, right }: Assignment): boolean {
  const { program, graph } = site;
  const target = boundAt(site, left);
  const variable = target?.kind === "variable" ? graph.variableOf(target.variable) : undefined;
  if (!variable) return false;
  // To test it and dispose it again does no harm.
  const isUse = (step: Instruction, { variable: read }: Operand): boolean =>
    read === variable && step.kind !== "compute" && !disposedOperandOf(step);
  const tries = pathTo(graph.body.file, left).filter((node) => node.kind === "try");
  const cleanUps = tries.flatMap(({ finallyBlock }) => finallyBlock ?? []);
  const isUsedByCleanUp = graph.instructions.some(
    (step) => cleanUps.some((block) => encloses(block, step)) && step.operands.some((operand) => isUse(step, operand)),
  );
  const mayBeCaught = tries.some(({ catches, block }) => catches.length > 0 && encloses(block, left));
  return graph.blocks.some(
    ({ instructions, handler }) =>
      instructions.some((step) => encloses(right, step) && mayThrow(step)) &&
      (isUsedByCleanUp || (mayBeCaught && variableLiveness(program, graph).liveOnEntry(handler).has(variable))),
  );
}

function isAliased(site: BodySite, { left }: Assignment): boolean {
  const target = boundAt(site, left);
  return (target?.kind === "variable" ? referencesTo(site, target.variable) : []).some((reference) => {
    const parent = pathTo(site.graph.body.file, reference).at(-2);
    return !reference.isWrite && (parent?.kind === "variable-declarator" || parent?.kind === "assignment");
  });
}

export function disposeElementsFixes(site: BodySite, { drop }: DroppedElementsRequest): Fix[] {
  const path = pathTo(site.graph.body.file, drop);
  const node = nearest(path, "invocation", "assignment");
  const slot = node && (slotJustBefore(site, path, node) ?? conditionalCallSlot(site, path));
  if (!node || !slot) return [];
  const edit = node.kind === "assignment" ? planOverwrite(site, slot, node) : planRemoval(site, slot, node);
  return edit ? [defineBodyFix(site, "Dispose what the collection drops", false, edit)] : [];
}

/** `items?.Clear();` */
function conditionalCallSlot(site: BodySite, path: Path): Slot | undefined {
  const slot = slotOf(site, path);
  return slot?.statement.kind === "expression-statement" && slot.statement.expression === path.at(-2)
    ? slot
    : undefined;
}

type Edit = ((editor: Editor) => void) | undefined;

function planOverwrite(site: BodySite, slot: Slot, { left, right }: Assignment): Edit {
  if (left.kind !== "element-access") {
    const target = boundAt(site, left);
    const dispose = isMemberPath(left) && disposerAt(site, slot, target?.type);
    const isKept = expressionsIn(site, right).some((node) => textAt(slot.file, node) === textAt(slot.file, left));
    if (!dispose || !target || isKept) return undefined;
    return (editor) => insertBefore(editor, slot, dispose(editor, editor.lift(left), mayBeNull(site, target)));
  }
  const elements = elementsOfExpression(site, left.receiver);
  const dispose = elements && isPure(left) && disposerAt(site, slot, elements.type);
  const [key] = left.arguments;
  if (!dispose || !key) return undefined;
  if (elements.suffix) return planLookup(site, slot, left.receiver, key.expression, ["previous"]);
  return (editor) =>
    insertBefore(editor, slot, dispose(editor, editor.lift(left), typeOf(site, left.receiver)?.kind === "array"));
}

function elementsOfExpression(site: BodySite, collection: Expression): ReturnType<typeof elementsOf> {
  const type = typeOf(site, collection);
  return type && elementsOf(type);
}

/** `if (map.TryGetValue(key, out var value)) value.Dispose();` before the statement. */
function planLookup(site: BodySite, slot: Slot, map: Expression, key: Expression, names: readonly string[]): Edit {
  const dispose = disposerAt(site, slot, elementsOfExpression(site, map)?.type);
  if (!dispose || !isPure(key) || site.compilation.oldestLanguageVersion < 7) return undefined;
  return (editor) => {
    const { print } = editor;
    const name = newLocalName(editor, names, slot.scope);
    const lookup = print.call(`${editor.lift(map)}.TryGetValue`, editor.lift(key), `out var ${name}`);
    const disposal = print.control("if", lookup, dispose(editor, name));
    rewriteSlot(editor, slot, (code) => print.statements(disposal, code));
  };
}

function planRemoval(site: BodySite, slot: Slot, call: Invocation): Edit {
  const { statement } = slot;
  const whole = statement.kind === "expression-statement" ? statement.expression : undefined;
  const isConditional = whole?.kind === "conditional-access" && encloses(whole.whenNotNull, call);
  const collection = isConditional
    ? whole.receiver
    : call.callee.kind === "member-access"
      ? call.callee.receiver
      : undefined;
  const bound = expressionsIn(site, whole ?? call).find((node) => node.kind === "call" && node.end === call.end);
  const elements = collection && isMemberPath(collection) ? elementsOfExpression(site, collection) : undefined;
  const dispose = disposerAt(site, slot, elements?.type);
  if (bound?.kind !== "call" || !collection || !elements || !dispose) return undefined;
  const { method } = bound;

  if (hasRole(method, "clearsElements")) {
    const disposeAll = disposerAt(site, slot, typeOf(site, collection));
    const edit = (editor: Editor): void => {
      const loop = disposeAll?.(editor, editor.lift(collection), isConditional);
      rewriteSlot(editor, slot, (code) => editor.print.statements(loop, code));
    };
    return disposeAll && edit;
  }
  const [first, second] = call.arguments;
  const names = [...namesForType(elements.type), "removed"];
  if (isConditional) return undefined;
  if (whole === call && isDisposable(bound.type))
    return (editor) => replaceStatement(editor, slot, dispose(editor, editor.lift(call)));
  if (!first) return undefined;

  const output = call.arguments.find(({ refKind }) => refKind === "out");
  if (whole === call && output) {
    if (boundAt(site, output.expression)?.kind !== "discard") return undefined;
    return (editor) => {
      const name = newLocalName(editor, names, slot.scope);
      const keys = call.arguments.filter((argument) => argument !== output).map((argument) => editor.lift(argument));
      const removal = editor.print.call(editor.lift(call.callee), ...keys, `out var ${name}`);
      replaceStatement(editor, slot, editor.print.control("if", removal, dispose(editor, name)));
    };
  }
  if (elements.suffix) return planLookup(site, slot, collection, first.expression, names);
  if (second || !isPure(first)) return undefined;
  if (method.parameters[0]?.name === "index") {
    return (editor) => insertBefore(editor, slot, dispose(editor, `${editor.lift(collection)}[${editor.lift(first)}]`));
  }
  const isElement = method.parameters[0]?.type.kind === "typeParameter" && bound.type.kind !== "void";
  if (whole !== call || !isElement || !isMemberPath(first.expression)) return undefined;
  return (editor) =>
    replaceStatement(editor, slot, editor.print.control("if", editor.lift(call), dispose(editor, editor.lift(first))));
}

export function disposeLocalElementsFixes(site: BodySite, { local }: LocalCollectionRequest): Fix[] {
  const declared = declarationOf(site, local);
  const creation = declared?.declarator.initializer;
  const dispose = declared && disposerAt(site, declared.slot, local.type);
  const uses = referencesTo(site, local);
  if (!dispose || !creation || uses.some(({ isWrite }) => isWrite) || dependentsOf(site, creation, local).escapes)
    return [];
  const lifetime = { slot: declared.slot, local, uses, releases: [], lastsToEnd: true };
  return finallyFixes(site, declared, lifetime, {
    creation,
    title: `Dispose the elements of '${local.name}' in a 'finally' block`,
    isSafe: false,
    emptyValue: undefined,
    release: (editor) => dispose(editor, textAt(editor.file, local.nameSpan)),
  });
}
