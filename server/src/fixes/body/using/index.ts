import { awaitedType, isDisposable, isSyncDisposable, isTask } from "../../../lifetime/ownership/disposability.ts";
import type { LocalSymbol } from "../../../semantics/symbols.ts";
import { UNKNOWN } from "../../../semantics/types/construction.ts";
import { inheritsFrom, isReferenceType, isValueType, symbolOf } from "../../../semantics/types.ts";
import type { Statement } from "../../../syntax/ast.ts";
import { textAt } from "../../../syntax/source-file.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import { defineBodyFix } from "../../define.ts";
import type { Fix } from "../../fix.ts";
import type { UsingRequest } from "../../requests.ts";
import type { BodySite } from "../../site.ts";
import { boundAt, indexOf, referencesTo, typeOf } from "../../structure/body-index.ts";
import { canComplete, isLoop, isPrimary } from "../../structure/control.ts";
import { canSpellDisposal, disposalCode, isOnlyForUsing } from "../../structure/disposal.ts";
import { extract, planExtraction } from "../../structure/extraction.ts";
import {
  isExpression,
  nearest,
  type Path,
  pathTo,
  pathToExpression,
  throughParentheses,
} from "../../structure/path.ts";
import { removeLines } from "../../structure/removal.ts";
import { firstSlotIn, type Slot, siblingSlot, slotAt } from "../../structure/slot.ts";
import type { Editor } from "../../text/editor.ts";
import { isNamedInInactiveCode } from "../../text/layout.ts";
import { storeInFieldFixes } from "../../type/store-in-field.ts";
import { isLeftRunning, isPassive, mayStayAtWork, outlivesMethod, startsWork } from "./activity.ts";
import { dependentsOf } from "./dependents.ts";
import { doubtsAbout } from "./doubts.ts";
import { planReleaseAtExits, possibleHandOvers } from "./exits.ts";
import { finallyFixes } from "./finally.ts";
import { awaitsDisposal, canAwait, type UsingPlan, usingForms } from "./forms.ts";
import { declarationOf, holdsOnlyOwned, isNullLiteral } from "./holder.ts";
import { splitInitializerFixes } from "./initializer.ts";
import type { Lifetime } from "./region.ts";

export function usingFixes(site: BodySite, request: UsingRequest): Fix[] {
  const { local, creation } = request;
  const slot = slotAt(site, creation);
  const isInUsing =
    slot?.statement.kind === "using" || (slot?.statement.kind === "local-declaration" && slot.statement.isUsing);
  const isResource = isInUsing && isResourceOf(slot.statement, creation);
  if (request.isUnawaitedTask) return isResource ? awaitResourceFixes(site, request) : [];
  const split = isInUsing ? splitInitializerFixes(site, slot, creation) : [];
  if (split.length > 0) return split;
  if (isResource) return [];
  const dependents = dependentsOf(site, creation, local);
  const isHandedOn = request.isHandedOn || dependents.escapes;
  const holders = new Set([...dependents.holders, ...(request.holders ?? [])]);
  // Code that disposes the object at the end shows that nothing needs it afterwards. A clean-up on failure does not.
  // Nor does a disposal ahead of the local's next value, which a `finally` would dispose too.
  const later = [...dependents.uses, ...(local ? referencesTo(site, local).filter(({ isWrite }) => isWrite) : [])];
  const isDisposedLast = request.manualDisposals?.some(({ end }) => later.every(({ start }) => start < end));
  const doubts = isDisposedLast ? undefined : doubtsAbout(site, creation, holders);
  const complete = {
    ...request,
    isUnsafe: request.isUnsafe || doubts?.mayBeNeededLater === true,
    uses: [...(request.uses ?? []), ...dependents.uses],
  };
  const type = local?.type ?? boundAt(site, creation)?.type;
  if (type && !request.manualDisposals?.length && isLeftRunning(site, type, creation, complete.uses)) {
    return isHandedOn ? [] : keptFixes(site, creation);
  }
  if (!doubts?.usesOfParts.length || complete.isUnsafe) return disposalFixes(site, complete, isHandedOn);
  // What may need the object stays inside its `using`. Where it cannot, the fix is a guess.
  const cautious = disposalFixes(site, { ...complete, uses: [...complete.uses, ...doubts.usesOfParts] }, isHandedOn);
  return cautious.length > 0 ? cautious : disposalFixes(site, { ...complete, isUnsafe: true }, isHandedOn);
}

function disposalFixes(site: BodySite, request: UsingRequest, isHandedOn: boolean): Fix[] {
  const { local, creation } = request;
  if (!local) return isHandedOn ? [] : temporaryFixes(site, request);
  if (!holdsOnlyOwned(site, local, creation)) return [];
  // A second `using` around `using (local)` would only be in the way.
  if (referencesTo(site, local).some((reference) => isResourceAt(site, reference)))
    return exitFixes(site, request, local);
  const fixes = isHandedOn ? [] : localFixes(site, request, local);
  return fixes.length > 0 ? fixes : exitFixes(site, request, local);
}

function isResourceAt(site: BodySite, expression: Span): boolean {
  const statement = slotAt(site, expression)?.statement;
  return statement?.kind === "using" && isResourceOf(statement, expression);
}

function isResourceOf(statement: Statement, creation: Span): boolean {
  const resource =
    statement.kind === "using"
      ? statement.resource
      : statement.kind === "local-declaration"
        ? statement.declaration
        : undefined;
  const values =
    resource?.kind === "variable-declaration" ? resource.declarators.map(({ initializer }) => initializer) : [resource];
  return values.some((value) => value?.end === creation.end);
}

/** A method may run many times, and one field would hold only the last of its objects. */
function keptFixes(site: BodySite, creation: Span): Fix[] {
  const runsOnce =
    site.graph.body.method.methodKind === "constructor" && !pathTo(site.graph.body.file, creation).some(isLoop);
  return runsOnce ? storeInFieldFixes(site, creation) : [];
}

function localFixes(site: BodySite, request: UsingRequest, local: LocalSymbol): Fix[] {
  const { file } = site.graph.body;
  const { creation, manualDisposals: releases = [] } = request;
  const references = referencesTo(site, local);
  const isOwnPart = (use: Span): boolean => [creation, ...releases].some((part) => encloses(part, use));
  const uses = [...references, ...(request.uses ?? [])].filter((use) => !isOwnPart(use));
  const lastsToEnd = request.isUnsafe === true || mayStayAtWork(site, local.type, local.nameSpan, uses);
  const lifetimeFrom = (slot: Slot): Lifetime => ({ slot, local, uses, releases, lastsToEnd });
  if (uses.length === 0 && releases.length === 0 && !request.isUnsafe && outlivesMethod(site, local.type, creation)) {
    return keptFixes(site, creation);
  }
  const isSafe =
    !request.isUnsafe &&
    !uses.some((use) => startsWork(site, use)) &&
    !isNamedInInactiveCode(file, local.name, local.scope);
  const common = { type: local.type, subject: `'${local.name}'`, isSafe };
  const writes = references.filter(({ isWrite }) => isWrite);
  const declared = declarationOf(site, local);

  if (!isDisposable(local.type)) {
    return releases.length > 0 ? [] : temporaryFixes(site, { ...request, uses });
  }
  if (declared && writes.length === 0) {
    const { slot, statement, declarator } = declared;
    const { type, declarators } = statement.declaration;
    const header: UsingPlan["header"] = (editor) => {
      const declare = (some: readonly Span[]): string =>
        some.length === 0 ? "" : `${textAt(file, type)} ${some.map((one) => editor.lift(one)).join(", ")};`;
      const index = declarators.indexOf(declarator);
      editor.claim(local.nameSpan.start);
      if (declarators.length === 1) return { resource: editor.lift(statement.declaration) };
      const [before, after] = [declare(declarators.slice(0, index)), declare(declarators.slice(index + 1))];
      return { resource: declare([declarator]).slice(0, -1), before, after };
    };
    // The other variables of the statement cannot be hoisted, so the block must not end before them.
    const lifetime = { ...lifetimeFrom(slot), lastsToEnd: lastsToEnd || declarators.length > 1 };
    return usingForms(site, { ...common, lifetime, takesFirst: true, header });
  }

  const slot = slotAt(site, creation);
  if (slot && writes.length === 1 && writes[0] && encloses(creation, writes[0])) {
    // `using (x)` would dispose a copy of a struct.
    const first = isValueType(local.type) ? undefined : slotAfterOutput(slot, uses);
    const header: UsingPlan["header"] = (editor) => ({ resource: claimedName(editor, local) });
    const fixes =
      first &&
      usingForms(site, { ...common, lifetime: lifetimeFrom(first), takesFirst: false, isExisting: true, header });
    if (fixes?.length || !declared) return fixes ?? [];
  }
  // A pattern, a deconstruction or a `for` has declared it.
  if (!declared) return releases.length > 0 ? [] : temporaryFixes(site, { ...request, uses });

  const assignment = slot?.statement.kind === "expression-statement" ? slot.statement.expression : undefined;
  const { initializer } = declared.declarator;
  const isBare =
    declared.statement.declaration.declarators.length === 1 && (!initializer || isNullLiteral(initializer));
  const isOnlyValue = assignment?.kind === "assignment" && assignment.operator === "=" && writes.length === 1 && isBare;
  const written = textAt(file, declared.statement.declaration.type);
  // `timer = new Timer(_ => timer.Stop());` is why the declaration stands apart.
  const needsItself = !!assignment && references.filter((use) => encloses(assignment, use)).length > 1;
  if (slot && isOnlyValue && writes[0]?.start === assignment.start && written !== "var" && !needsItself) {
    const header: UsingPlan["header"] = (editor) => {
      removeLines(editor, declared.statement);
      return { resource: `${written} ${editor.lift(assignment)}` };
    };
    const fixes = usingForms(site, { ...common, lifetime: lifetimeFrom(slot), takesFirst: true, header });
    if (fixes.length > 0) return fixes;
  }

  const isAsync = awaitsDisposal(site, declared.slot.path, local.type);
  if (isAsync === undefined || isOnlyForUsing(local.type) || (isValueType(local.type) && !initializer)) return [];
  const mayBeNull = initializer?.kind !== "object-creation" || writes.some((write) => assignsNull(site, write));
  return finallyFixes(site, declared, lifetimeFrom(declared.slot), {
    creation,
    title: `Dispose '${local.name}' in a 'finally' block`,
    isSafe,
    emptyValue: isReferenceType(local.type) ? (): string => "null" : undefined,
    release: (editor) =>
      disposalCode(editor, {
        value: claimedName(editor, local),
        type: local.type,
        mayBeNull,
        isAsync,
        at: declared.statement,
      }),
  });
}

function assignsNull(site: BodySite, target: Span): boolean {
  return nearest(pathTo(site.graph.body.file, target), "assignment")?.right.kind !== "object-creation";
}

/** Where the life of `x` begins after `Open(out var x);`, `if (!TryOpen(out var x)) return;` or its opposite. */
function slotAfterOutput(slot: Slot, uses: readonly Span[]): Slot | undefined {
  const { statement, siblings } = slot;
  const inside = (part: Statement): boolean => uses.every((use) => encloses(part, use));
  if (statement.kind === "if" && uses.length > 0 && inside(statement.whenTrue)) {
    return firstSlotIn(slot.file, slot.path, statement.whenTrue);
  }
  const next = siblings[siblings.indexOf(statement) + 1];
  const isStraight =
    statement.kind === "if" ? !statement.whenFalse && !canComplete(statement.whenTrue) : !("body" in statement);
  return next && isStraight ? siblingSlot(slot, next) : undefined;
}

/** From a call that gives a task, to the `await` or the `.Result` that gives the object. */
function pathToObject(site: BodySite, creation: Span): Path | undefined {
  const path = pathToExpression(site.graph.body.file, creation)?.path ?? [];
  for (let end = path.length; end > 0; end--) {
    const node = path[end - 1];
    if (!node || !isExpression(node)) break;
    const type = typeOf(site, node);
    if (type && isDisposable(type) && !isTask(type)) return path.slice(0, end);
    if (end === path.length && !(type && isTask(type))) break;
  }
  return undefined;
}

function temporaryFixes(site: BodySite, request: UsingRequest): Fix[] {
  const path = pathToObject(site, request.creation);
  const extraction = path && planExtraction(site, path);
  const type = extraction && typeOf(site, extraction.expression);
  if (!path || !extraction || !type) return [];
  const { slot, expression } = extraction;
  const { statement } = slot;
  const parent = throughParentheses(path).at(-2);
  const isDiscard = parent?.kind === "assignment" && boundAt(site, parent.left)?.kind === "discard";
  const whole = isDiscard ? parent : throughParentheses(path).at(-1);
  const isWhole = statement.kind === "expression-statement" && statement.expression === whole;
  const isSetGoing =
    !isPassive(type) && statement.kind === "expression-statement" && statement.start === extraction.replaced.start;

  if (isWhole && outlivesMethod(site, type, expression)) return keptFixes(site, expression);
  const uses = request.uses ?? [];
  const lastsToEnd = request.isUnsafe === true || isWhole || isSetGoing;
  const scoped = usingForms(site, {
    lifetime: { slot, local: undefined, uses, releases: [], lastsToEnd },
    type,
    subject: `the ${symbolOf(type)?.name ?? "object"}`,
    // A result that is dropped, such as a subscription, may be meant to outlive the method.
    isSafe: !request.isUnsafe && !(isWhole && !isPassive(type)) && !(isSetGoing && startsWork(site, statement)),
    takesFirst: isWhole,
    header(editor) {
      const { declaration, preceding } = extract(editor, site, extraction);
      return { resource: declaration, before: preceding };
    },
  });
  if (!isWhole || !isPassive(type)) return scoped;

  const atOnce = defineBodyFix(site, `Dispose the ${symbolOf(type)?.name} at once`, !request.isUnsafe, (editor) => {
    const value = isPrimary(expression) ? editor.lift(expression) : `(${editor.lift(expression)})`;
    // `Process.Start` gives `null` when it reuses a process.
    const mayBeNull = expression.kind !== "object-creation" && inheritsFrom(type, "System.Diagnostics.Process");
    const call = `${value}${mayBeNull && site.compilation.oldestLanguageVersion >= 6 ? "?" : ""}.Dispose`;
    editor.replaceCode(whole, editor.print.call(call));
  });
  return [atOnce, ...scoped];
}

function awaitResourceFixes(site: BodySite, { creation }: UsingRequest): Fix[] {
  const found = pathToExpression(site.graph.body.file, creation);
  const declaration = found && nearest(found.path, "variable-declaration");
  const isTyped =
    declaration && encloses(declaration, creation) && textAt(site.graph.body.file, declaration.type) !== "var";
  if (!found || isTyped || !canAwait(site, found.path)) return [];
  if (declaration?.declarators.some(({ name }) => isUsedAfter(site, name))) return [];
  const title = "Await the task, so that the 'using' disposes its result";
  const result = awaitedType(typeOf(site, found.expression) ?? UNKNOWN);
  const statement = nearest(found.path, "using", "local-declaration");
  if (!result || !statement) return [];
  const needsAwaitUsing = !isSyncDisposable(result) && !statement.isAwait;
  const fix = defineBodyFix(site, title, false, (editor) => {
    if (needsAwaitUsing) editor.insert(statement.start, "await ");
    editor.rewrite(creation, (text) => editor.print.awaited(text));
  });
  return [fix];
}

function isUsedAfter(site: BodySite, name: Span): boolean {
  return indexOf(site.graph.body).references.some(({ variable }) => variable.nameSpan?.start === name.start);
}

function exitFixes(site: BodySite, request: UsingRequest, local: LocalSymbol): Fix[] {
  // It could not live across an `await` or a `yield` until the exit.
  if (
    symbolOf(local.type)?.isRefLike &&
    site.graph.instructions.some(({ kind }) => kind === "await" || kind === "yield")
  )
    return [];
  const { creation, leakingExits: exits = [], uses = [], manualDisposals = [] } = request;
  const { file } = site.graph.body;
  const settlements = [...manualDisposals, ...possibleHandOvers(site, local)];
  const edit = planReleaseAtExits(site, { creation, local, exits, uses, settlements });
  const isAsync = exits.every((exit) => awaitsDisposal(site, pathTo(file, exit), local.type) === true);
  if (!edit || !canSpellDisposal(local.type, isAsync)) return [];
  const initializer = declarationOf(site, local)?.declarator.initializer;
  const isAlwaysSet =
    initializer && encloses(creation, initializer) && referencesTo(site, local).every((use) => !use.isWrite);
  const mayBeNull = !isAlwaysSet || isComparedWithNull(site, local);
  const disposal = { type: local.type, mayBeNull, isAsync, at: creation };
  const title = `Dispose '${local.name}' before the ${exits.length > 1 ? "exits that lose" : "exit that loses"} it`;
  return [
    defineBodyFix(site, title, !request.isUnsafe, (editor) =>
      edit(editor, disposalCode(editor, { ...disposal, value: claimedName(editor, local) })),
    ),
  ];
}

/** Another fix of the same round must not put a block around the declaration that leaves this new mention outside. */
function claimedName(editor: Editor, { nameSpan }: LocalSymbol): string {
  editor.claim(nameSpan.start);
  return textAt(editor.file, nameSpan);
}

function isComparedWithNull(site: BodySite, local: LocalSymbol): boolean {
  const variable = site.graph.variableOf(local);
  return site.graph.blocks.some(({ edges }) => edges.some(({ assumption }) => assumption?.variable === variable));
}
