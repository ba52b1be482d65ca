import type { Graph, Return } from "../../flow/graph.ts";
import { givesOwnership } from "../../lifetime/ownership/annotations.ts";
import { awaitedType, isDisposable, yieldsDisposable } from "../../lifetime/ownership/disposability.ts";
import { type Resource, resourcesIn } from "../../lifetime/ownership/resources.ts";
import { provenanceInBody } from "../../lifetime/ownership/results/returned-values.ts";
import { keepsDuty } from "../../lifetime/ownership/tracking/state.ts";
import { Weight } from "../../lifetime/ownership/vocabulary.ts";
import type { Program } from "../../lifetime/program.ts";
import { inheritsFrom, symbolOf } from "../../semantics/types.ts";
import { defineRule } from "../rule.ts";
import { typeName } from "./wording.ts";

export const hiddenOwnership = defineRule({
  code: "DL213",
  name: "hidden-ownership",
  severity: "info",
  peers: ["IDISP005", "IDISP012", "IDISP015"],
  summary:
    "The caller cannot tell that it must dispose what it gets: a getter creates it, the return type hides `IDisposable`, or the result is sometimes cached.",
  why: "People do not dispose what a property gives, cannot dispose what does not look disposable, and must not dispose what is cached. Each of these ends in a leak, or in disposing a shared object.",
  bad: `sealed class Attachment(string path)
{
    public Stream Content => File.OpenRead(path);
}`,
  good: `sealed class Attachment(string path)
{
    public Stream OpenContent() => File.OpenRead(path);
}`,
  *checkBody({ program, graph }) {
    if (givesOwnership(graph.body.method) !== undefined) return;
    for (const resource of resourcesIn(program, graph)) {
      const returned =
        resource.kind === "disposable" && resource.weight !== Weight.none ? returnOf(graph, resource) : undefined;
      const message = returned && whyHidden(program, graph, resource);
      if (returned && message) yield { at: returned.value ?? returned, message };
    }
  },
});

/** The `return` that leaves the object to the caller alone. */
function returnOf(graph: Graph, { trace }: Resource): Return | undefined {
  for (const { status, holdings } of trace.exits) {
    const kept = holdings.filter((holding) => keepsDuty(graph, holding));
    const [only] = kept;
    const isResult = only?.link.tie === "is" && only.link.path.every((step) => step === "awaited");
    if (status === "open" && kept.length === 1 && isResult && only.since?.kind === "return") return only.since;
  }
  return undefined;
}

function whyHidden(program: Program, graph: Graph, { type, weight }: Resource): string | undefined {
  const { method } = graph.body;
  if (method.methodKind === "getter")
    return `Each read of '${method.associated?.name}' creates a ${typeName(type)}, which readers of a property do not expect to dispose.`;
  const declared = awaitedType(method.returnType) ?? method.returnType;
  if (yieldsDisposable(declared)) {
    // Where the class itself shows that there is little to release, it matters little who does.
    const mayMatter = weight > Weight.light || symbolOf(declared)?.typeKind === "interface";
    const isMixed = mayMatter && provenanceInBody(program, method, "result").kind === "mixed";
    return isMixed
      ? `This ${typeName(type)} is new, but other paths return a shared one, so the caller cannot know whether to dispose it.`
      : undefined;
  }
  // A registration's lambda gives its service to a container, which disposes it.
  if (method.methodKind === "lambda" && symbolOf(declared)?.typeKind === "interface") return undefined;
  // The signature is not this method's to choose, and `foreach` disposes any enumerator that it can.
  const isDictated =
    method.isOverride || method.implemented.length > 0 || inheritsFrom(declared, "System.Collections.IEnumerator");
  if (isDictated || (declared.kind !== "named" && declared.kind !== "dynamic") || isDisposable(declared))
    return undefined;
  return `The return type ${typeName(declared)} hides that the caller must dispose this ${typeName(type)}.`;
}
