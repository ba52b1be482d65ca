import { hasRole } from "../../lifetime/library/table.ts";
import type { LocalSymbol, Type, VariableSymbol } from "../../semantics/symbols.ts";
import { isReferenceType, symbolOf } from "../../semantics/types.ts";
import type { Node, Statement } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { defineBodyFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { KeepAliveRequest, Owner } from "../requests.ts";
import type { BodySite } from "../site.ts";
import { boundAt, expressionsIn, referencesTo, typeOf } from "../structure/body-index.ts";
import { isMemberPath } from "../structure/control.ts";
import { type Extraction, extract, planExtraction } from "../structure/extraction.ts";
import { collisionsOf, newLocalName } from "../structure/locals.ts";
import { nearest, pathTo, pathToExpression } from "../structure/path.ts";
import { removeStatement, withItsGuard } from "../structure/removal.ts";
import { fillBlock, rewriteSlot, type Slot, siblingSlot, slotAt, statementSlot } from "../structure/slot.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { frameworkName, isSpellable, nullableTypeName } from "../text/type-names.ts";
import { type Place, placesAfter } from "./keep-alive-places.ts";

/** An owner as the new calls will refer to it. */
interface Subject {
  /** Missing for a temporary, until it has a name. */
  readonly text: string | undefined;
  readonly type: Type | undefined;
  readonly variables: readonly VariableSymbol[];
  readonly naming?: Extraction;
  /** A local whose block ends before the uses, and the statement before which it is declared instead. */
  readonly widening?: { readonly local: LocalSymbol; readonly before: Slot };
}

export function keepAliveFixes(site: BodySite, request: KeepAliveRequest): Fix[] {
  const plan = planKeepAlive(site, request);
  return plan ? [defineBodyFix(site, plan.title, !request.isUnsafe, plan.edit)] : [];
}

export function planKeepAlive(
  site: BodySite,
  { owners, uses, replaces }: KeepAliveRequest,
): { readonly title: string; readonly edit: (editor: Editor) => void } | undefined {
  const subjects = owners.flatMap((owner) => (owner && subjectOf(site, owner, uses)) ?? []);
  const replaced = replaces && slotAt(site, replaces);
  if (subjects.length < owners.length || subjects.length === 0 || uses.length === 0) return undefined;
  if (replaces && replaced?.statement.kind !== "expression-statement") return undefined;
  const names = subjects.map(({ text }) => (text ? `'${text}'` : "the temporary")).join(" and ");

  const emptyBody = emptyConstructorBody(site, uses);
  if (emptyBody) {
    if (subjects.some(({ text }) => text === undefined)) return undefined;
    const edit = (editor: Editor): void => {
      const calls = keepAliveCalls(
        editor,
        subjects.flatMap(({ text }) => text ?? []),
        emptyBody,
      );
      fillBlock(editor, pathTo(editor.file, emptyBody).slice(0, -1), emptyBody, calls, "member");
    };
    return { title: `Keep ${names} alive with GC.KeepAlive`, edit };
  }

  const variables = subjects.flatMap((subject) => subject.variables);
  const places = placesAfter(site, uses, { variables, namesTemporary: subjects.some(({ naming }) => naming) });
  if (!places) return undefined;
  const isRooted = places.some((place) => awaitsOwner(site, place, subjects));
  const action = isRooted ? "a GCHandle" : "GC.KeepAlive";
  return {
    title: replaces
      ? `Replace the call: keep ${names} alive with ${action} after the last use`
      : `Keep ${names} alive with ${action}`,
    edit(editor): void {
      if (replaced) removeStatement(editor, withItsGuard(replaced));
      write(
        editor,
        site,
        subjects,
        places.map((place) => pastKeepAlives(site, place, replaced?.statement)),
      );
    },
  };
}

function subjectOf(site: BodySite, owner: Owner, uses: readonly Span[]): Subject | undefined {
  const { file, method } = site.graph.body;
  if (owner === "this") {
    return method.containingType.typeKind === "class" ? { text: "this", type: undefined, variables: [] } : undefined;
  }
  if ("name" in owner) {
    if (symbolOf(owner.type)?.isRefLike) return undefined;
    const text = (owner.nameSpan && textAt(file, owner.nameSpan)) ?? owner.name;
    const subject = {
      text: text.replace("@", "") === owner.name ? text : owner.name,
      type: owner.type,
      variables: [owner],
    };
    if (owner.kind !== "local" || uses.every((use) => encloses(owner.scope, use))) return subject;
    const before = widenedSlot(site, owner, uses);
    return before && { ...subject, variables: [], widening: { local: owner, before } };
  }

  const bound = boundAt(site, owner);
  if (bound?.kind === "this") return subjectOf(site, "this", uses);
  if (bound?.kind === "variable") return subjectOf(site, bound.variable, uses);
  const found = pathToExpression(file, owner);
  const type = found && typeOf(site, found.expression);
  if (!found || symbolOf(type)?.isRefLike) return undefined;
  const parts = expressionsIn(site, owner);
  // A getter with a body may give another object each time, and a method group always does.
  if (
    isMemberPath(found.expression) &&
    parts.every((part) => (part.kind === "property" ? part.property.isAuto : part.kind !== "methodDelegate"))
  ) {
    const variables = parts.flatMap((part) => (part.kind === "variable" ? part.variable : []));
    return { text: textAt(file, owner), type, variables };
  }
  const naming = planExtraction(site, found.path);
  const isInScope = naming && uses.every((use) => encloses(naming.slot.scope, use));
  return isInScope ? { text: undefined, type, variables: [], naming } : undefined;
}

/** The statement that holds the local's block, in the innermost list that also holds the uses. */
function widenedSlot(site: BodySite, local: LocalSymbol, uses: readonly Span[]): Slot | undefined {
  const { file } = site.graph.body;
  const path = pathTo(file, local.nameSpan);
  const statement = nearest(path, "local-declaration");
  const [declarator, another] = statement?.declaration.declarators ?? [];
  if (!statement || statement.isUsing || another || declarator?.name.start !== local.nameSpan.start) return undefined;
  if (!declarator.initializer || !isReferenceType(local.type) || !isSpellable(local.type)) return undefined;
  const index = path.findLastIndex((node) => "statements" in node && uses.every((use) => encloses(node, use)));
  const slot = statementSlot(file, path.slice(0, index + 2));
  const own = [local.nameSpan, ...referencesTo(site, local)].map(({ start }) => start);
  return slot && collisionsOf(file, local.name, slot.scope).every((start) => own.includes(start)) ? slot : undefined;
}

function emptyConstructorBody(site: BodySite, uses: readonly Span[]): Span | undefined {
  const { file } = site.graph.body;
  const body = uses[0] && nearest(pathTo(file, uses[0]), "constructor")?.body;
  const block = body && pathTo(file, body).at(-1);
  return block?.kind === "block" && block.statements.length === 0 ? block : undefined;
}

/**
 * While a method waits for something that only the owner can finish, nothing may hold its state, and the collector
 * takes the two together. A call after the `await` does not prevent that, but a handle does.
 */
function awaitsOwner(site: BodySite, { slot, how }: Place, subjects: readonly Subject[]): boolean {
  if (how === "before" || slot.statement.kind === "local-declaration") return false;
  return expressionsIn(site, slot.statement).some((node) => {
    if (node.kind !== "await") return false;
    const task = node.operand;
    const holder = task.kind === "property" || task.kind === "field" ? task.receiver : undefined;
    return subjects.some(
      ({ type, variables, naming }) =>
        (symbolOf(type)?.typeKind === "delegate" &&
          (!naming || naming.slot.statement !== slot.statement || how !== "between")) ||
        (holder?.kind === "variable" && variables.includes(holder.variable)),
    );
  });
}

/** Calls for several owners come out in the order in which they were added. */
function pastKeepAlives(site: BodySite, place: Place, removed: Statement | undefined): Place {
  if (place.how !== "after") return place;
  let { slot } = place;
  for (const next of slot.siblings.slice(slot.siblings.indexOf(slot.statement) + 1)) {
    const call = next.kind === "expression-statement" && next !== removed ? boundAt(site, next.expression) : undefined;
    if (call?.kind !== "call" || !hasRole(call.method, "keepsAlive")) break;
    slot = siblingSlot(slot, next);
  }
  return { how: "after", slot };
}

function keepAliveCalls(editor: Editor, texts: readonly string[], at: Span): Code {
  const callee = `${frameworkName(editor, "System.GC", at.start)}.KeepAlive`;
  return editor.print.lines(...[...new Set(texts)].map((text) => `${editor.print.call(callee, text)};`));
}

function write(editor: Editor, site: BodySite, subjects: readonly Subject[], places: readonly Place[]): void {
  const { print } = editor;
  // A slot without braces is rewritten once, with all that goes around its statement.
  const rewrites = new Map<Node | undefined, { slot: Slot; transform: (code: Code) => Code }>();
  const around = (slot: Slot, outer: (code: Code) => Code): void => {
    const inner = rewrites.get(slot.path.at(-1))?.transform;
    rewrites.set(slot.path.at(-1), { slot, transform: inner ? (code): Code => outer(inner(code)) : outer });
  };
  const prefixes: [Slot, Code][] = [];
  const texts = subjects.map(({ text = "", naming, widening, variables }) => {
    // A `using` on the same local would make the call needless.
    for (const { kind, nameSpan } of variables) if (kind === "local" && nameSpan) editor.claim(nameSpan.start);
    if (widening) prefixes.push([widening.before, widen(editor, widening.local, text)]);
    if (!naming) return text;
    const { name, declaration, preceding } = extract(editor, site, naming);
    prefixes.push([naming.slot, print.lines(preceding, `${declaration};`)]);
    return name;
  });

  for (const place of places) {
    const { slot } = place;
    if (awaitsOwner(site, place, subjects)) {
      around(slot, rooted(editor, slot, texts));
      continue;
    }
    const calls = keepAliveCalls(editor, texts, slot.statement);
    if (place.how === "between") {
      const { declaration, preceding } = extract(editor, site, place.extraction, { names: ["result"] });
      around(slot, (code) => {
        // A comment after a `return` is about the value, so it stays on the line that computes that.
        const [, statement = code, comment = ""] = /^(return \w+;)(.*)$/.exec(code) ?? [];
        return print.lines(preceding, `${declaration};${comment}`, calls, statement);
      });
    } else if (place.how === "after") {
      const isCompound = slot.statement.kind !== "expression-statement" && slot.statement.kind !== "local-declaration";
      around(slot, (code) => (isCompound ? print.paragraphs(code, calls) : print.lines(code, calls)));
    } else {
      around(slot, (code) => (place.how === "before" ? print.lines(calls, code) : print.tryFinally(code, calls)));
    }
  }
  for (const [slot, prefix] of prefixes.reverse()) around(slot, (code) => print.lines(prefix, code));
  for (const { slot, transform } of rewrites.values()) rewriteSlot(editor, slot, transform);
}

/** Turns the local's declaration into an assignment, and gives the new declaration. */
function widen(editor: Editor, local: LocalSymbol, name: string): Code {
  const start = nearest(pathTo(editor.file, local.nameSpan), "local-declaration")?.start ?? local.nameSpan.start;
  editor.replace({ start, end: local.nameSpan.start }, "");
  return `${nullableTypeName(editor, local.type, start)} ${name} = null;`;
}

function rooted(editor: Editor, slot: Slot, texts: readonly string[]): (code: Code) => Code {
  const { print, style } = editor;
  const type = frameworkName(editor, "System.Runtime.InteropServices.GCHandle", slot.statement.start);
  const roots = texts.map((text) => ({ text, name: newLocalName(editor, [`${text}Root`, "root"], slot.scope) }));
  const allocations = roots.map(
    ({ text, name }) => `${style.varElsewhere ? "var" : type} ${name} = ${print.call(`${type}.Alloc`, text)};`,
  );
  const releases = roots.map(({ name }) => `${print.call(`${name}.Free`)};`);
  return (code) => print.lines(...allocations, print.tryFinally(code, print.lines(...releases)));
}
