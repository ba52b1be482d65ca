import type { BodySite, UsingRequest } from "../../fixes/index.ts";
import type { Instruction, Operand } from "../../flow/graph.ts";
import { hasRole, returnsAlias } from "../../lifetime/library/table.ts";
import { holdsBorrowed } from "../../lifetime/ownership/borrowed-parts.ts";
import {
  mayBeMeantToLiveOn,
  mayBeShared,
  mayBeSwappedForShared,
  mayDisposeOthers,
} from "../../lifetime/ownership/lasting-objects.ts";
import { isEverHandedOn, isLeftToTask, type Leak, type Loss } from "../../lifetime/ownership/leaks.ts";
import { isKeptItself, isSharedWithWriter, outlives, ownPartsOf } from "../../lifetime/ownership/own-parts.ts";
import { localOf, manualReleasesOf, valuesOfHolder } from "../../lifetime/ownership/resources.ts";
import type { Use } from "../../lifetime/ownership/tracking/trace.ts";

/** All that a fix must know so that it disposes the object after its last use, and never one that lives on. */
export function usingRequestFor({ program, graph }: BodySite, leak: Leak): UsingRequest {
  const { resource, wrapped, losses } = leak;
  const { creation, trace, path } = resource;
  const awaited = trace.uses.find(
    ({ instruction }) => instruction.kind === "await" && awaitsDirectly(instruction.value, creation),
  );
  const isUnawaitedTask = path[0] === "awaited" && !awaited && !resource.holder;
  const parts = ownPartsOf(program, graph, resource);
  const laterUsesOfParts = parts
    .flatMap((part) => part.trace.uses)
    .filter(({ instruction, link }) => link.tie === "is" && instruction.start >= creation.end);
  const disposed = [...valuesOfHolder(program, graph, resource), ...(wrapped ? [wrapped] : [])];
  return {
    creation: awaited?.instruction ?? creation,
    local: localOf(resource),
    uses: [...trace.uses, ...[...(wrapped?.trace.uses ?? []), ...laterUsesOfParts].filter(needsItOpen)]
      .map(({ instruction }) => instruction)
      .filter(({ kind }) => kind !== "dispose"),
    manualDisposals: manualReleasesOf(resource).filter((release) =>
      trace.releases.some(({ instruction, link }) => instruction === release && link.tie === "is"),
    ),
    holders: trace.uses.flatMap(({ operand }) => operand.variable ?? []),
    isHandedOn: disposed.some((each) => isEverHandedOn(graph, each)) || parts.some((part) => isKeptItself(graph, part)),
    leakingExits: isLeftToTask(trace) || trace.hasEscapedDependent ? [] : losses.flatMap(exitOf),
    isUnawaitedTask,
    // A wrapper of what someone else owns would close that too.
    isUnsafe:
      holdsBorrowed(program, graph, resource) ||
      parts.some((part) => outlives(graph, part, resource) || isSharedWithWriter(program, graph, part, resource)) ||
      mayBeShared(resource) ||
      mayBeSwappedForShared(program, graph, resource) ||
      mayDisposeOthers(program, leak) ||
      mayBeMeantToLiveOn(program, graph, resource),
  };
}

/** `buffer.ToArray()` works on a closed buffer, and is better off there: its writer has finished by then. */
function needsItOpen({ instruction: call, operand }: Use): boolean {
  return call.kind !== "call" || call.receiver !== operand || !hasRole(call.method, "givesWrittenData");
}

/** `await Open()`, also by way of `ConfigureAwait`. */
function awaitsDirectly({ variable }: Operand, creation: Instruction): boolean {
  const made = variable?.kind === "temporary" ? variable.definition : undefined;
  const isConfigured =
    made?.kind === "call" && returnsAlias(made.method) && made.receiver?.variable === creation.target;
  return variable === creation.target || isConfigured;
}

function exitOf({ at, state: { thrownBy } }: Loss): Instruction[] {
  if (at?.kind === "return") return [at];
  return !at && thrownBy?.kind === "throw" && !thrownBy.isImplicit ? [thrownBy] : [];
}
