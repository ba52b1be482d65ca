// The workspace's implementation: it ties sources, the layout, scopes and settings together, and keeps them current.
import { isAbsolute } from "node:path";
import { Program } from "../lifetime/program.ts";
import { checkFile, type RuleFilter } from "../rules/driver.ts";
import type { Steps } from "../rules/steps.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { type Assets, loadAssets } from "./assets.ts";
import { entryAt } from "./disk.ts";
import { hasGeneratedHeader, hasGeneratedName } from "./generated.ts";
import { Layout, type Placement } from "./layout.ts";
import { isWithin } from "./paths.ts";
import { Problems } from "./problems.ts";
import type { Project } from "./projects/project.ts";
import { Libraries } from "./references/libraries.ts";
import type { Binaries } from "./references/resolve.ts";
import { Snapshots } from "./references/snapshots.ts";
import { UnresolvedLedger } from "./references/unresolved.ts";
import { isSource } from "./roots.ts";
import { type Scope, Scopes } from "./scopes.ts";
import type { Settings } from "./settings/settings.ts";
import { isSettingsFile, SettingsStore } from "./settings/store.ts";
import { Sources } from "./sources.ts";
import type { TextFile } from "./text-file.ts";
import type {
  CheckedFile,
  FileContext,
  Problem,
  UnresolvedReference,
  Workspace,
  WorkspaceOptions,
} from "./workspace.ts";

export async function openWorkspace(options: WorkspaceOptions): Promise<Workspace> {
  return new Host(await loadAssets(), options);
}

class Host implements Workspace {
  readonly #options: WorkspaceOptions;
  readonly #problems: Problems;
  readonly #sources: Sources;
  readonly #binaries: Binaries;
  readonly #scopes: Scopes;
  readonly #projectOfFile = new WeakMap<SourceFile, Project>();
  #unresolved = new UnresolvedLedger();
  #roots: readonly string[];
  #settings: SettingsStore;
  #currentLayout: Layout | undefined;
  #program: Program;

  constructor({ parser, frameworks }: Assets, options: WorkspaceOptions) {
    this.#options = options;
    this.#roots = options.roots;
    this.#problems = new Problems(options.onProblem);
    const { report } = this.#problems;
    this.#sources = new Sources(parser, report);
    this.#binaries = { snapshots: new Snapshots(frameworks), libraries: new Libraries(report) };
    this.#settings = new SettingsStore(report);
    this.#program = this.#newProgram();
    this.#scopes = new Scopes({
      sources: this.#sources,
      defines: options.defines ?? [],
      onProgress: (project) => options.onProgress?.(project),
      onAdvanced: (compilation, replaced) => this.#program.replaceFiles(compilation, replaced),
      onOutdated: (compilation) => this.#program.dropCompilation(compilation),
      onEvicted: () => {
        this.#program = this.#newProgram();
      },
      onParsed: (file, project) => this.#projectOfFile.set(file, project),
    });
  }

  *listFiles(): Steps<string[]> {
    return (yield* this.listFilesByProject()).flat();
  }

  *listFilesByProject(): Steps<string[][]> {
    const isListed = (path: string, project: Project | undefined): boolean =>
      this.#options.includeGenerated === true ||
      !(this.#settings.forFile(path, project?.settings).isGenerated ?? hasGeneratedName(path));
    const sources = yield* this.#layout.sourcesUnderRoots();
    return [...sources].map(([project, paths]) => paths.filter((path) => isListed(path, project)));
  }

  *contextOf(written: string): Steps<FileContext | undefined> {
    const path = this.#spelled(written);
    const text = this.#sources.textOf(path);
    if (text === undefined) return undefined;
    const layout = this.#layout;
    const placement = yield* layout.place(path);
    const { project, files, compilation } = yield* this.#scopeOf(path, text, placement);
    const file = files.get(path);
    if (!file) return undefined;

    this.#unresolved.note(layout.plan(project), compilation);
    const settings = this.#settingsOf(file);
    const isGenerated = settings.isGenerated ?? (hasGeneratedName(path) || hasGeneratedHeader(file));
    const isHidden = placement.kind === "leftOut" || project.suppliedSources.includes(path) || layout.roots.hides(path);
    return {
      file,
      compilation,
      program: this.#program,
      settings,
      isGenerated,
      isReported: !isHidden && (!isGenerated || this.#options.includeGenerated === true),
      projectPath: placement.kind === "loose" ? undefined : placement.project.path,
    };
  }

  *check(path: string, isWanted?: RuleFilter): Steps<CheckedFile | undefined> {
    const context = yield* this.contextOf(path);
    if (!context?.isReported) return undefined;
    const { program, compilation, file, settings } = context;
    return { ...(yield* checkFile(program, compilation, file, settings.rules, isWanted)), context };
  }

  diskFile(path: string): TextFile | undefined {
    return this.#sources.diskFile(this.#spelled(path));
  }

  setOverlay(written: string, text: string): void {
    const path = this.#spelled(written);
    const isNew = !this.#sources.isOpen(path) && isAbsolute(path) && this.#layout.disk.findFile(path) !== path;
    this.#sources.setOverlay(path, text);
    this.#textChanged([path]);
    if (isNew) this.#layoutChanged();
  }

  closeOverlay(written: string): void {
    const path = this.#spelled(written);
    if (!this.#sources.isOpen(path)) return;
    this.#sources.closeOverlay(path);
    this.#textChanged([path]);
    if (isAbsolute(path) && !entryAt(path)) this.#layoutChanged();
  }

  pathsChanged(paths: readonly string[]): boolean {
    // Each of these forgets something, so none may be skipped once the answer is known.
    const texts = paths.filter((path) => this.#sources.forget(path));
    const libraries = paths.filter((path) => this.#binaries.libraries.forget(path));
    const isOutdated =
      libraries.length > 0 || paths.some((path) => isSettingsFile(path) || this.#currentLayout?.isOutdatedBy(path));
    if (texts.length > 0) this.#textChanged(texts);
    if (isOutdated) this.#layoutChanged();
    return isOutdated || texts.length > 0;
  }

  setRoots(roots: readonly string[]): void {
    this.#roots = roots;
    this.#layoutChanged();
  }

  problems(): Problem[] {
    return this.#problems.all();
  }

  unresolvedReferences(): UnresolvedReference[] {
    return this.#unresolved.all();
  }

  dispose(): void {
    for (const path of this.#sources.openPaths()) this.#sources.closeOverlay(path);
  }

  get #layout(): Layout {
    this.#currentLayout ??= new Layout({
      roots: this.#roots,
      excludes: this.#options.excludes ?? [],
      openPaths: this.#sources.openPaths(),
      binaries: this.#binaries,
      report: this.#problems.report,
      preferredTarget: (path) => this.#options.framework ?? this.#settings.frameworkFor(path),
    });
    return this.#currentLayout;
  }

  /** Where letter case does not count, an editor may spell a path otherwise than the disk does. */
  #spelled(path: string): string {
    const found = isAbsolute(path) ? this.#layout.disk.findFile(path) : undefined;
    return found !== undefined && found !== path && entryAt(path) ? found : path;
  }

  *#scopeOf(path: string, text: string, placement: Placement): Steps<Scope> {
    const layout = this.#layout;
    if (placement.kind === "compiled") return yield* this.#scopes.of(layout, placement.project);
    if (placement.kind === "leftOut")
      return yield* this.#scopes.of(layout, layout.projectBeside(placement.project, path));
    const loose = isAbsolute(path) ? yield* layout.looseProject() : undefined;
    const shared = loose && layout.compiles(loose, path) ? yield* this.#scopes.of(layout, loose) : undefined;
    const file = shared?.files.get(path);
    if (shared && !file?.unit.topLevel) return shared;
    const alone = layout.projectOfOne(path, text);
    if (file) this.#scopes.seed(alone, file);
    return yield* this.#scopes.of(layout, alone);
  }

  #settingsOf(file: SourceFile): Settings {
    return this.#settings.forFile(file.path, this.#projectOfFile.get(file)?.settings);
  }

  #newProgram(): Program {
    const known = new WeakMap<SourceFile, Settings>();
    const program = new Program((file) => {
      const settings = known.get(file) ?? this.#settingsOf(file);
      known.set(file, settings);
      return settings.ownership;
    });
    if (this.#sources.openPaths().length > 0) program.expectEdits();
    return program;
  }

  #textChanged(paths: readonly string[]): void {
    this.#problems.forget((problem) => isSource(problem.path) && paths.some((path) => isWithin(problem.path, path)));
    this.#program.expectEdits();
    this.#doubt();
  }

  #layoutChanged(): void {
    this.#currentLayout = undefined;
    this.#settings = new SettingsStore(this.#problems.report);
    this.#problems.forget(() => true);
    this.#unresolved = new UnresolvedLedger();
    this.#scopes.forgetMissingInBodies();
    this.#program = this.#newProgram();
    this.#doubt();
  }

  #doubt(): void {
    this.#scopes.doubt();
    this.#unresolved.forgetNames();
  }
}
