import { usingFixes } from "../../fixes/index.ts";
import type { Instruction, Variable } from "../../flow/graph.ts";
import { leaksIn } from "../../lifetime/ownership/leaks.ts";
import { isExpectedToThrow } from "../../lifetime/ownership/severity/mitigations.ts";
import { hasSurvivingDependent, isEverKept } from "../../lifetime/ownership/severity/outliving.ts";
import { defineRule, type Severity } from "../rule.ts";
import { usingRequestFor } from "./using-request.ts";
import { verdictOn } from "./verdict.ts";
import { notesOn, subjectOf } from "./wording.ts";

export const notDisposed = defineRule({
  code: "DL201",
  name: "not-disposed",
  severity: "warning",
  peers: ["CA2000", "IDISP001", "S2930"],
  summary: "A local owns a disposable that on some normal path is neither disposed nor handed on.",
  why: `Until it is disposed, the object keeps its file, socket or connection open, and a writer keeps what it has
buffered. A finalizer may release some of that much later, and none runs when the process exits.

An object is handed on when it is returned, stored, or given to a wrapper or a method that takes it over. One that
reaches code which could not be resolved is never reported. The finding is info when little is lost: the object holds
next to nothing and the project does not dispose such objects as a rule, a view or a delegate that lives on still needs
it, or the process ends with the method.`,
  bad: `static class Notes
{
    public static string? FirstLine(string path)
    {
        var reader = new StreamReader(path);
        return reader.ReadLine();
    }
}`,
  good: `static class Notes
{
    public static string? FirstLine(string path)
    {
        using var reader = new StreamReader(path);
        return reader.ReadLine();
    }
}`,
  fix: "Adds a `using`, or an `await using`. Where another path hands the object on, disposes it before the exit that loses it.",
  *checkBody(context) {
    const { program, graph } = context;
    // `cached ? Open(a) : Open(b)` makes two objects, and lacks one `using`.
    const reported = new Map<Instruction | Variable, Severity>();
    for (const leak of leaksIn(program, graph)) {
      const { resource, form } = leak;
      if (form !== "unreleased" || resource.kind !== "disposable") continue;
      // `new Reader(path).Run()` has no local to put a `using` on; DL202 reports it.
      if (!resource.holder || isExpectedToThrow(graph, resource)) continue;
      const isPartly =
        resource.trace.releases.length > 0 ||
        isEverKept(graph, resource.trace) ||
        (!leak.isExcused && hasSurvivingDependent(graph, resource.trace));
      const defect = isPartly ? "is not disposed on every path" : "is never disposed";
      const { severity, consequence } = verdictOn(program, graph, leak);
      const assignment = resource.naming?.since ?? resource.creation;
      // `Fill(ref buffer)` may replace what the local has, and both lack the same `Dispose`.
      const isRefilled = resource.creation.arguments.some(
        ({ refKind, output }) => refKind === "ref" && output === resource.holder,
      );
      if (reported.get(isRefilled ? resource.holder : assignment) === severity) continue;
      reported.set(assignment, severity).set(resource.holder, severity);
      yield {
        at: resource.creation,
        message: `${subjectOf(resource)} ${defect}: ${consequence}.`,
        related: notesOn(context, leak),
        severity,
        subjects: [resource.creation],
        fixes: () => usingFixes(context, usingRequestFor(context, leak)),
      };
    }
  },
});
