import { removeFinalizerFixes } from "../../fixes/index.ts";
import { isThis } from "../../flow/graph.ts";
import { familyOf } from "../../lifetime/collection/dispatch.ts";
import { finalizersOf } from "../../lifetime/collection/finalizer-facts.ts";
import { coreCallOf } from "../../lifetime/finalization/pattern.ts";
import { finalizerRunOf, runOf } from "../../lifetime/finalization/run.ts";
import { unfinalizedFieldsOf } from "../../lifetime/finalization/unfinalized.ts";
import { dependsOnBuild, workIn } from "../../lifetime/finalization/work.ts";
import { hasTrait } from "../../lifetime/library/table.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { dispatch, hasUnknownBase } from "../../semantics/types.ts";
import { nameAt } from "../pattern/wording.ts";
import { defineRule, type TypeContext } from "../rule.ts";

export const needlessFinalizer = defineRule({
  code: "DL402",
  name: "needless-finalizer",
  severity: "info",
  peers: ["CA1821", "CA2015", "S3880"],
  summary: "A finalizer is empty, releases nothing unmanaged, repeats its base's, or is on a `MemoryManager<T>`.",
  why: `An object with a finalizer is slower to allocate, and outlives one more collection with all that it holds. On a
\`MemoryManager<T>\` the finalizer can free memory that a span still points to.

A finalizer that reports a leak to the developer, or that an \`#if\` limits to some builds, is not reported.`,
  bad: `sealed class Placeholder
{
    ~Placeholder() { }
}`,
  good: `sealed class Placeholder
{
}`,
  fix: "Removes the finalizer.",
  *checkType(context) {
    const { finalizer } = context.type;
    if (!finalizer?.declaration || dependsOnBuild(finalizer)) return;
    const reason = whyNeedless(context, finalizer);
    if (!reason) return;
    yield {
      at: nameAt(finalizer.declaration),
      message: `The finalizer of '${context.type.name}' ${reason}.`,
      subjects: [finalizer],
      fixes: () => removeFinalizerFixes(context),
    };
  },
});

const COST = "and only makes each object outlive one more collection";

function whyNeedless(context: TypeContext, finalizer: MethodSymbol): string | undefined {
  const { program, type } = context;
  const body = program.bodyOf(finalizer);
  if (!body) return undefined;
  if (body.block.statements.length === 0) return `is empty, ${COST}`;
  const own = workIn(runOf(program, type, finalizer));
  if (own.length > 0 && own.every(({ work }) => work === "diagnoses")) return undefined;
  if (hasTrait(type, "lendsUntrackedMemory")) return "can free memory that a span still points to";
  if (repeatsBase(context, finalizer)) return "repeats that of its base, so the clean-up runs twice";
  const doesNothing = familyOf(type).every((exact) => {
    const run = exact === type ? runOf(program, type, finalizer) : finalizerRunOf(program, exact);
    return run.isComplete && !hasUnknownBase(exact) && workIn(run).length === 0;
  });
  // With a native field, the cure is to release it in the finalizer, as DL307 says.
  const isNeeded = type.isAbstract || unfinalizedFieldsOf(program, type).length > 0;
  return doesNothing && !isNeeded ? `releases nothing unmanaged, ${COST}` : undefined;
}

/** Its one statement is a call on the object that the finalizer of a base makes too. */
function repeatsBase({ program, type }: TypeContext, finalizer: MethodSymbol): boolean {
  const [, inherited] = finalizersOf(type);
  const [call, ...rest] = (program.graphOf(finalizer)?.instructions ?? []).filter(({ kind }) => kind !== "return");
  if (!inherited || call?.kind !== "call" || !call.method || rest.length > 0 || !isThis(call.receiver)) return false;
  const disposing = coreCallOf(call)?.disposing;
  if (inherited.containingType.origin !== "source") {
    return disposing === false && (call.method.isOverride || call.method.containingType.origin !== "source");
  }
  const target = dispatch(type, call.method);
  return (program.graphOf(inherited)?.entry.instructions ?? []).some(
    (other) =>
      other.kind === "call" &&
      !!other.method &&
      dispatch(type, other.method) === target &&
      coreCallOf(other)?.disposing === disposing,
  );
}
