import { compareText } from "../paths.ts";
import type { UnresolvedReference } from "../workspace.ts";

const IN_SOURCE_ADVICE = "Restore or build the solution if they come from a package or from generated code.";

const ADVICE: Readonly<Record<UnresolvedReference["kind"], string>> = {
  project: "Check out the missing projects, submodules too, and build those in other languages.",
  framework: "Install a .NET SDK or workload that has its reference pack, or run 'dotnet restore'.",
  package: "Run 'dotnet restore', or 'nuget restore' for packages.config.",
  assembly: "Put each file where its HintPath points, or install the targeting pack that has it.",
  namespace: IN_SOURCE_ADVICE,
  type: IN_SOURCE_ADVICE,
};

const KINDS = Object.keys(ADVICE);

export function unresolved(kind: UnresolvedReference["kind"], name: string): UnresolvedReference {
  return { kind, name, advice: ADVICE[kind] };
}

/** Each once, and causes before their consequences: a missing package before the types that it would have had. */
export function sortUnresolved(references: readonly UnresolvedReference[]): UnresolvedReference[] {
  const distinct = new Map(references.map((reference) => [`${reference.kind} ${reference.name}`, reference]));
  return [...distinct.values()].sort(
    (left, right) => KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind) || compareText(left.name, right.name),
  );
}
