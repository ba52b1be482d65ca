import { comesFrom, isThis } from "../../flow/graph.ts";
import { isSetOnlyByConstructors, methodsOf } from "../../lifetime/ownership/members/member-uses.ts";
import type { BoundExpression, BoundSubscription } from "../../semantics/bound.ts";
import { memberOf } from "../../semantics/members.ts";
import type { FieldSymbol, MemberSymbol } from "../../semantics/symbols.ts";
import { sameType } from "../../semantics/types.ts";
import type { Assignment } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import type { Span } from "../../syntax/span.ts";
import { defineFix, type Editors } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { BodySite } from "../site.ts";
import { boundAt, expressionsIn, fieldOf, indexOf } from "../structure/body-index.ts";
import { isLoop, isMemberPath } from "../structure/control.ts";
import { fieldMayBeNull } from "../structure/nullness.ts";
import { rewriteSlot, type Slot, slotAt } from "../structure/slot.ts";
import type { Code } from "../text/code.ts";
import { namesForType } from "../text/names.ts";
import { isSpellable } from "../text/type-names.ts";
import { planCleanUp } from "./clean-up.ts";
import { titleFor } from "./dispose-members.ts";
import { referenceTo } from "./members.ts";
import { declareField, fieldHostFor } from "./store-in-field.ts";

interface Subscription {
  readonly site: BodySite;
  readonly slot: Slot;
  readonly syntax: Assignment;
  readonly bound: Pick<BoundSubscription, "receiver" | "handler" | "adds"> & { readonly event: MemberSymbol };
}

function subscriptionAt(site: BodySite, at: Span): Subscription | undefined {
  const slot = slotAt(site, at);
  const syntax = slot?.statement.kind === "expression-statement" ? slot.statement.expression : undefined;
  const bound = syntax && boundAt(site, syntax);
  if (!slot || syntax?.kind !== "assignment") return undefined;
  if (bound?.kind === "subscription") return { site, slot, syntax, bound };
  // A field of a delegate type is subscribed to in the same way as an event.
  const field = bound?.kind === "assignment" && bound.target.kind === "field" ? bound.target : undefined;
  if (bound?.kind !== "assignment" || !field || !["+=", "-="].includes(bound.operator)) return undefined;
  return {
    site,
    slot,
    syntax,
    bound: { receiver: field.receiver, event: field.field, handler: bound.value, adds: bound.operator === "+=" },
  };
}

export function unsubscribeFixes(site: BodySite, at: Span): Fix[] {
  const subscription = subscriptionAt(site, at);
  if (!subscription || memberOf(site.graph.body.method).isStatic) return [];
  return subscription.bound.adds ? addRemoval(subscription) : shareHandler(subscription);
}

/** Whether `Dispose` can write the same expression and get the same thing. */
function isRepeatable(site: BodySite, expression: Span): boolean {
  return expressionsIn(site, expression).every(
    (node) =>
      !["variable", "lambda", "call", "new", "unresolved"].includes(node.kind) &&
      !(node.kind === "methodDelegate" && (node.method.containingMethod || node.method.typeParameters.length > 0)),
  );
}

/** The field in which a constructor has put the parameter that is the publisher. */
function fieldHolding({ program, graph }: BodySite, publisher: BoundExpression | undefined): FieldSymbol | undefined {
  const variable = publisher?.kind === "variable" ? graph.variableOf(publisher.variable) : undefined;
  for (const store of variable ? graph.instructions : []) {
    const isStored = store.kind === "store" && isThis(store.receiver) && comesFrom(store.value, variable);
    if (
      isStored &&
      publisher &&
      sameType(store.field.type, publisher.type) &&
      isSetOnlyByConstructors(program, store.field)
    )
      return store.field;
  }
  return undefined;
}

/** Moves the handler into a new field, and gives the field with the statement that sets it. */
function storeHandler(editors: Editors, { site, slot, syntax, bound }: Subscription): readonly [Code, Code] {
  const editor = editors(slot.file);
  const part = fieldHostFor(site, bound.handler.type)?.part;
  if (!part) return [editor.lift(syntax.right), ""];
  const { name } = bound.event;
  const { reference } = declareField(editors(part.file), site, part, slot, bound.handler.type, [
    `${name}Handler`,
    `on${name}`,
  ]);
  const assignment = `${reference} = ${editor.lift(syntax.right)};`;
  editor.replace(syntax.right, reference);
  return [reference, assignment];
}

function addRemoval(subscription: Subscription): Fix[] {
  const { site, slot, syntax, bound } = subscription;
  const { file } = slot;
  const { left, right } = syntax;
  const publisher = left.kind === "member-access" && bound.receiver ? left.receiver : undefined;
  const isPublisherKnown = isMemberPath(left) && isRepeatable(site, left);
  const held = isPublisherKnown ? undefined : fieldHolding(site, bound.receiver);
  const needsField = !isPublisherKnown && !held;
  const host = fieldHostFor(site, needsField ? bound.receiver?.type : bound.handler.type);
  const storesHandler = !isRepeatable(site, right);
  // One field remembers one subscription, and a method or a loop may make many.
  const runsOnce = site.graph.body.method.methodKind === "constructor" && !slot.path.some(isLoop);
  if (!host || (storesHandler && !isSpellable(bound.handler.type)) || (needsField && (!publisher || !runsOnce)))
    return [];

  let removal = "";
  const plan = planCleanUp(host.site, { near: { file, span: syntax }, code: () => removal });
  if (!plan || (storesHandler && slot.path.some(isLoop))) return [];
  const fix = defineFix(site, titleFor(plan, `unsubscribe from '${bound.event.name}'`), false, (editors) => {
    const editor = editors(file);
    const { print } = editor;
    const [handler, handlerAssignment] = storesHandler ? storeHandler(editors, subscription) : [editor.lift(right), ""];
    const known = held ?? fieldOf(bound.receiver);
    let source = held ? referenceTo(editor, held) : publisher && textAt(file, publisher);
    let isNullable =
      known !== undefined &&
      !known.isStatic &&
      !(known.isReadonly && runsOnce && slot.path.at(-3)?.kind === "constructor") &&
      fieldMayBeNull(site, known);
    let publisherAssignment = "";
    if (needsField && publisher && bound.receiver) {
      const names = [
        ...(bound.receiver.kind === "variable" ? [bound.receiver.variable.name] : []),
        ...namesForType(bound.receiver.type),
      ];
      const field = declareField(editors(host.part.file), site, host.part, slot, bound.receiver.type, names);
      publisherAssignment = `${field.reference} = ${editor.lift(publisher)};`;
      editor.replace(publisher, field.reference);
      [source, isNullable] = [field.reference, !field.isReadonly];
    }
    const statement = `${source ? `${source}.${bound.event.name}` : textAt(file, left)} -= ${handler};`;
    removal = isNullable ? print.control("if", `${source} != null`, statement) : statement;
    if (publisherAssignment || handlerAssignment) {
      rewriteSlot(editor, slot, (code) => print.lines(publisherAssignment, handlerAssignment, code));
    }
    plan.apply(editors);
  });
  return [fix];
}

/** `-=` with a fresh lambda removes nothing. Both it and the one `+=` get the same delegate from a field. */
function shareHandler({ site, slot, syntax, bound }: Subscription): Fix[] {
  const { program, graph } = site;
  const additions = methodsOf(program, memberOf(graph.body.method).containingType)
    .flatMap((method) => program.graphOf(method) ?? [])
    .flatMap((other) =>
      indexOf(other.body).expressions.flatMap((node) =>
        node.kind === "subscription" && node.adds && node.event === bound.event
          ? (subscriptionAt({ ...site, graph: other }, node) ?? [])
          : [],
      ),
    );
  const [addition, another] = additions;
  if (!addition || another || addition.bound.handler.kind !== "lambda" || addition.site.graph.body.method.isStatic)
    return [];
  if (!fieldHostFor(addition.site, addition.bound.handler.type)) return [];
  const fix = defineFix(site, "Keep the handler in a field, so that it can be removed", false, (editors) => {
    const [handler, assignment] = storeHandler(editors, addition);
    const editor = editors(addition.slot.file);
    rewriteSlot(editor, addition.slot, (code) => editor.print.lines(assignment, code));
    editors(slot.file).replace(syntax.right, handler);
  });
  return [fix];
}
