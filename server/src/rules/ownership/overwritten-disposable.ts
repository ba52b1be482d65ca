import { disposeBeforeAssignmentFixes } from "../../fixes/index.ts";
import type { Graph, Instruction } from "../../flow/graph.ts";
import { isInLoop } from "../../flow/structure.ts";
import { isEverHandedOn, leaksIn } from "../../lifetime/ownership/leaks.ts";
import { replacedPicturesIn } from "../../lifetime/ownership/members/displays.ts";
import { overwritesIn } from "../../lifetime/ownership/members/overwrites.ts";
import { type Resource, valuesOfHolder } from "../../lifetime/ownership/resources.ts";
import { matters } from "../../lifetime/ownership/severity/weight.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { type BodyContext, defineRule, type Report } from "../rule.ts";
import { consequenceOf, severityOf, verdictOn } from "./verdict.ts";
import { calleeName, typeName } from "./wording.ts";

export const overwrittenDisposable = defineRule({
  code: "DL204",
  name: "overwritten-disposable",
  severity: "warning",
  peers: ["IDISP003"],
  summary: "A local, field or property that may hold an owned, live disposable is assigned again.",
  why: `The assignment drops the last reference to the old object, so nothing can dispose it any more.

For a member, this is a warning when there is an old value for certain: a constructor has filled it, also through a set-up
method that other code calls again; the method uses it, as in \`_source?.Cancel()\`; the assignment is meant to meet one,
as under \`if (_path == null || isStale)\`; the method disposes and renews another member beside it; or it runs on every
paint, resize or tick, which also holds for a control's \`Image\`.

It is info when only a second call of the method would lose one, when the method releases the old value under some
condition, and for a timer or a worker that it stops first. A method that first tests a flag, or that the member is empty, is not
reported, nor is one half of a pair such as \`Start\` and \`Stop\`.`,
  bad: `sealed class RollingLog : IDisposable
{
    private StreamWriter _current = File.AppendText("first.log");

    public void RollTo(string path)
    {
        _current = File.AppendText(path);
    }

    public void Dispose() => _current.Dispose();
}`,
  good: `sealed class RollingLog : IDisposable
{
    private StreamWriter _current = File.AppendText("first.log");

    public void RollTo(string path)
    {
        _current.Dispose();
        _current = File.AppendText(path);
    }

    public void Dispose() => _current.Dispose();
}`,
  fix: "Disposes the old value first.",
  *checkBody(context) {
    const reports = [...overwrittenInBody(context), ...overwrittenMembers(context), ...replacedPictures(context)];
    yield* reports.filter((report, index) => reports.findIndex(({ at }) => at.start === report.at.start) === index);
  },
});

function* overwrittenInBody(context: BodyContext): Iterable<Report<Span>> {
  const { program, graph } = context;
  const leaks = leaksIn(program, graph);
  for (const leak of leaks) {
    const { resource, form, losses } = leak;
    if (form !== "overwritten" || resource.kind !== "disposable") continue;
    for (const { state } of losses) {
      const assignment = state.overwrittenBy;
      if (!assignment) continue;
      // In a loop the next creation overwrites it, and DL201 stands there already.
      const isLostAtEndToo = leaks.some((other) => other.resource === resource && other.form === "unreleased");
      if (isLostAtEndToo && encloses(assignment, resource.creation)) continue;
      const mayStillBeUsed = (value: Resource): boolean =>
        (value === resource || value.creation.end <= assignment.start) &&
        (isEverHandedOn(graph, value) || isNeededAfter(graph, value, assignment));
      yield {
        at: assignment,
        message: `${assignedName(assignment, resource)} is assigned while it holds an undisposed ${typeName(resource.type)}, which is then lost.`,
        related: [{ at: resource.creation, message: "The old value is created here." }],
        severity: verdictOn(program, graph, leak).severity,
        subjects: [assignment],
        // An excused object may well be in use elsewhere, and so is one that another path has handed on.
        fixes: () =>
          leak.isExcused || valuesOfHolder(program, graph, resource).some(mayStillBeUsed)
            ? []
            : disposeBeforeAssignmentFixes(context, assignment),
      };
    }
  }
}

/** A reader or a view that was made from the old value may be used after the variable has moved on. */
function isNeededAfter(graph: Graph, { trace, creation }: Resource, assignment: Instruction): boolean {
  const comesLater = (use: Instruction): boolean =>
    use.start >= assignment.end || (isInLoop(graph, use, creation) && isInLoop(graph, assignment, creation));
  return trace.uses.some(({ instruction, link }) => link.tie !== "is" && comesLater(instruction));
}

function* overwrittenMembers(context: BodyContext): Iterable<Report<Span>> {
  for (const overwrite of overwritesIn(context.program, context.graph)) {
    const { assignment, field, old, isCertain, isUsedLater, isStopped } = overwrite;
    yield {
      at: assignment,
      message: isCertain
        ? `'${field.name}' is assigned while it holds an undisposed ${typeName(old.type)}, which is then lost.`
        : `'${field.name}' may still hold an undisposed ${typeName(old.type)} from an earlier call, which is then lost.`,
      related: [{ at: old.creation, message: "The old value is created here." }],
      severity: severityOf(isCertain && !isStopped && matters(old.weight, field.containingType)),
      fixes: () => (isUsedLater ? [] : disposeBeforeAssignmentFixes(context, assignment)),
    };
  }
}

function* replacedPictures({ program, graph }: BodyContext): Iterable<Report<Span>> {
  for (const { resource, assignment } of replacedPicturesIn(program, graph)) {
    const { type, weight, creation } = resource;
    yield {
      at: assignment,
      message: `${calleeName(assignment)} gets a new ${typeName(type)} each time, and the last one is lost: ${consequenceOf(program, type, weight)}.`,
      related: [{ at: creation, message: "A control never disposes the image that it shows." }],
      severity: severityOf(matters(weight, graph.body.method.containingType)),
    };
  }
}

function assignedName(assignment: Instruction, { holder }: Resource): string {
  // A call assigns through `out`.
  const variable = assignment.kind === "call" || assignment.kind === "invoke" ? holder : assignment.target;
  const name = assignment.kind === "store" ? assignment.field.name : variable?.symbol?.name;
  return name === undefined ? "The variable" : `'${name}'`;
}
