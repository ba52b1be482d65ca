import type { Compilation } from "../../semantics/compilation.ts";
import { compareText } from "../../syntax/collections.ts";
import type { UnresolvedReference } from "../workspace.ts";
import type { Resolution } from "./resolve.ts";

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

type MissingNames = Pick<Compilation, "missingTypes" | "missingNamespaces">;

/** Gathers what the scopes that were asked about lack, without keeping their compilations alive. */
export class UnresolvedLedger {
  readonly #references = new Set<Resolution["unresolved"]>();
  readonly #names = new Map<MissingNames["missingTypes"], MissingNames & Pick<Resolution, "unresolvedIfUsed">>();

  /** The binder goes on adding to the sets of names. */
  note({ unresolved, unresolvedIfUsed }: Resolution, { missingTypes, missingNamespaces }: MissingNames): void {
    this.#references.add(unresolved);
    this.#names.set(missingTypes, { missingTypes, missingNamespaces, unresolvedIfUsed });
  }

  forgetNames(): void {
    this.#names.clear();
  }

  /** Each once, and causes before their consequences: a missing package before the types that it would have had. */
  all(): UnresolvedReference[] {
    const fromNames = [...this.#names.values()].flatMap(({ missingTypes, missingNamespaces, unresolvedIfUsed }) => [
      ...(!missingTypes.isEmpty || missingNamespaces.size > 0 ? unresolvedIfUsed : []),
      ...[...missingNamespaces].map((name) => unresolved("namespace", name)),
      ...[...missingTypes].map((name) => unresolved("type", name)),
    ]);
    const all = [...[...this.#references].flat(), ...fromNames];
    return [...new Map(all.map((reference) => [`${reference.kind} ${reference.name}`, reference])).values()].sort(
      (left, right) => KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind) || compareText(left.name, right.name),
    );
  }
}
