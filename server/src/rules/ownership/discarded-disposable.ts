import { usingFixes } from "../../fixes/index.ts";
import { leaksIn } from "../../lifetime/ownership/leaks.ts";
import { isExpectedToThrow } from "../../lifetime/ownership/severity/mitigations.ts";
import { defineRule } from "../rule.ts";
import { usingRequestFor } from "./using-request.ts";
import { verdictOn } from "./verdict.ts";
import { notesOn, typeName } from "./wording.ts";

export const discardedDisposable = defineRule({
  code: "DL202",
  name: "discarded-disposable",
  severity: "warning",
  peers: ["CA2000", "IDISP004"],
  summary: "A disposable is created and never stored, so nothing can dispose it.",
  why: `The object is used once and dropped, ignored, or given to a method that only borrows it. What it holds stays open.

A \`using\` on a task that was not awaited disposes the task, and never the object that the task gives.`,
  bad: `static class Notes
{
    public static string Read(string path) => File.OpenText(path).ReadToEnd();
}`,
  good: `static class Notes
{
    public static string Read(string path)
    {
        using var reader = File.OpenText(path);
        return reader.ReadToEnd();
    }
}`,
  fix: "Gives the object a name, in a `using`; or awaits the task.",
  *checkBody(context) {
    const { program, graph } = context;
    for (const leak of leaksIn(program, graph)) {
      const { resource, form } = leak;
      if (form !== "unreleased" || resource.kind !== "disposable" || resource.holder) continue;
      if (isExpectedToThrow(graph, resource)) continue;
      const name = typeName(resource.type);
      const isTaskInUsing = resource.trace.uses.some(
        ({ instruction, link }) => instruction.kind === "dispose" && link.path[0] === "awaited",
      );
      const { severity, consequence } = verdictOn(program, graph, leak);
      yield {
        at: resource.creation,
        message: isTaskInUsing
          ? `The task is not awaited, so the 'using' disposes the task and never the ${name} that it gives.`
          : `This ${name} is never disposed: ${consequence}.`,
        related: notesOn(context, leak),
        severity: isTaskInUsing ? "warning" : severity,
        subjects: [resource.creation],
        fixes: () => usingFixes(context, usingRequestFor(context, leak)),
      };
    }
  },
});
