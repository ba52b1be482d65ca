// Whether an object does anything between its uses, which decides how soon it may be disposed.
import { hasRole, hasTrait, worksInBackground } from "../../../lifetime/library/table.ts";
import type { Type } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import type { BodySite } from "../../site.ts";
import { expressionsIn } from "../../structure/body-index.ts";
import { awaits, isPure } from "../../structure/control.ts";
import { slotAt } from "../../structure/slot.ts";

export function isPassive(type: Type): boolean {
  return hasTrait(type, "reader") || hasTrait(type, "writer") || hasTrait(type, "passive");
}

/** `server.Start();` or `watcher.Enabled = true;` as the last use sets something going that the code then relies on. */
export function mayStayAtWork(site: BodySite, type: Type, holder: Span, uses: readonly Span[]): boolean {
  const lastUse = uses.reduce((a, b) => (b.start > a.start ? b : a), holder);
  const statement = slotAt(site, lastUse)?.statement;
  // What is never used after its declaration is there for what it does meanwhile.
  if (statement?.kind === "local-declaration" && encloses(statement, holder)) return true;
  return !isPassive(type) && statement?.kind === "expression-statement" && statement.start === lastUse.start;
}

/** Whether it subscribes to the object, or starts something that disposing would stop. */
export function startsWork(site: BodySite, use: Span): boolean {
  return expressionsIn(site, use).some(
    (node) => node.kind === "subscription" || (node.kind === "call" && /^(?:Start|Begin)/.test(node.method.name)),
  );
}

/** An object that is never used is there for what it does while it lives. With a callback, or at the end, that is later. */
export function outlivesMethod(site: BodySite, type: Type, creation: Span): boolean {
  const slot = slotAt(site, creation);
  const rest = slot?.siblings.slice(slot.siblings.indexOf(slot.statement) + 1) ?? [];
  const takesCallback = expressionsIn(site, creation).some(
    ({ kind }) => kind === "lambda" || kind === "methodDelegate",
  );
  const isConstructor = site.graph.body.method.methodKind === "constructor";
  return (
    !isPassive(type) &&
    (takesCallback
      ? isConstructor || rest.every(isPure)
      : rest.length === 0 && symbolOf(type)?.typeKind === "interface")
  );
}

/** Whether the method is there to set the object going, so that disposing it on the way out would undo that. */
export function isLeftRunning(site: BodySite, type: Type, creation: Span, uses: readonly Span[]): boolean {
  const lastUse = uses.reduce((a, b) => (b.start > a.start ? b : a), creation);
  const slot = slotAt(site, lastUse);
  const isBackground = worksInBackground(type);
  if (!slot || isPassive(type) || slot.statement.kind === "if" || !(isBackground || startsWork(site, slot.statement)))
    return false;
  const isLast = slot.siblings.slice(slot.siblings.indexOf(slot.statement) + 1).every(isPure);
  const isSetUp =
    hasTrait(type, "rootsItsCallback") &&
    /^(?:Start|Begin|Init|Set[Uu]p|Enable|Schedule)/.test(site.graph.body.method.name);
  return (
    isSetUp ||
    (isLast &&
      slot.statement.kind === "expression-statement" &&
      !awaits(slot.statement) &&
      (slot.statement.start === lastUse.start || lastUse === creation) &&
      !waits(site, slot.statement))
  );
}

function waits(site: BodySite, statement: Span): boolean {
  return expressionsIn(site, statement).some(
    (node) => node.kind === "call" && hasRole(node.method, "usesInForeground"),
  );
}
