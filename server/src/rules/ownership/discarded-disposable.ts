import { usingFixes } from "../../fixes/index.ts";
import { eagerValuesIn } from "../../lifetime/ownership/eager-values.ts";
import { leaksIn } from "../../lifetime/ownership/leaks.ts";
import { isExpectedToThrow } from "../../lifetime/ownership/severity/mitigations.ts";
import { matters } from "../../lifetime/ownership/severity/weight.ts";
import { defineRule } from "../rule.ts";
import { usingRequestFor } from "./using-request.ts";
import { consequenceOf, severityOf, verdictOn } from "./verdict.ts";
import { calleeName, notesOn, typeName } from "./wording.ts";

export const discardedDisposable = defineRule({
  code: "DL202",
  name: "discarded-disposable",
  severity: "warning",
  peers: ["CA2000", "IDISP004"],
  summary: "A disposable is created and never stored, so nothing can dispose it.",
  why: `The object is used once and dropped, ignored, or given to a method that only borrows it. What it holds stays open.

A \`using\` on a task that was not awaited disposes the task, and never the object that the task gives.
\`GetOrAdd(key, new Client())\` makes an object at each call, and drops all but the first.`,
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
    for (const { resource, offer } of eagerValuesIn(program, graph)) {
      const { type, weight, creation } = resource;
      yield {
        at: creation,
        message: `This ${typeName(type)} is lost whenever the key is there already: ${consequenceOf(program, type, weight)}.`,
        related: [{ at: offer, message: `${calleeName(offer)} then keeps the old value. Give it a factory instead.` }],
        severity: severityOf(matters(weight, graph.body.method.containingType)),
        subjects: [creation],
      };
    }
  },
});
