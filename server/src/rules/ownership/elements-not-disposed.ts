import { disposeElementsFixes, disposeLocalElementsFixes, disposeMembersFixes } from "../../fixes/index.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { collectionOf, leaksIn } from "../../lifetime/ownership/leaks.ts";
import { dropsOf, isDrop } from "../../lifetime/ownership/members/drops.ts";
import { isElement, isInEntry } from "../../lifetime/ownership/members/members.ts";
import { unreleasedMembersOf } from "../../lifetime/ownership/members/unreleased-members.ts";
import { matters } from "../../lifetime/ownership/severity/weight.ts";
import { inheritsFrom } from "../../semantics/types.ts";
import { defineRule } from "../rule.ts";
import { severityOf } from "./verdict.ts";
import { calleeName, capitalized, placeOf, typeName } from "./wording.ts";

export const elementsNotDisposed = defineRule({
  code: "DL212",
  name: "elements-not-disposed",
  severity: "warning",
  peers: [],
  summary: "Owned disposables are dropped from a private or local collection without being disposed.",
  why: "A collection does not dispose its elements. Clearing it, removing from it or letting it go leaves each of them open.",
  bad: `sealed class Parts : IDisposable
{
    private readonly List<FileStream> _files = new();

    public void Add(string path) => _files.Add(File.Create(path));

    public void Dispose()
    {
        _files.Clear();
    }
}`,
  good: `sealed class Parts : IDisposable
{
    private readonly List<FileStream> _files = new();

    public void Add(string path) => _files.Add(File.Create(path));

    public void Dispose()
    {
        foreach (var file in _files) file.Dispose();
        _files.Clear();
    }
}`,
  fix: "Disposes the elements first.",
  *checkBody(context) {
    const reported = new Set<object>();
    for (const { resource, form, isSerious, losses } of leaksIn(context.program, context.graph)) {
      const collection = collectionOf(resource)?.symbol;
      if (form !== "inCollection" || resource.kind !== "disposable") continue;
      if (resource.path.includes("element")) {
        yield {
          at: resource.creation,
          message: `The ${typeName(resource.type)} objects that ${calleeName(resource.creation)} makes are never disposed.`,
          severity: severityOf(isSerious),
        };
        continue;
      }
      if (!collection?.nameSpan || reported.has(collection)) continue;
      reported.add(collection);
      const drop = losses.map(({ at }) => at).find((at) => at !== undefined && isDrop(at));
      yield {
        at: drop ?? collection.nameSpan,
        message: `The ${typeName(resource.type)} objects in '${collection.name}' are never disposed, and a collection does not do that for them.`,
        related: [{ at: resource.creation, message: "One is created here." }],
        severity: severityOf(isSerious),
        fixes: () => {
          if (drop) return disposeElementsFixes(context, { drop });
          return collection.kind === "local" ? disposeLocalElementsFixes(context, { local: collection }) : [];
        },
      };
    }
  },
  *checkType(context) {
    const { program, type } = context;
    const drops = dropsOf(program, type);
    for (const { field, created, graph, instruction, isCertain, mayBeSpent, isExposed } of drops) {
      // That nothing releases the elements at all is the greater defect, and has its own finding.
      if (!isCertain && unreleasedMembersOf(program, type).some((member) => member.field === field)) continue;
      const dropper =
        instruction.kind === "call" && instruction.node.kind !== "assignment"
          ? capitalized(calleeName(instruction))
          : "This assignment";
      yield {
        at: { file: graph.body.file, span: instruction },
        message: isCertain
          ? `${dropper} drops ${typeName(created.type)} objects from '${field.name}' without disposing them.`
          : `${dropper} drops an undisposed ${typeName(created.type)} if '${field.name}' has one under that key already.`,
        related: [{ at: created.creation, message: `'${type.name}' creates them here, so it owns them.` }],
        severity: severityOf(isCertain && !mayBeSpent && !isExposed && matters(created.weight, type)),
        subjects: [field],
        fixes: () => (isInEntry(created) ? [] : disposeElementsFixes({ ...context, graph }, { drop: instruction })),
      };
    }
    if (!isDisposable(type.selfType)) return;
    for (const member of unreleasedMembersOf(program, type)) {
      const { field, created, isExposed } = member;
      const at = placeOf(member, type);
      if (!at || !isElement(created) || drops.some((drop) => drop.isCertain && drop.field === field)) continue;
      // A `Lazy<T>` has one.
      const isCollection = field.type.kind === "array" || inheritsFrom(field.type, "System.Collections.IEnumerable");
      const [objects, them] = isCollection ? [" objects", "them"] : ["", "it"];
      yield {
        at,
        message: `Disposing '${type.name}' does not dispose the ${typeName(created.type)}${objects} in '${field.name}'.`,
        related: [{ at: created.creation, message: `'${type.name}' creates ${them} here, so it owns ${them}.` }],
        severity: severityOf(!isExposed && matters(created.weight, type)),
        subjects: [field],
        fixes: () => disposeMembersFixes(context, { members: [field] }),
      };
    }
  },
});
