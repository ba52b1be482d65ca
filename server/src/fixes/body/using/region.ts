// The statements that a `using` block or a `try` must hold for an object to outlast all that needs it.

import { isPlainData } from "../../../lifetime/collection/raw-types.ts";
import { toleratesSecondDisposal } from "../../../lifetime/finalization/second-disposal.ts";
import { hasRole } from "../../../lifetime/library/table.ts";
import { isCloseMethod, isDisposable, isDisposeMethod } from "../../../lifetime/ownership/disposability.ts";
import { standsForDisposal } from "../../../lifetime/ownership/disposal-code.ts";
import type { LocalSymbol, Type } from "../../../semantics/symbols.ts";
import { isNamed, withoutNullable } from "../../../semantics/types.ts";
import type { LocalDeclaration, Statement } from "../../../syntax/ast.ts";
import { textAt } from "../../../syntax/source-file.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import type { BodySite } from "../../site.ts";
import { expressionsIn, indexOf, isInNestedFunction } from "../../structure/body-index.ts";
import { containsKind, isLoop, isPure } from "../../structure/control.ts";
import { mentionsOf } from "../../structure/locals.ts";
import { pathTo } from "../../structure/path.ts";
import { removeLines, removeStatement, tryOnlyFor, withItsGuard } from "../../structure/removal.ts";
import { type Slot, slotAt, statementSlot } from "../../structure/slot.ts";
import type { Code } from "../../text/code.ts";
import type { Editor } from "../../text/editor.ts";
import {
  hasBalancedDirectives,
  isNamedInInactiveCode,
  occurrencesOf,
  spanning,
  withLeadingComments,
} from "../../text/layout.ts";
import { isSpellable, nullableTypeName } from "../../text/type-names.ts";

export interface Lifetime {
  /** The first statement. */
  readonly slot: Slot;
  /** The variable that holds the object, which is declared before the region or by its header. */
  readonly local: LocalSymbol | undefined;
  readonly uses: readonly Span[];
  /** The calls by which the code now releases the object. */
  readonly releases: readonly Span[];
  /** Whether it may be at work after its last use, as a timer, a server or a lock is. */
  readonly lastsToEnd: boolean;
}

export interface Region {
  readonly slot: Slot;
  readonly last: Statement;
  /** Declared inside and used afterwards, so they move out. */
  readonly hoisted: readonly { readonly statement: LocalDeclaration; readonly local: LocalSymbol }[];
  /** The releases that come just where the region is left, which therefore can go. */
  readonly dropped: readonly Slot[];
}

/** Whether every use lies between the first statement and the end of its list. */
export function isConfined({ slot, uses, releases }: Lifetime): boolean {
  const rest = spanning(slot.statement, slot.siblings.at(-1) ?? slot.statement);
  return [...uses, ...releases].every((use) => encloses(rest, use));
}

/** Whether a release that has to stay would be repeated where the region ends, to the object's harm. */
export function repeatsRelease({ program }: BodySite, { local, releases }: Lifetime, { dropped }: Region): boolean {
  return local !== undefined && dropped.length < releases.length && !toleratesSecondDisposal(program, local.type);
}

/** The region of a `using` declaration, which is the rest of the block. */
export function regionToEnd(site: BodySite, lifetime: Lifetime): Region {
  const { slot } = lifetime;
  const last = slot.siblings.at(-1) ?? slot.statement;
  return { slot, last, hoisted: [], dropped: droppedReleases(site, lifetime, last) };
}

/** The shortest region, unless braces cannot be put around it. */
export function shortestRegion(site: BodySite, lifetime: Lifetime): Region | undefined {
  const { slot, local, uses, releases } = lifetime;
  const { file } = slot;
  const statements = slot.siblings.slice(slot.siblings.indexOf(slot.statement));
  const positionOf = (span: Span): number => statements.findIndex((statement) => encloses(statement, span));
  const end = Math.max(
    0,
    statements.findLastIndex(({ kind }) => kind !== "local-function" && kind !== "break"),
  );
  const rest = spanning(slot.statement, statements.at(-1) ?? slot.statement);
  const isOpenEnded =
    (lifetime.lastsToEnd && releases.length === 0) ||
    uses.some((use) => isInNestedFunction(site, use)) ||
    (local !== undefined && isNamedInInactiveCode(file, local.name, rest));
  const named = local && encloses(slot.statement, local.nameSpan) ? mentionsOf(site, local) : [];
  let count = 1 + Math.max(isOpenEnded ? end : 0, ...[...uses, ...releases, ...named].map(positionOf));

  // Each variable that the region would hide from later code either moves out of it or makes it longer.
  const hoisted: Region["hoisted"][number][] = [];
  const locals = [...indexOf(site.graph.body).locals].filter((other) => other !== local && encloses(other.scope, rest));
  for (let index = 0; index < count; index++) {
    const statement = statements[index];
    if (!statement || statement.kind === "labeled") return undefined;
    if (statement.kind === "local-declaration" && statement.isUsing) count = Math.max(count, end + 1);
    if (statement.kind === "local-function") {
      const mentions = occurrencesOf(statement.name.text, textAt(file, slot.scope)).map((at) => slot.scope.start + at);
      if (mentions.some((at) => at < rest.start)) return undefined;
      count = Math.max(count, ...mentions.map((start) => 1 + positionOf({ start, end: start })));
    }
    for (const other of locals.filter(({ nameSpan }) => encloses(statement, nameSpan))) {
      const positions = mentionsOf(site, other).map(positionOf);
      if (positions.includes(-1)) return undefined;
      const needed = isNamedInInactiveCode(file, other.name, rest) ? end + 1 : 1 + Math.max(0, ...positions);
      if (needed <= count) continue;
      const isWorthMoving =
        !isQuietEnding(statements.slice(count)) && (releases.length > 0 || isSelfContained(other.type));
      if (isWorthMoving && canHoist(statement, other)) hoisted.push({ statement, local: other });
      else count = needed;
    }
  }
  while (count < statements.length && !hasBalancedDirectives(file, spanning(rest, statements[count - 1] ?? rest)))
    count++;

  const last = statements[count - 1] ?? slot.statement;
  if (!hasBalancedDirectives(file, spanning(rest, last))) return undefined;
  const outliving = hoisted.filter((moved) => mentionsOf(site, moved.local).some(({ start }) => start >= last.end));
  return { slot, last, hoisted: outliving, dropped: droppedReleases(site, lifetime, last) };
}

/**
 * Whether the rest of the block works on the path, the stream or the command that the object was made over. It may need
 * the object closed, as `buffer.ToArray()` needs a compressor to have written its end, and `File.Move` a file to be free.
 */
export function isTargetUsedAfter({ graph }: BodySite, { slot, last }: Region, rest: Region): boolean {
  const targets = graph.calls
    .filter((call) => encloses(slot.statement, call))
    .flatMap(({ operands }) => operands)
    .filter(({ variable, type }) => variable?.symbol && (isDisposable(type) || isNamed(type, "System.String")))
    .map(({ variable }) => variable);
  return graph.calls.some(
    ({ start, end, operands }) =>
      start >= last.end && end <= rest.last.end && operands.some(({ variable }) => targets.includes(variable)),
  );
}

/** Whether a value of this type can need nothing else to stay open. */
export function isSelfContained(type: Type): boolean {
  if (type.kind === "array") return isSelfContained(type.element);
  const underlying = withoutNullable(type);
  return isPlainData(underlying) || isNamed(underlying, "System.String");
}

function canHoist(statement: Statement, local: LocalSymbol): statement is LocalDeclaration {
  if (statement.kind !== "local-declaration" || statement.isUsing || statement.isConst || local.isRef) return false;
  const [declarator, another] = statement.declaration.declarators;
  const isItsOwn = !another && declarator?.name.start === local.nameSpan.start;
  const isStackBound = local.type.kind === "named" && local.type.symbol.isRefLike;
  return isItsOwn && declarator.initializer?.kind !== "initializer" && isSpellable(local.type) && !isStackBound;
}

/** Whether nothing in these statements could tell that the object is disposed after them and not before. */
function isQuietEnding(statements: readonly Statement[]): boolean {
  const [first, another] = statements.filter(({ kind }) => kind !== "local-function");
  return !first || (!another && (first.kind === "break" || (first.kind === "return" && isPure(first))));
}

function droppedReleases(site: BodySite, { slot, uses, releases }: Lifetime, last: Statement): Slot[] {
  const region = spanning(slot.statement, last);
  return releases.flatMap((release) => {
    const own = slotAt(site, release);
    if (!own || !onlyReleases(site, own.statement, release) || isInNestedFunction(site, release)) return [];
    const whole = withItsGuard(own);
    const isLast = !tryOnlyFor(slot.file, whole.statement) && leavesRegionAfter(whole, region, uses);
    return isLast ? [whole] : [];
  });
}

/** `text = builder.ToString();` or `batch.Commit();` may release the object too, but cannot be left to a `using`. */
function onlyReleases(site: BodySite, statement: Statement, release: Span): boolean {
  if (statement.kind !== "expression-statement" || containsKind(statement, "assignment")) return false;
  const [call, another] = expressionsIn(site, statement).filter(
    (node) => node.kind === "call" && node.method.methodKind === "ordinary" && node.method.name !== "ConfigureAwait",
  );
  if (call?.kind !== "call" || another || call.end !== release.end) return false;
  const { method } = call;
  if (isDisposeMethod(method) || hasRole(method, "freesNative")) return true;
  if (!isCloseMethod(method) || method.parameters.length > 0) return false;
  const body = site.program.bodyOf(method);
  const onlyForwards =
    body?.block.statements.length === 1 &&
    indexOf(body).expressions.some((node) => node.kind === "call" && node.method.name === "Dispose");
  return method.containingType.origin === "framework" || onlyForwards || standsForDisposal(site.program, method);
}

function leavesRegionAfter(release: Slot, region: Span, uses: readonly Span[]): boolean {
  for (let slot: Slot | undefined = release; slot && encloses(region, slot.statement); ) {
    const { siblings, statement, path, file }: Slot = slot;
    const next = siblings[siblings.indexOf(statement) + 1];
    if (next && encloses(region, next) && next.kind !== "local-function") {
      const enclosing = path.filter((node) => encloses(region, node));
      const isUsed = uses.some((use) => encloses(next, use));
      if (next.kind === "return") return !isUsed && isPure(next);
      if (next.kind === "throw") return !isUsed && !enclosing.some((node) => node.kind === "try");
      if (next.kind === "continue") return !enclosing.some(isLoop);
      return (
        next.kind === "yield-break" ||
        (next.kind === "break" && !enclosing.some((n) => isLoop(n) || n.kind === "switch"))
      );
    }
    const ownerPath: Slot["path"] = path.slice(0, path.at(-2)?.kind === "block" ? -2 : -1);
    const owner = ownerPath.at(-1);
    if (next || !owner || !encloses(region, owner)) return true;
    if (owner.kind !== "if") return false;
    slot = statementSlot(file, ownerPath);
  }
  return true;
}

/** Jumps into the scope of a `using` declaration, and back over one, do not compile. */
export function hasLabels(slot: Slot): boolean {
  const container = pathTo(slot.file, slot.scope).findLast((node) => "statements" in node);
  return container !== undefined && containsKind(container, "labeled");
}

/** Removes the releases, and turns the hoisted declarations into assignments. Gives the new declarations. */
export function prepareRegion(editor: Editor, { slot, hoisted, dropped }: Region): Code {
  for (const release of dropped) removeStatement(editor, release);
  const declarations = hoisted.map(({ statement, local }) => {
    const { type, declarators } = statement.declaration;
    const value = declarators[0]?.initializer;
    if ((!value || value.kind === "literal") && statement !== slot.statement) {
      const whole = withLeadingComments(editor.file, statement);
      const code = editor.lift(whole);
      removeLines(editor, whole);
      return code;
    }
    if (!value) {
      // The block begins here, so the line itself has to stay.
      const code = editor.lift(statement);
      editor.replace(statement, "");
      return code;
    }
    const written = textAt(editor.file, type);
    editor.replace({ start: statement.start, end: local.nameSpan.start }, "");
    const declared = written === "var" ? nullableTypeName(editor, local.type, statement.start) : written;
    return `${declared} ${textAt(editor.file, local.nameSpan)};`;
  });
  return editor.print.lines(...declarations);
}
