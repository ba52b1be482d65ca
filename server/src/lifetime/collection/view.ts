// The lifetime view: what the hover, the inlay hints and the `lifetime` command show.
import type { Graph } from "../../flow/graph.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import type { Span } from "../../syntax/span.ts";
import type { Program } from "../program.ts";
import { isKeptByEveryCaller } from "./callers.ts";
import { isFinalizable } from "./finalizer-facts.ts";
import { handleUsesIn, mayUseHandles } from "./hazards.ts";
import { variableFor } from "./names.ts";
import type { Place } from "./places.ts";
import { hoverLines } from "./view/hover.ts";
import { analyze } from "./view/lifetime.ts";
import type { CollectionMark, FileContext, LifetimeHover, MethodLanes } from "./view/model.ts";
import { membersAt, subjectAt, subjectsIn } from "./view/subjects.ts";
import { describeRelease } from "./view/wording.ts";

export type * from "./view/model.ts";

/** The object that a local, a parameter, `this` or a `new` stands for at an offset. */
export function lifetimeAt(context: FileContext, offset: number): LifetimeHover | undefined {
  const subject = subjectAt(context, offset);
  if (!subject) return undefined;
  const analysis = analyze(context.program, subject);
  return { ...analysis.lifetime, lines: hoverLines(context.program, analysis) };
}

/** The points from which the finalizable objects of a file may be collected, in source order. */
export function collectionMarks({ program, compilation, file }: FileContext, range?: Span): CollectionMark[] {
  const isInRange = (span: Span | undefined): boolean =>
    !range || (!!span && span.start <= range.end && range.start <= span.end);
  return compilation
    .methodsIn(file)
    .filter((method) => isInRange(method.declaration?.span))
    .flatMap((method) => program.graphsIn(method))
    .flatMap((graph) => (mayUseHandles(program, graph) ? marksIn(program, graph) : []))
    .filter(({ offset }) => isInRange({ start: offset, end: offset }))
    .sort((a, b) => a.offset - b.offset);
}

function marksIn(program: Program, graph: Graph): CollectionMark[] {
  if (graph.body.method.methodKind === "finalizer") return [];
  // Marking `this` in every method of a wrapper would bury the marks that matter.
  const lendsHandle = (place: Place): boolean =>
    handleUsesIn(program, graph).some(({ handle }) => handle.owner === place) &&
    !isKeptByEveryCaller(program, graph, place);
  const isMarked = (place: Place): boolean =>
    isFinalizable(program, place.type) && (place.origin.kind !== "entry" || lendsHandle(place));
  return subjectsIn(program, graph, isMarked).flatMap((subject) =>
    analyze(program, subject).releases.map((release) => ({
      offset: release.span.end,
      label: `${subject.name} collectable`,
      tooltip: ["The finalizer of ", { code: subject.name }, " may run ", ...describeRelease(graph, release), "."],
    })),
  );
}

export function lanesAt(context: FileContext, offset: number): MethodLanes | undefined {
  return membersAt(context, offset).flatMap((member) => lanesOf(context.program, member))[0];
}

export function lanesOfFile({ program, compilation, file }: FileContext): MethodLanes[] {
  return compilation.methodsIn(file).flatMap((member) => lanesOf(program, member));
}

function lanesOf(program: Program, member: MethodSymbol): MethodLanes[] {
  const graphs = program.graphsIn(member);
  if (!member.declaration || graphs.length === 0) return [];
  const subjects = graphs.flatMap((graph) =>
    subjectsIn(program, graph, (place) => isFinalizable(program, place.type) || !!variableFor(program, graph, place)),
  );
  const lanes = subjects.map((subject) => analyze(program, subject).lifetime);
  return [{ name: titleOf(member), span: member.declaration.span, lanes }];
}

function titleOf(member: MethodSymbol): string {
  const { containingType: type, methodKind } = member;
  if (methodKind === "topLevel") return "Top-level statements";
  if (methodKind === "constructor" || methodKind === "staticConstructor") return `${type.name} constructor`;
  return methodKind === "finalizer" ? `~${type.name}` : `${type.name}.${(member.associated ?? member).name}`;
}
