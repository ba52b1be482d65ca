import { type Fix, keepAliveFixes, type Site } from "../../fixes/index.ts";
import { isFinalizable } from "../../lifetime/collection/finalizer-facts.ts";
import { analyze } from "../../lifetime/collection/view/lifetime.ts";
import type { FileContext } from "../../lifetime/collection/view/model.ts";
import { subjectAt } from "../../lifetime/collection/view/subjects.ts";
import { hasRole, hasTrait } from "../../lifetime/library/table.ts";
import { encloses } from "../../syntax/span.ts";
import { dependentUses, instructionsOf, ownerToKeep } from "./keep-alive.ts";

/**
 * `GC.KeepAlive` for the finalizable object at an offset, whether or not a rule reports on it. It goes after the uses
 * of the object's handles, or else after the last statement in the object's scope that calls anything.
 */
export function keepAliveActions(context: FileContext & Site, offset: number): readonly Fix[] {
  const { program } = context;
  const subject = subjectAt(context, offset);
  const object = subject?.objects.find(
    ({ type }) => isFinalizable(program, type) || hasTrait(type, "worksOnlyWhileAlive"),
  );
  if (!subject || !object) return [];
  const body = { ...context, graph: subject.graph };
  const { lifetime, lastUses, lives } = analyze(program, subject);
  const isUnprotected = (use: (typeof lastUses)[number]): boolean => !lives.every((life) => life.isSafeDuring(use));
  if (lifetime.state === "escapes") return [];

  const dependent = instructionsOf(dependentUses(body, object)).filter(isUnprotected);
  const anchor =
    dependent[0] ?? lastUses[0] ?? (object.origin.kind === "instruction" ? object.origin.instruction : undefined);
  if (!anchor) return [];
  const owner = ownerToKeep(body, object, anchor);
  if (dependent.length > 0) return keepAliveFixes(body, { owners: [owner], uses: dependent });

  const isKept = lastUses.some(
    (use) => use.kind === "dispose" || (use.kind === "call" && hasRole(use.method, "keepsAlive")),
  );
  if (isKept) return [];
  const scope = typeof owner === "object" && "scope" in owner ? owner.scope : subject.graph.body.block;
  const lastCall = subject.graph.instructions.findLast(
    (each) => each.kind === "call" && each.start >= anchor.start && encloses(scope, each),
  );
  return keepAliveFixes(body, { owners: [owner], uses: [...lastUses, lastCall ?? anchor] });
}
