// Makes a compilation of each project, and keeps it for as long as its options and its declarations stay the same.

import { setFlagsFromString } from "node:v8";
import type { Steps } from "../rules/steps.ts";
import { Compilation, type CompilationOptions } from "../semantics/compilation.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Layout } from "./layout.ts";
import { majorOf } from "./msbuild/target-framework.ts";
import type { Project } from "./projects/project.ts";
import type { Sources } from "./sources.ts";

export interface Scope {
  readonly project: Project;
  readonly files: ReadonlyMap<string, SourceFile>;
  readonly compilation: Compilation;
}

interface Slot {
  readonly symbols: string;
  /** It fills file by file, so that work which is dropped halfway is not lost. */
  readonly parsed: Map<string, SourceFile>;
  built?: { readonly scope: Scope; readonly options: CompilationOptions; readonly characters: number };
  /** The revision at which `built` was last found to be true, together with all that it refers to. */
  verifiedAt?: number;
}

/**
 * How much source stays parsed. Parsed source takes about fifteen times its size in memory. Less would have a
 * solution's common projects parsed again for each of their users.
 */
const KEPT_CHARACTERS = 22_000_000;
/** Where one project needs about that much by itself, there must be room beside it, or each next one would evict. */
const ROOM_OVER_GREATEST_NEED = 1.5;
/** What a scope costs however small it is, counted as source. It bounds a run over thousands of tiny projects. */
const SCOPE_OVERHEAD_CHARACTERS = 40_000;

/**
 * V8 lets the heap grow to four times what is alive, which takes a large solution past a gigabyte. Past this much source
 * we allow only twice. Below it, that would cost a twentieth of the time and save nothing.
 */
const FRUGAL_FROM_CHARACTERS = 6_000_000;

export interface ScopeInputs {
  readonly sources: Sources;
  readonly defines: readonly string[];
  onProgress(project: string): void;
  onParsed(file: SourceFile, project: Project): void;
  /** The compilation stays, and has newer versions in place of these files. */
  onAdvanced(compilation: Compilation, replaced: readonly SourceFile[]): void;
  onOutdated(compilation: Compilation): void;
  /** Their memory is freed only when what was learned about their symbols is dropped too. */
  onEvicted(): void;
}

export class Scopes {
  readonly #inputs: ScopeInputs;
  /** From the least recently used to the most. A project is never more recent than one that it refers to. */
  readonly #slots = new Map<string, Slot>();
  #revision = 0;
  /** The most source that one project and its references have come to. */
  #greatestNeed = 0;

  constructor(inputs: ScopeInputs) {
    this.#inputs = inputs;
  }

  /** Has each scope compare its inputs again before its next use. */
  doubt(): void {
    this.#revision++;
  }

  /** For when every body will be bound again, if it is still asked about. */
  forgetMissingInBodies(): void {
    for (const { built } of this.#slots.values()) {
      for (const path of built?.scope.files.keys() ?? []) built?.scope.compilation.missingTypes.forgetBodiesIn(path);
    }
  }

  /** The scope of a project, after those of all that it refers to. */
  *of(layout: Layout, project: Project): Steps<Scope> {
    const slot = this.#slots.get(keyOf(project));
    if (slot?.built && slot.verifiedAt === this.#revision) return slot.built.scope;
    const scopes = new Map<Project, Scope>();
    const needed = layout.graph.inBuildOrder([project]);
    for (const each of needed.slice(0, -1)) scopes.set(each, yield* this.#build(layout, each, scopes));
    const scope = yield* this.#build(layout, project, scopes);
    this.#evictAllBut(needed);
    return scope;
  }

  /** Saves parsing a file again for a project that is derived from the one that has it. */
  seed(project: Project, file: SourceFile): void {
    this.#slotOf(project).parsed.set(file.path, file);
  }

  *#build(layout: Layout, project: Project, dependencies: ReadonlyMap<Project, Scope>): Steps<Scope> {
    const slot = this.#slotOf(project);
    if (slot.built && slot.verifiedAt === this.#revision) return slot.built.scope;
    const files = yield* this.#parse(project, slot);
    const plan = layout.plan(project);
    const all = [...files.values()];
    const options: CompilationOptions = {
      name: project.assemblyName,
      files: project.isOmnibus ? all.filter((file) => !file.unit.topLevel) : all,
      assemblies: plan.assemblies,
      languageVersion: project.languageVersion,
      oldestLanguageVersion: project.oldestLanguageVersion ?? project.languageVersion,
      oldestRuntimeVersion: Math.min(...project.targets.map((each) => (each.family === "core" ? majorOf(each) : 0))),
      nullable: project.isNullable,
      references: plan.dependencies.flatMap((each) => dependencies.get(each)?.compilation ?? []),
      globalUsings: project.usings,
      internalsVisibleTo: project.internalsVisibleTo,
      companions: new Set(plan.sourcesWithMarkup),
    };
    const compilation = this.#updated(slot, options) ?? new Compilation(options);
    const characters = all.reduce((sum, { text }) => sum + text.length, SCOPE_OVERHEAD_CHARACTERS);
    slot.built = { scope: { project, files, compilation }, options, characters };
    slot.verifiedAt = this.#revision;
    return slot.built.scope;
  }

  /** The slot's compilation, if it can take the files of these options. */
  #updated({ built }: Slot, options: CompilationOptions): Compilation | undefined {
    if (!built) return undefined;
    const { compilation } = built.scope;
    const replaced = isSameButForFiles(built.options, options) ? compilation.advance(options.files) : undefined;
    if (!replaced) this.#inputs.onOutdated(compilation);
    else if (replaced.length > 0) this.#inputs.onAdvanced(compilation, replaced);
    return replaced && compilation;
  }

  *#parse(project: Project, { parsed, built }: Slot): Steps<Map<string, SourceFile>> {
    const { sources, defines, onProgress, onParsed } = this.#inputs;
    if (!built && parsed.size === 0) onProgress(project.assemblyName);
    const symbols = new Set([...project.symbols, ...defines]);
    const files = new Map<string, SourceFile>();
    for (const path of [...project.sources, ...project.suppliedSources].sort()) {
      const text = sources.textOf(path);
      if (text === undefined) continue;
      const known = parsed.get(path);
      const file = known?.text === text ? known : sources.parse(path, text, symbols);
      if (!file) continue;
      files.set(path, file);
      onParsed(file, project);
      if (file === known) continue;
      parsed.set(path, file);
      yield;
    }
    for (const path of parsed.keys()) if (!files.has(path)) parsed.delete(path);
    return files;
  }

  #slotOf(project: Project): Slot {
    const symbols = project.symbols.join();
    const known = this.#slots.get(keyOf(project));
    if (known?.symbols === symbols) return known;
    const slot = { symbols, parsed: new Map() };
    this.#slots.set(keyOf(project), slot);
    return slot;
  }

  #evictAllBut(needed: readonly Project[]): void {
    const keys = new Set(needed.map(keyOf).reverse());
    let need = 0;
    for (const key of keys) {
      const slot = this.#slots.get(key);
      need += slot?.built?.characters ?? 0;
      this.#slots.delete(key);
      if (slot) this.#slots.set(key, slot);
    }
    this.#greatestNeed = Math.max(this.#greatestNeed, need);
    let characters = 0;
    for (const { built } of this.#slots.values()) characters += built?.characters ?? 0;
    if (characters > FRUGAL_FROM_CHARACTERS) setFlagsFromString("--heap-growing-percent=100");
    if (characters <= Math.max(KEPT_CHARACTERS, this.#greatestNeed * ROOM_OVER_GREATEST_NEED)) return;
    // Going well below the limit makes evictions rare, as each costs what was learned about the scopes that stay.
    const count = this.#slots.size;
    for (const [key, { built }] of this.#slots) {
      if (characters <= Math.max(KEPT_CHARACTERS / 2, this.#greatestNeed) || keys.has(key)) break;
      characters -= built?.characters ?? 0;
      this.#slots.delete(key);
    }
    if (this.#slots.size < count) this.#inputs.onEvicted();
  }
}

function keyOf({ path, target }: Project): string {
  return `${target.name} ${path}`;
}

function isSameButForFiles(old: CompilationOptions, now: CompilationOptions): boolean {
  const parts = ({ assemblies, references = [] }: CompilationOptions): object[] => [
    ...assemblies.map(({ assembly }) => assembly),
    ...references,
  ];
  const facts = ({ files, assemblies, references, companions, ...plain }: CompilationOptions): string =>
    JSON.stringify([plain, [...(companions ?? [])]]);
  const [before, after] = [parts(old), parts(now)];
  return (
    before.length === after.length && before.every((part, index) => part === after[index]) && facts(old) === facts(now)
  );
}
