import type { BodySite, UsingRequest } from "../../fixes/index.ts";
import type { Graph, Instruction } from "../../flow/graph.ts";
import { hasTrait } from "../../lifetime/library/table.ts";
import { holdsBorrowed } from "../../lifetime/ownership/borrowed-parts.ts";
import { methodOf } from "../../lifetime/ownership/callees.ts";
import { isDroppedOnPurpose } from "../../lifetime/ownership/ignored-results.ts";
import { isEverHandedOn, isLeftToTask, type Leak, type Loss } from "../../lifetime/ownership/leaks.ts";
import { type CreatedMember, createdThroughout } from "../../lifetime/ownership/members.ts";
import { localOf, manualReleasesOf, type Resource } from "../../lifetime/ownership/resources.ts";
import type { Program } from "../../lifetime/program.ts";
import { rootsItself } from "../../lifetime/rooting/self-handles.ts";
import { symbolOf } from "../../semantics/types.ts";

/** All that a fix must know so that it disposes the object after its last use, and never one that lives on. */
export function usingRequestFor({ program, graph }: BodySite, { resource, wrapped, losses }: Leak): UsingRequest {
  const { creation, trace, path } = resource;
  const awaited = trace.uses.find(
    ({ instruction }) => instruction.kind === "await" && instruction.value.variable === creation.target,
  );
  const isUnawaitedTask = path[0] === "awaited" && !awaited && !resource.holder;
  return {
    creation: awaited?.instruction ?? creation,
    local: localOf(resource),
    uses: [...trace.uses, ...(wrapped?.trace.uses ?? [])]
      .map(({ instruction }) => instruction)
      .filter(({ kind }) => kind !== "dispose"),
    manualDisposals: manualReleasesOf(resource).filter((release) =>
      trace.releases.some(({ instruction, link }) => instruction === release && link.tie === "is"),
    ),
    holders: trace.uses.flatMap(({ operand }) => operand.variable ?? []),
    isHandedOn: isEverHandedOn(graph, resource) || (wrapped !== undefined && isEverHandedOn(graph, wrapped)),
    leakingExits: isLeftToTask(trace) || trace.hasEscapedDependent ? [] : losses.flatMap(exitOf),
    isUnawaitedTask,
    // A wrapper of what someone else owns would close that too.
    isUnsafe: holdsBorrowed(program, graph, resource) || mayBeMeantToLiveOn(program, graph, resource),
  };
}

/** Disposing a process leaves it running, but would end what other objects do after their maker has let go of them. */
function mayBeMeantToLiveOn(program: Program, graph: Graph, resource: Resource): boolean {
  const { type, trace, creation } = resource;
  // A helper may have left handlers on the process's output, which disposing would cut off.
  const isPlainProcess = hasTrait(type, "runsOnItsOwn") && methodOf(creation)?.containingType.origin === "framework";
  if (isDroppedOnPurpose(program, graph, resource)) return !isPlainProcess;
  const symbol = symbolOf(type);
  if (symbol?.origin !== "source") return false;
  const isNeverUsed = trace.uses.every(({ instruction }) => instruction.kind === "copy");
  const worksInBackground = ({ type: part }: CreatedMember): boolean =>
    hasTrait(part, "rootsItsCallback") || hasTrait(part, "worksOnlyWhileAlive");
  return rootsItself(program, symbol) || (isNeverUsed && createdThroughout(program, symbol).some(worksInBackground));
}

function exitOf({ at, state: { thrownBy } }: Loss): Instruction[] {
  if (at?.kind === "return") return [at];
  return !at && thrownBy?.kind === "throw" && !thrownBy.isImplicit ? [thrownBy] : [];
}
