import type { Instruction, Operand } from "../../flow/graph.ts";
import { isFinalizable } from "../../lifetime/collection/finalizer-facts.ts";
import { nameOf } from "../../lifetime/collection/names.ts";
import { lifeOf } from "../../lifetime/collection/object-life.ts";
import type { Place } from "../../lifetime/collection/places.ts";
import { valuesIn } from "../../lifetime/collection/values.ts";
import { hasRole } from "../../lifetime/library/table.ts";
import type { Span } from "../../syntax/span.ts";
import { type BodyContext, defineRule, type Report } from "../rule.ts";
import { clearedLocalOf } from "./useless-null-assignment.ts";

export const forcedCollection = defineRule({
  code: "DL504",
  name: "forced-collection",
  severity: "hint",
  peers: ["S1215"],
  summary: "`GC.Collect()` is called.",
  why: `A forced collection pauses every thread and promotes the objects that survive it. It does not free an object that
something still refers to, and Debug builds and a method's first calls keep locals until the method ends. To see an
object collected, create it in another method that is not inlined. To release something at a known time, dispose it.`,
  bad: `static class Notes
{
    public static void Touch(string path)
    {
        using (File.Create(path)) { }
        GC.Collect();
    }
}`,
  good: `static class Notes
{
    public static void Touch(string path)
    {
        using (File.Create(path)) { }
    }
}`,
  *checkBody(context) {
    for (const call of context.graph.calls) {
      if (!hasRole(call.method, "forcesCollection")) continue;
      const object = intendedObjectOf(context, call);
      yield object
        ? { at: call, ...verdictOn(context, call, object) }
        : {
            at: call,
            message: "A forced collection pauses every thread, and frees nothing that the collector would not.",
          };
    }
  },
});

/** The object that the code last dropped or began to watch, or else the one finalizable object that it made. */
function intendedObjectOf({ program, graph }: BodyContext, collection: Instruction): Place | undefined {
  const values = valuesIn(program, graph);
  const earlier = graph.instructions.filter((each) => values.positions.precedes(each, collection));
  const singledOut = earlier.flatMap((instruction) => {
    const cleared = clearedLocalOf(instruction);
    if (cleared) return values.at(cleared, values.positions.before(instruction));
    const watched = watchedBy(instruction);
    return watched ? values.of(instruction, watched) : [];
  });
  const finalizable = earlier.flatMap((each) =>
    each.kind === "call" && each.creates && each.target && isFinalizable(program, each.target.type)
      ? values.resultOf(each)
      : [],
  );
  const isMadeHere = ({ parent, origin }: Place): boolean => !parent && origin.kind === "instruction";
  return singledOut.findLast(isMadeHere) ?? (finalizable.length === 1 ? finalizable.find(isMadeHere) : undefined);
}

function watchedBy(call: Instruction): Operand | undefined {
  return call.kind === "call" && hasRole(call.method, "holdsWeakly") ? call.arguments[0]?.value : undefined;
}

function verdictOn(
  { program, graph }: BodyContext,
  collection: Instruction,
  object: Place,
): Pick<Report<Span>, "message" | "related"> {
  const life = lifeOf(program, graph, object);
  const { positions } = valuesIn(program, graph);
  const name = `'${nameOf(program, graph, object)}'`;
  const handOver = life.escapes.find(
    ({ at, how }) => at && how !== "unknown" && positions.precedes(at, collection),
  )?.at;
  if (handOver) {
    return {
      message: `This collection does not free ${name} while it is still rooted by what it was given to.`,
      related: [{ at: handOver, message: "Something else gets hold of it here." }],
    };
  }
  if (life.isLiveAfter(collection)) {
    const use = graph.instructions.find((each) => positions.precedes(collection, each) && life.useIn(each));
    return {
      message: `This collection cannot free ${name}: it is still rooted by a later use.`,
      related: use ? [{ at: use, message: "It is still needed here." }] : [],
    };
  }
  return {
    message: `This collection may not free ${name}: Debug builds and first calls keep it until the method ends.`,
  };
}
