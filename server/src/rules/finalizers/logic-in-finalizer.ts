import { moveFinalizerToDisposeFixes } from "../../fixes/index.ts";
import { suppressesOwnFinalizer } from "../../lifetime/collection/finalizer-facts.ts";
import { disposalRunOf, locationOf, runOf } from "../../lifetime/finalization/run.ts";
import { type Duty, dependsOnBuild, isDuty, workIn } from "../../lifetime/finalization/work.ts";
import { callsFromFinalizer, nameAt } from "../pattern/wording.ts";
import { defineRule } from "../rule.ts";

const DUTIES: Readonly<Record<Duty, string>> = {
  saves: "saves this data",
  counts: "keeps this count",
  notifies: "sends this notification",
  changesSharedState: "updates this shared state",
};

export const logicInFinalizer = defineRule({
  code: "DL405",
  name: "logic-in-finalizer",
  severity: "info",
  peers: [],
  summary: "Work that the program needs, such as saving, counting or notifying, is done only by a finalizer.",
  why: `A finalizer is not a destructor. It does not run when a variable goes out of scope or is assigned again, but at some
later collection, and not at all when the process exits first.

A finalizer that \`Dispose\` suppresses runs only for a leaked object, so what it counts or reports is taken to be a leak
detector. Bookkeeping beside the release of a native resource is not reported either.`,
  bad: `sealed class Preferences
{
    public string Theme { get; set; } = "dark";

    ~Preferences() => File.WriteAllText("theme.txt", Theme);
}`,
  good: `sealed class Preferences : IDisposable
{
    public string Theme { get; set; } = "dark";

    public void Dispose() => File.WriteAllText("theme.txt", Theme);
}`,
  fix: "Moves the work to `Dispose`. Callers must then dispose the object.",
  *checkType(context) {
    const { program, type } = context;
    const { finalizer } = type;
    if (!finalizer?.declaration || dependsOnBuild(finalizer)) return;
    const [run, disposal] = [runOf(program, type, finalizer), disposalRunOf(program, type)];
    const works = workIn(run);
    const isSafetyNet =
      works.some(({ work }) => work === "releases") ||
      disposal.steps.some(({ instruction }) => suppressesOwnFinalizer(instruction));
    const duty = works
      .filter(isDuty)
      .find((step) => (step.work === "saves" || !isSafetyNet) && !disposal.includes(step));
    if (!duty) return;
    yield {
      at: nameAt(finalizer.declaration),
      message: `Only the finalizer of '${type.name}' ${DUTIES[duty.work]}, and it runs late or, when the process exits, never.`,
      related: [...callsFromFinalizer(run, duty), { at: locationOf(duty), message: "The work is done here." }],
      subjects: [finalizer],
      fixes: () => moveFinalizerToDisposeFixes(context),
    };
  },
});
