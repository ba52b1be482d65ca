// Whether what a call gives is built around an object that it was given.

import {
  type Call,
  definitionOf,
  type Graph,
  type Instruction,
  type Invoke,
  type Operand,
  type Variable,
} from "../../../flow/graph.ts";
import { isHandleType } from "../../../flow/handles.ts";
import { guardOf } from "../../../flow/structure.ts";
import type { Type, TypeSymbol } from "../../../semantics/symbols.ts";
import { isNamed } from "../../../semantics/types.ts";
import { isChainedCall } from "../../constructors.ts";
import { hasTrait } from "../../library/table.ts";
import type { Program } from "../../program.ts";
import { isDisposable, typeGivenAs } from "../disposability.ts";
import { disposedOperandOf } from "../disposals.ts";
import { isReleasedByDisposalOf } from "../members/releases.ts";
import { provenanceOf } from "../results/results.ts";
import { isParameterOrMember, sourcesOf } from "../sources.ts";
import { effectOf } from "./effects.ts";

export function takesDisposable(call: Call | Invoke): boolean {
  return call.arguments.some((argument) => isDisposable(typeGivenAs(argument)));
}

/** Whether the result of the call wraps or contains one of its disposable arguments, or would but for a flag. */
export function wrapsArgument(program: Program, graph: Graph, call: Call | Invoke): boolean {
  return call.arguments.some(
    ({ value, parameter }) =>
      parameter !== undefined &&
      (isDisposable(parameter.type.kind === "typeParameter" ? value.type : parameter.type) ||
        isUnknownLoan(program, graph, value)) &&
      effectOf(program, graph, call, parameter.ordinal).holders.some(
        ({ slot, link }) =>
          slot === "result" &&
          (link.tie === "wraps" ||
            link.tie === "declines" ||
            (link.tie === "is" && link.path.length > 0 && isKeptResource(parameter.type, value.type))),
      ),
  );
}

/** The loss of one that the body may have made would not be counted apart, so its wrapper has to answer for it. */
function isUnknownLoan(program: Program, graph: Graph, value: Operand): boolean {
  if (value.type.kind !== "unknown" || !value.variable) return false;
  const isShared = ({ definition: getter }: Variable): boolean =>
    getter?.kind === "call" && provenanceOf(program, graph, getter, "result").kind === "shared";
  return isParameterOrMember(value) || sourcesOf(graph, value.variable).some(isShared);
}

/** What is of a type that was not found, and is only kept, is as likely a logger. */
function isKeptResource(declared: Type, given: Type): boolean {
  return (isDisposable(declared) || isDisposable(given)) && !hasTrait(given, "lightweight");
}

/** `new Page { Image = borrowed }`: disposing it would destroy what the body has only borrowed. */
export function carriesLoan(program: Program, graph: Graph, call: Call | Invoke, type: TypeSymbol): boolean {
  return graph.instructions.some(
    (step) =>
      step.kind === "store" &&
      definitionOf(step.receiver?.variable) === call &&
      isParameterOrMember(step.value) &&
      isReleasedByDisposalOf(program, type, step.field),
  );
}

/** `new NativeList(pointer)` around a pointer that the body has only borrowed, by a constructor that acquires nothing. */
export function viewsLentHandle(program: Program, graph: Graph, call: Call | Invoke): boolean {
  if (call.kind !== "call" || !call.creates || !call.method) return false;
  const [handle, another] = call.arguments.filter(({ value }) => isHandleType(value.type));
  if (!handle || another || !isParameterOrMember(handle.value)) return false;
  if (graph.instructions.some((step) => claimsOwnership(graph, step, call))) return false;
  const steps = program.graphOf(call.method)?.instructions;
  return !!steps && !steps.some(mayAcquire);
}

/** A body that disposes the object takes itself for the owner, unless it leaves that to a flag such as `ownsHandle`. */
function claimsOwnership(graph: Graph, step: Instruction, creation: Call): boolean {
  const disposed = disposedOperandOf(step);
  if (!disposed || definitionOf(disposed.variable) !== creation) return false;
  const guard = guardOf(graph, step);
  return guard?.kind !== "parameter" || !isNamed(guard.type, "System.Boolean");
}

function mayAcquire(step: Instruction): boolean {
  if (step.kind !== "call") return step.kind === "invoke" || step.kind === "opaque";
  const type = step.method?.containingType;
  const isConstruction = step.creates || isChainedCall(step);
  return !isConstruction || !type || type.origin === "source" || isDisposable(type.selfType);
}
