// Which branches are possible, given where the object is.
import type { Argument, Assumption, Call, Operand, Variable } from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import type { Type } from "../../../semantics/symbols.ts";
import { inheritsFrom, symbolOf } from "../../../semantics/types.ts";
import { instanceFieldsOf } from "../../collection/raw-types.ts";
import { hasRole, returnsAlias } from "../../library/table.ts";
import { isDisposable, isDisposalInterface } from "../disposability.ts";
import { carriesDuty, isDirect, isField, type Link, samePath } from "../vocabulary.ts";
import { accessPathOf } from "./holders.ts";
import { changed, type ObjectState, withFacts } from "./state.ts";
import type { Scene } from "./transition.ts";

/** Returns nothing when the object's being where it is rules the assumption out. */
export function assume(scene: Scene, state: ObjectState, assumption: Assumption): ObjectState | undefined {
  const holds = (variable: Operand["variable"], test: (link: Link) => boolean): boolean =>
    state.holdings.some((holding) => holding.variable === variable && test(holding.link));
  const isItself = (link: Link): boolean => link.tie === "is" && link.path.length === 0;
  const { variable } = assumption;

  if (assumption.kind === "equals") {
    if (assumption.holds && assumption.value === null && isNeverNull(state, variable)) return undefined;
    const isFalse = typeof assumption.value === "boolean" && assumption.value !== assumption.holds;
    const empty = scene.isNew && state.status === "open" ? shownEmptyBy(assumption) : undefined;
    const isEmpty = empty && (holds(empty, isItself) || isReadFromMember(state, empty, ({ tie }) => tie === "is"));
    if (isEmpty) return changed(state, { status: "maybeDisposed" });
    if (isFalse && state.status === "open" && holds(waitedOn(variable), isItself)) return undefined;
  } else if (assumption.kind === "hasType") {
    // `x is IDisposable` is how code disposes what may be disposable, and this object is.
    const mustMatch = isDisposalInterface(assumption.type) || isKnownToBe(scene, state, assumption.type);
    if (!assumption.holds && mustMatch && holds(variable, isDirect)) return undefined;
  } else if (!assumption.holds) {
    const isSurelyItself = (link: Link): boolean => link.isCertain && isItself(link);
    if (holds(variable, isSurelyItself) && holds(assumption.other, isSurelyItself)) return undefined;
  } else if (holds(variable, isItself) !== holds(assumption.other, isItself)) {
    // A new object equals no other. One from elsewhere has just got a name that we do not follow.
    return scene.isNew ? undefined : changed(state, { status: state.status === "open" ? "unknown" : state.status });
  }
  const facts = scene.terms.assume(state.facts, assumption);
  return facts && withFacts(state, facts);
}

/** The object that has nothing to release on this branch, as after `file.IsInvalid` or `certificates.Count == 0`. */
function shownEmptyBy({ variable, value, holds }: Extract<Assumption, { kind: "equals" }>): Variable | undefined {
  if (value === null) return holds ? ownerOfSoleHandle(variable) : undefined;
  const { definition: read } = variable;
  if (value === 0)
    return holds && read?.kind === "call" && hasRole(read.method, "countsElements")
      ? read.receiver?.variable
      : undefined;
  if (
    read?.kind === "call" &&
    typeof value === "boolean" &&
    read.method?.name === (value === holds ? "op_Equality" : "op_Inequality")
  )
    return comparedWithSentinel(read);
  if (read?.kind !== "call" || typeof value !== "boolean") return undefined;
  return hasRole(read.method, value === holds ? "tellsIfDisposed" : "tellsIfAllocated")
    ? read.receiver?.variable
    : undefined;
}

/** What a type's own `==` finds equal to a static member such as `Handle.Zero` stands for no resource. */
function comparedWithSentinel({ arguments: given }: Call): Variable | undefined {
  const isSentinel = ({ value }: Argument): boolean => {
    const read = value.variable?.definition;
    const isRead = read?.kind === "load" || (read?.kind === "call" && read.method?.methodKind === "getter");
    return isRead && !read.receiver;
  };
  return given.some(isSentinel) ? given.find((argument) => !isSentinel(argument))?.value.variable : undefined;
}

/** The object from which this was read, if it is a raw handle and the object keeps nothing else that is released. */
function ownerOfSoleHandle({ definition, type }: Variable): Variable | undefined {
  if (definition?.kind !== "load" || !isHandleType(type) || !definition.receiver) return undefined;
  const owner = symbolOf(definition.receiver.type);
  if (owner?.origin !== "source" || symbolOf(owner.baseType ?? type)?.keyword !== "object") return undefined;
  const resources = instanceFieldsOf(owner).filter((field) => isHandleType(field.type) || isDisposable(field.type));
  return resources.every((field) => field === definition.field) ? definition.receiver.variable : undefined;
}

/** The timer of `while (await timer.WaitForNextTickAsync())`, a loop that only its disposal ends. */
function waitedOn({ definition }: Variable): Variable | undefined {
  let call = definition?.kind === "await" ? definition.value.variable?.definition : undefined;
  if (call?.kind === "call" && returnsAlias(call.method)) call = call.receiver?.variable?.definition;
  return call?.kind === "call" && hasRole(call.method, "isTrueUntilDisposed") ? call.receiver?.variable : undefined;
}

/** Whether the variable has the object or a holder of it, or has just been read from a member that does. */
function isNeverNull(state: ObjectState, tested: Variable): boolean {
  return (
    state.holdings.some(({ variable, link }) => variable === tested && carriesDuty(link)) ||
    isReadFromMember(state, tested, carriesDuty)
  );
}

function isReadFromMember({ holdings }: ObjectState, tested: Variable, holds: (link: Link) => boolean): boolean {
  if (tested.kind !== "temporary" || tested.definition?.kind !== "load") return false;
  const { root, path } = accessPathOf(tested);
  return (
    path.every(isField) &&
    holdings.some(
      ({ variable, link }) => variable === root && link.isCertain && holds(link) && samePath(link.path, path),
    )
  );
}

function isKnownToBe(scene: Scene, { holdings }: ObjectState, type: Type): boolean {
  const name = symbolOf(type)?.fullName;
  if (
    name !== undefined &&
    scene.type &&
    inheritsFrom(scene.type, name) &&
    holdings.every(({ link }) => link.tie !== "wraps")
  )
    return true;
  return (
    name !== undefined && holdings.some(({ variable, link }) => isDirect(link) && inheritsFrom(variable.type, name))
  );
}
