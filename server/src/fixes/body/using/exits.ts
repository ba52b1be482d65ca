// Releases an object just before the exits that lose it, for when other paths hand it on.

import type { Block, Graph } from "../../../flow/graph.ts";
import { effectOf } from "../../../lifetime/ownership/calls/effects.ts";
import { isTask } from "../../../lifetime/ownership/disposability.ts";
import type { BoundExpression } from "../../../semantics/bound.ts";
import type { LocalSymbol, Type } from "../../../semantics/symbols.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import type { BodySite } from "../../site.ts";
import { expressionsIn, referencesTo, typeOf } from "../../structure/body-index.ts";
import { canComplete, isJump } from "../../structure/control.ts";
import { extract, planExtraction } from "../../structure/extraction.ts";
import { isReadableAt } from "../../structure/locals.ts";
import { pathTo, pathToExpression } from "../../structure/path.ts";
import { insertAfter, insertBefore, slotOf } from "../../structure/slot.ts";
import type { Code } from "../../text/code.ts";
import type { Editor } from "../../text/editor.ts";
import { sameSpan } from "../../text/layout.ts";
import { isSelfContained } from "./region.ts";

export interface Exits {
  readonly creation: Span;
  readonly local: LocalSymbol;
  readonly exits: readonly Span[];
  readonly uses: readonly Span[];
  /** Where the object is released or handed on. */
  readonly settlements: readonly Span[];
}

type ExitEdit = (editor: Editor, release: Code) => void;

export function planReleaseAtExits(site: BodySite, request: Exits): ExitEdit | undefined {
  const distinct = request.exits.filter(
    (exit, index) => request.exits.findIndex((e) => e.start === exit.start) === index,
  );
  const edits = distinct.flatMap((exit) => planExit(site, request, exit) ?? []);
  if (edits.length === 0 || edits.length < distinct.length) return undefined;
  return (editor, release) => {
    for (const edit of edits) edit(editor, release);
  };
}

/** Every use of the local may hand it on, or a view into it, except those that only test it or give plain data. */
export function possibleHandOvers(site: BodySite, local: LocalSymbol): Span[] {
  const givesPlainData = (type: Type): boolean =>
    type.kind === "void" ||
    isSelfContained(type) ||
    (isTask(type) && type.kind === "named" && type.arguments.every(isSelfContained));
  const harmless = new Set(
    expressionsIn(site, local.scope)
      .flatMap((node): readonly BoundExpression[] => {
        if (node.kind === "operation") return node.operands;
        if (node.kind === "is") return [node.operand];
        if (node.kind === "assignment")
          return "receiver" in node.target && node.target.receiver ? [node.target.receiver] : [];
        return "receiver" in node && node.receiver && givesPlainData(node.type) ? [node.receiver] : [];
      })
      .map(({ start }) => start),
  );
  const isLent = (reference: Span): boolean =>
    site.graph.instructions.some((call) => {
      const argument =
        call.kind === "call" && !call.creates
          ? call.arguments.find(({ value }) => sameSpan(value, reference))
          : undefined;
      if (call.kind !== "call" || !argument?.parameter) return false;
      const { fate, holders } = effectOf(site.program, site.graph, call, argument.parameter.ordinal);
      return fate === "borrowed" && holders.every(({ link }) => link.tie === "runsOn");
    });
  const captures = site.graph.instructions.filter(
    ({ kind, operands }) => kind === "closure" && operands.some(({ variable }) => variable?.symbol === local),
  );
  const references = referencesTo(site, local).filter(
    (reference) => !reference.isWrite && !harmless.has(reference.start) && !isLent(reference),
  );
  return [...captures, ...references];
}

function planExit(site: BodySite, { creation, local, uses, settlements }: Exits, exit: Span): ExitEdit | undefined {
  const path = pathTo(site.graph.body.file, exit);
  const innermost = path.at(-1);
  const last =
    innermost?.kind === "block" ? innermost.statements.findLast((s) => s.kind !== "local-function") : undefined;
  const slot = slotOf(site, last ? [...path, last] : path);
  if (!slot || followsAny(site.graph, settlements, exit, creation)) return undefined;
  const { statement } = slot;
  if (last) {
    const isPossible = canComplete(last) && isReadableAt(site, local, last, "after");
    return isPossible ? (editor, release): void => insertAfter(editor, slot, release) : undefined;
  }
  if (!isJump(statement) || !isReadableAt(site, local, statement, "before")) return undefined;
  if (isUsedAfterLeaving(site.graph, exit, uses, creation)) return undefined;
  if (![...uses, ...referencesTo(site, local)].some((use) => encloses(statement, use))) {
    return (editor, release) => insertBefore(editor, slot, release);
  }

  const value = "expression" in statement && statement.expression && pathToExpression(slot.file, statement.expression);
  const extraction = value ? planExtraction(site, value.path) : undefined;
  const type = extraction && typeOf(site, extraction.expression);
  // Anything but plain data may be a view into the object.
  if (!extraction || (statement.kind === "return" && !(type && isSelfContained(type)))) return undefined;
  return (editor, release) => {
    const { declaration } = extract(editor, site, extraction, { names: statement.kind === "return" ? ["result"] : [] });
    insertBefore(editor, slot, editor.print.lines(`${declaration};`, release));
  };
}

/** A `throw` may be caught in the same body, and a `finally` runs after a `return`. */
function isUsedAfterLeaving(graph: Graph, exit: Span, uses: readonly Span[], creation: Span): boolean {
  const reached = new Set(
    graph.blocks.flatMap(({ instructions, edges, handler }) => {
      const last = instructions.at(-1);
      if (!last || !sameSpan(last, exit)) return [];
      return last.kind === "throw" ? [handler] : edges.map(({ to }) => to);
    }),
  );
  for (const { instructions, edges, handler } of reached) {
    if (instructions.some((step) => sameSpan(step, creation))) continue;
    if (instructions.some((step) => !encloses(exit, step) && uses.some((use) => sameSpan(step, use)))) return true;
    for (const next of [handler, ...edges.map(({ to }) => to)]) reached.add(next);
  }
  return false;
}

/** Whether control can get from one of the `sources` to `target` without making the object anew. */
function followsAny(graph: Graph, sources: readonly Span[], target: Span, creation: Span): boolean {
  const seen = new Set<number>();
  const pending: [Block, boolean][] = [[graph.entry, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    let [block, isSettled] = next;
    if (seen.size === seen.add(2 * block.id + Number(isSettled)).size) continue;
    pending.push([block.handler, isSettled]);
    for (const instruction of block.instructions) {
      const spans = [instruction, ...instruction.operands];
      if (encloses(instruction, creation) && encloses(creation, instruction)) isSettled = false;
      else isSettled ||= sources.some((source) => spans.some((span) => encloses(source, span)));
      if (isSettled && encloses(target, instruction)) return true;
    }
    for (const edge of block.edges) pending.push([edge.to, isSettled]);
  }
  // A `break` or a `continue` leaves no instruction to look for, so the order of the text decides.
  const hasInstructions = graph.instructions.some((instruction) => encloses(target, instruction));
  return !hasInstructions && sources.some(({ start }) => creation.end <= start && start < target.start);
}
