import { buildGraph } from "../flow/build.ts";
import type { Graph } from "../flow/graph.ts";
import { type BoundMember, bindMember, type SkippedMember } from "../semantics/bodies.ts";
import type { BoundBody, BoundFunction } from "../semantics/bound.ts";
import type { Compilation } from "../semantics/compilation.ts";
import type { MethodSymbol } from "../semantics/symbols.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { hasRole, haveSameRows } from "./library/table.ts";
import { Ledger } from "./premises.ts";
import { QueryStore } from "./query.ts";
import { NO_OWNERSHIP_SETTINGS, type OwnershipSettings } from "./settings.ts";

/**
 * How many members stay bound, at least; up to twice as many do. Fewer means that callees are bound again and again,
 * and more costs memory, as a bound body with its graph is some fifty times the size of its text.
 */
const KEPT_MEMBERS = 4000;

type Binding = BoundMember | SkippedMember | undefined;

/**
 * The bodies and the answers that are known, across all projects. It is filled on demand, and must be told of each
 * change to a compilation that it has seen.
 */
export class Program {
  readonly settingsOf: (file: SourceFile) => OwnershipSettings;
  #ledger: Ledger | undefined;
  #queries = new QueryStore();
  #recent = new Map<MethodSymbol, Binding>();
  #older = new Map<MethodSymbol, Binding>();
  readonly #graphs = new WeakMap<BoundBody, Graph | undefined>();
  readonly #functions = new WeakMap<MethodSymbol, BoundFunction>();

  constructor(settingsOf: (file: SourceFile) => OwnershipSettings = () => NO_OWNERSHIP_SETTINGS) {
    this.settingsOf = settingsOf;
  }

  get queries(): QueryStore {
    return this.#queries;
  }

  get expectsEdits(): boolean {
    return this.#ledger !== undefined;
  }

  /** From now on each answer records what it reads. That costs time and memory, which a single run would waste. */
  expectEdits(): void {
    if (!this.#ledger) this.#forgetAnswers(new Ledger());
  }

  /** Newer versions with the same declarations have taken the place of these files. */
  replaceFiles(compilation: Compilation, files: readonly SourceFile[]): void {
    const paths = new Set(files.map(({ path }) => path));
    this.#forgetBodies(
      (method) => method.containingType.compilation === compilation && paths.has(method.declaration?.file.path ?? ""),
    );
    this.expectEdits();
    this.#ledger?.edited(files);
  }

  /** All answers go, as one about another project may still mention its symbols and so keep it in memory. */
  dropCompilation(compilation: Compilation): void {
    this.#forgetBodies((method) => method.containingType.compilation === compilation);
    this.#forgetAnswers(this.#ledger && new Ledger());
  }

  /** Makes the running query rest on all text. One that reads a file or a declaration's place by itself must say so. */
  readAnyText(): void {
    this.#ledger?.readAnyText();
  }

  bind(method: MethodSymbol): Binding {
    if (method.containingType.origin !== "source") return undefined;
    const binding = this.#bindingOf(method);
    const declaration = binding && this.#ledger && method.declaration;
    if (declaration) this.#ledger?.readMember(method, declaration);
    return binding;
  }

  #bindingOf(method: MethodSymbol): Binding {
    if (this.#recent.has(method)) return this.#recent.get(method);
    const binding = this.#older.has(method) ? this.#older.get(method) : bindMember(method);
    if (binding && "functions" in binding) {
      for (const nested of binding.functions) this.#functions.set(nested.method, nested);
    }
    if (this.#recent.size >= KEPT_MEMBERS) [this.#older, this.#recent] = [this.#recent, new Map()];
    this.#recent.set(method, binding);
    return binding;
  }

  /** The body of a member, a lambda or a local function, unless it has none or cannot be read. */
  bodyOf(method: MethodSymbol): BoundBody | undefined {
    if (method.containingMethod) return this.#functions.get(method);
    const binding = this.bind(method);
    return binding && "block" in binding ? binding : undefined;
  }

  /** A lambda or a local function, then those around it. It is empty for a member. */
  functionsAround(method: MethodSymbol | undefined): BoundFunction[] {
    const nested = method && this.#functions.get(method);
    return nested ? [nested, ...this.functionsAround(method.containingMethod)] : [];
  }

  /** Missing when there is no body to read, or when its graph would be too large. */
  graphOf(source: MethodSymbol | BoundBody): Graph | undefined {
    const body = "block" in source ? source : this.bodyOf(source);
    if (!body) return undefined;
    if (!this.#graphs.has(body))
      this.#graphs.set(body, buildGraph(body, { neverReturns, areAlike: haveSameRows, functionOf: this.#functionOf }));
    return this.#graphs.get(body);
  }

  /** The graph of a member, then those of all the lambdas and local functions in it. */
  graphsIn(method: MethodSymbol): Graph[] {
    const binding = this.bind(method);
    if (!binding || !("block" in binding)) return [];
    const graphs: Graph[] = [];
    for (const body of [binding, ...binding.functions]) {
      const graph = this.graphOf(body);
      if (graph) graphs.push(graph);
    }
    return graphs;
  }

  #forgetBodies(isGone: (method: MethodSymbol) => boolean): void {
    for (const bindings of [this.#recent, this.#older])
      for (const method of bindings.keys()) if (isGone(method)) bindings.delete(method);
  }

  #forgetAnswers(ledger: Ledger | undefined): void {
    this.#ledger = ledger;
    this.#queries = new QueryStore(ledger);
  }

  readonly #functionOf = (method: MethodSymbol): BoundFunction | undefined => this.#functions.get(method);
}

function neverReturns(method: MethodSymbol): boolean {
  return method.attributes.some(({ name }) => name === "DoesNotReturn") || hasRole(method, "neverReturns");
}
