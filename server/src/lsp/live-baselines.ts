import type { Finding } from "../rules/finding.ts";
import { Baselines } from "../workspace/baseline.ts";
import { isWithin } from "../workspace/paths.ts";
import type { CheckedFile } from "../workspace/workspace.ts";

/** The baselines that settings have named, read again when they change. */
export class LiveBaselines {
  readonly #paths = new Set<string>();
  #problems: string[] = [];
  #current = this.#fresh();

  get current(): Baselines {
    return this.#current;
  }

  get problems(): readonly string[] {
    return this.#problems;
  }

  newFindings({ context, findings }: CheckedFile): readonly Finding[] {
    const { baseline } = context.settings;
    if (baseline !== undefined) this.#paths.add(baseline);
    return this.#current.filter(baseline, findings);
  }

  /** Whether any of the paths is a baseline in use, or a folder that holds one. */
  isAffectedBy(paths: readonly string[]): boolean {
    return [...this.#paths].some((baseline) => paths.some((path) => isWithin(baseline, path)));
  }

  forget(): void {
    this.#paths.clear();
    this.#problems = [];
    this.#current = this.#fresh();
  }

  #fresh(): Baselines {
    return new Baselines((problem) => this.#problems.push(problem));
  }
}
