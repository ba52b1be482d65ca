// Makes code run when an object is disposed: in the method that is there, in an override, or in a new implementation.

import { isAsyncDisposable, isSyncDisposable } from "../../lifetime/ownership/disposability.ts";
import { unreleasedMembersOf } from "../../lifetime/ownership/members/unreleased-members.ts";
import type { Location, MethodSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, hasUnknownBase } from "../../semantics/types.ts";
import type { Span } from "../../syntax/span.ts";
import type { Editors, Plan } from "../define.ts";
import type { TypeSite } from "../site.ts";
import { ASYNC_DISPOSABLE, DISPOSABLE } from "../structure/disposal.ts";
import { insertInto, type MethodBody, methodBodyOf } from "../structure/statement-list.ts";
import { isUnsafeContext } from "../structure/unsafe-context.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { spelled } from "../text/names.ts";
import { type CleanUpFields, cleanUpPlaceIn } from "./clean-up-place.ts";
import { addInterface, addMembers, extensiblePartFor, hasInactiveDisposal, type Part } from "./members.ts";
import { callsIn, customHookOf, hidesDispose, type Shape, shapeOf } from "./shape.ts";
import { DISPOSING, Templates } from "./templates.ts";

export interface CleanUp extends CleanUpFields {
  /** Chooses the part of a partial type that gets new members. */
  readonly near: Location | undefined;
  /** Whether it can be done only by awaiting. */
  readonly needsAwait?: boolean;
  /** Whether doing it twice would do harm. */
  readonly mustRunOnce?: boolean;
  /** Whether it is the work of a finalizer that the same fix removes. */
  readonly replacesFinalizer?: boolean;

  /** Whether the method already does it. */
  readonly isDoneBy?: (body: MethodBody) => boolean;
  code(editor: Editor, at: Span, isAsync: boolean): Code;
}

export interface CleanUpPlan {
  /** The interface that the type gains, which changes its public API. */
  readonly newInterface: "IDisposable" | "IAsyncDisposable" | undefined;
  /** Whether it changes what callers see in another way, or which method they reach. */
  readonly changesApi: boolean;
  readonly apply: Plan;
}

export function planCleanUp(site: TypeSite, cleanUp: CleanUp): CleanUpPlan | undefined {
  const { type } = site;
  const part = extensiblePartFor(site, cleanUp.near);
  if (!part || type.isStatic || type.hasUnseenPart || hasUnknownBase(type)) return undefined;
  const shape = shapeOf(type);
  // No member may have the name of its type.
  if (hidesDispose(type, shape) || type.name === "Dispose" || type.name === "DisposeAsync") return undefined;
  if (!shape.dispose.own && !shape.core.own && hasInactiveDisposal(type)) return undefined;
  const isSync = isSyncDisposable(type.selfType) || shape.dispose.own !== undefined;
  const isAsync = isAsyncDisposable(type.selfType) || shape.disposeAsync.own !== undefined;
  if (cleanUp.needsAwait || (isAsync && !isSync)) return planAsync(site, shape, part, cleanUp);

  const plan = planSync(site, shape, part, cleanUp);
  // A `DisposeAsync` that does not end in `Dispose` needs the same clean-up.
  const asyncBody = methodBodyOf(site, shape.asyncCore.own ?? shape.disposeAsync.own);
  const forwards = (body: MethodBody | undefined): boolean =>
    body !== undefined &&
    callsIn(body.site, body.declaration).some(
      ({ method, receiver, arguments: [first] }) =>
        receiver?.kind === "this" &&
        (method.name === "Dispose" || receiver.isBase) &&
        !(first?.value.kind === "constant" && first.value.value === false),
    );
  const isCovered = forwards(asyncBody) || forwards(methodBodyOf(site, shape.disposeAsync.own));
  if (!asyncBody || isCovered || cleanUp.isDoneBy?.(asyncBody)) return plan;
  if (!plan) return intoExisting(site, asyncBody.method, cleanUp);
  const apply: Plan = (editors) => {
    plan.apply(editors);
    addTo(editors, asyncBody, cleanUp);
  };
  return { ...plan, apply };
}

function addTo(editors: Editors, body: MethodBody, cleanUp: CleanUp): void {
  const editor = editors(body.site.graph.body.file);
  const { list, index, condition } = cleanUpPlaceIn(body, cleanUp);
  const code = cleanUp.code(editor, list.block ?? body.extent, body.method.isAsync);
  editor.claim(body.declaration.headerStart + 1);
  insertInto(editor, list, index, condition ? editor.print.control("if", condition.name, code) : code);
}

function intoExisting(site: TypeSite, method: MethodSymbol, cleanUp: CleanUp): CleanUpPlan | undefined {
  const body = methodBodyOf(site, method);
  if (!body || (cleanUp.needsAwait && !method.isAsync) || cleanUp.isDoneBy?.(body)) return undefined;
  const apply: Plan = (editors) => addTo(editors, body, cleanUp);
  return { newInterface: undefined, changesApi: false, apply };
}

type Write = (editor: Editor, templates: Templates) => Code;

function withNewMembers(
  site: TypeSite,
  part: Part,
  newInterface: CleanUpPlan["newInterface"],
  write: Write,
): CleanUpPlan {
  const apply: Plan = (editors) => {
    const editor = editors(part.file);
    if (newInterface) addInterface(editor, part, newInterface === "IDisposable" ? DISPOSABLE : ASYNC_DISPOSABLE);
    addMembers(editor, part, write(editor, new Templates(editor, site, part)));
  };
  return { newInterface, changesApi: newInterface !== undefined, apply };
}

function planSync(site: TypeSite, shape: Shape, part: Part, cleanUp: CleanUp): CleanUpPlan | undefined {
  const { type } = site;
  const { dispose, core, isClosed } = shape;
  const code = (editor: Editor): Code => cleanUp.code(editor, part.braces, false);
  const guarded = (templates: Templates, body: Code): Code => (cleanUp.mustRunOnce ? templates.once(body) : body);

  if (core.own && (dispose.own || dispose.inherited)) return intoExisting(site, core.own, cleanUp);
  if (dispose.own) {
    const finalizer = methodBodyOf(site, type.finalizer);
    // Managed clean-up must not be added to a method that the finalizer runs.
    const isFinalizerCode =
      finalizer && callsIn(finalizer.site, finalizer.declaration).some((c) => c.method === dispose.own);
    const plan = isFinalizerCode ? undefined : intoExisting(site, dispose.own, cleanUp);
    if (!plan || isSyncDisposable(type.selfType)) return plan;
    const apply: Plan = (editors) => {
      addInterface(editors(part.file), part, DISPOSABLE);
      plan.apply(editors);
    };
    return { newInterface: "IDisposable", changesApi: true, apply };
  }

  const base = core.inherited?.isOverridable
    ? core.inherited
    : (customHookOf(site, type, dispose.inherited) ?? dispose.inherited);
  if (base?.containingType === type) return intoExisting(site, base, cleanUp);
  if (base && base.returnType.kind !== "void") return undefined;
  if (base?.isOverridable && !base.explicitInterface) {
    const [parameter] = base.parameters;
    return withNewMembers(site, part, undefined, (editor, templates) => {
      const body = parameter ? editor.print.control("if", spelled(parameter.name), code(editor)) : code(editor);
      return templates.override(base, guarded(templates, body));
    });
  }
  if (base) {
    if (base.explicitInterface) return undefined;
    // Listing the interface again makes a `using` reach the new method, also through a variable of the base type.
    const isListed = type.interfaces.some((listed) => listed.kind === "named" && listed.symbol.fullName === DISPOSABLE);
    const plan = withNewMembers(site, part, isListed ? undefined : "IDisposable", (editor, templates) => {
      const body = editor.print.statements(guarded(templates, code(editor)), `${editor.print.call("base.Dispose")};`);
      return templates.dispose(body, "public new");
    });
    return { ...plan, changesApi: true };
  }

  if (core.own || type.membersNamed("Dispose").length > 0 || (part.isReadonly && cleanUp.mustRunOnce)) return undefined;
  // Whichever of two related types got the interface second would hide the other's `Dispose`, so the base goes first.
  const bases = baseTypesOf(type).filter((other) => other !== type && other.origin === "source");
  if (bases.some((other) => unreleasedMembersOf(site.program, other).length > 0)) return undefined;
  if (site.compilation.derivedTypesOf(type).some((other) => other.membersNamed("Dispose").length > 0)) return undefined;
  const newInterface = type.isRefLike || isSyncDisposable(type.selfType) ? undefined : "IDisposable";
  const plan = withNewMembers(site, part, newInterface, (editor, templates) => {
    if (isClosed) return templates.dispose(guarded(templates, code(editor)));
    const body = templates.once(editor.print.control("if", DISPOSING, code(editor)));
    // A finalizer that does not call `Dispose(false)` still has its own work to do.
    const suppresses = !type.finalizer || cleanUp.replacesFinalizer === true;
    return editor.print.paragraphs(templates.dispose(templates.forwarding(suppresses)), templates.core(body, false));
  });
  return { ...plan, changesApi: true };
}

function planAsync(site: TypeSite, shape: Shape, part: Part, cleanUp: CleanUp): CleanUpPlan | undefined {
  const { disposeAsync, asyncCore, isClosed } = shape;
  const own = asyncCore.own ?? disposeAsync.own;
  if (own) return intoExisting(site, own, cleanUp);
  if (site.compilation.oldestLanguageVersion < 8 || !site.compilation.typeNamed(ASYNC_DISPOSABLE)) return undefined;
  if (isUnsafeContext(part.path)) return undefined;
  const code = (editor: Editor): Code => cleanUp.code(editor, part.braces, true);
  const base = [asyncCore.inherited, disposeAsync.inherited].find((method) => method?.isOverridable);
  if (base) return withNewMembers(site, part, undefined, (editor, templates) => templates.override(base, code(editor)));
  if (disposeAsync.inherited || site.type.isRefLike) return undefined;

  const disposesToo = shape.dispose.own ?? shape.dispose.inherited;
  return withNewMembers(site, part, "IAsyncDisposable", (editor, templates) => {
    const { print } = editor;
    const body = print.statements(
      code(editor),
      disposesToo && !disposesToo.explicitInterface && `${print.ownCall("Dispose")};`,
    );
    if (isClosed) return templates.asyncMethod("public async", "DisposeAsync", body);
    return print.paragraphs(
      templates.asyncMethod("public async", "DisposeAsync", templates.forwardingAsync()),
      templates.asyncMethod("protected virtual async", "DisposeAsyncCore", body),
    );
  });
}
