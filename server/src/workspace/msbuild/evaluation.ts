// Evaluates a project file with its imports, as MSBuild does before it builds. Targets and tasks are never looked at.
import { basename, dirname, extname, sep } from "node:path";
import type { Disk } from "../disk.ts";
import { resolveWritten } from "../paths.ts";
import type { Report } from "../problems.ts";
import type { Element, XmlFiles } from "../xml.ts";
import { holds } from "./conditions.ts";
import { expandProperties, type PropertyScope } from "./expansion.ts";
import { expandGlob, hasWildcard } from "./globs.ts";
import { type Item, Items } from "./items.ts";
import { escapeText, splitList, unescapeText } from "./text.ts";

export interface ProjectFiles {
  readonly disk: Disk;
  readonly xml: XmlFiles;
  readonly report: Report;
}

/** Stands in for the files of MSBuild and the SDK, which every project imports and which need not be installed. */
export interface Toolset {
  /** The properties that are there before anything is read. */
  environment(evaluation: Evaluation): void;
  /** What comes before the body of a project. */
  props(evaluation: Evaluation): void;
  /** What comes after it. */
  targets(evaluation: Evaluation): void;
}

interface FileScope extends PropertyScope {
  readonly path: string;
}

/** An import that names no other property than these is part of the repository, so its absence is worth a message. */
const LOCAL_FOLDERS = /\$\(MSBuild(?:ThisFile|Project)Directory\)/gi;

export class Evaluation {
  readonly path: string;
  readonly folder: string;
  readonly disk: Disk;
  /** In lower case and without versions. An old-style project has none. */
  readonly sdks = new Set<string>();
  readonly #files: ProjectFiles;
  readonly #toolset: Toolset;
  readonly #fixed: ReadonlyMap<string, string>;
  readonly #properties = new Map<string, string>();
  readonly #items = new Items();
  readonly #imported = new Set<string>();
  readonly #scope: FileScope;
  #stage: "start" | "body" | "end" = "start";
  #lacksImport = false;

  /** No file can change a global property. */
  constructor(files: ProjectFiles, toolset: Toolset, path: string, globals: Readonly<Record<string, string>>) {
    this.path = path;
    this.folder = dirname(path);
    this.disk = files.disk;
    this.#files = files;
    this.#toolset = toolset;
    this.#scope = this.#scopeOf(path);
    const fixed = {
      ...globals,
      MSBuildProjectFullPath: path,
      MSBuildProjectDirectory: this.folder,
      MSBuildProjectFile: basename(path),
      MSBuildProjectName: basename(path, extname(path)),
      MSBuildProjectExtension: extname(path),
    };
    this.#fixed = new Map(Object.entries(fixed).map(([name, value]) => [name.toLowerCase(), escapeText(value)]));
  }

  /** Throws an `EvaluationError` when the project is past a limit, as `items` does. */
  run(root: Element): void {
    this.#imported.add(this.path);
    this.#toolset.environment(this);
    this.#noteSdks(root.attributes.Sdk);
    for (const child of root.children) if (child.name === "Sdk") this.#noteSdks(child.attributes.Name);
    if (this.sdks.size > 0) this.#enter("body");
    this.#evaluateChildren(root, this.#scope);
    this.#enter("end");
  }

  /** Whether a file of the repository that it imports is not there, as when a submodule was not cloned. */
  get lacksImport(): boolean {
    return this.#lacksImport;
  }

  get(name: string): string {
    return unescapeText(this.#raw(name.toLowerCase())).trim();
  }

  set(name: string, value: string): void {
    this.#properties.set(name.toLowerCase(), escapeText(value));
  }

  /** Adds to a property that is a list. The entries may be globs. */
  append(name: string, entries: readonly string[]): void {
    const key = name.toLowerCase();
    this.#properties.set(key, [this.#raw(key), ...entries].filter((entry) => entry !== "").join(";"));
  }

  setDefault(name: string, value: string): void {
    if (this.get(name) === "") this.set(name, value);
  }

  /** A property that holds a path, made absolute. */
  getPath(name: string): string | undefined {
    const written = this.get(name);
    return written === "" ? undefined : resolveWritten(this.folder, written);
  }

  items(type: string): readonly Item[] {
    return this.#items.of(type);
  }

  /** Adds an item as if it were written at this point. Its attributes are expanded once all properties are known. */
  addItem(type: string, attributes: Element["attributes"]): void {
    this.#items.add({ name: type, attributes, children: [], text: "" }, undefined, this.#scope);
  }

  /** A file is read once: MSBuild ignores a second import too, which ends cycles. */
  import(path: string | undefined): void {
    if (path === undefined || this.#imported.has(path)) return;
    this.#imported.add(path);
    const root = this.#files.xml.read(path);
    if (root) this.#evaluateChildren(root, this.#scopeOf(path));
  }

  #raw(key: string): string {
    return this.#fixed.get(key) ?? this.#properties.get(key) ?? "";
  }

  #scopeOf(path: string): FileScope {
    const property = (name: string): string => {
      const key = name.toLowerCase();
      return key.startsWith("msbuildthisfile") ? escapeText(thisFileProperty(key, path)) : this.#raw(key);
    };
    return { path, disk: this.disk, projectFolder: this.folder, fileFolder: dirname(path), property };
  }

  #noteSdks(written: string | undefined): void {
    for (const sdk of splitList(written ?? "")) this.sdks.add(sdk.replace(/\/.*/, "").toLowerCase());
  }

  #enter(stage: "body" | "end"): void {
    if (this.#stage === "start") {
      this.#stage = "body";
      this.#toolset.props(this);
    }
    if (this.#stage === "body" && stage === "end") {
      this.#stage = "end";
      this.#toolset.targets(this);
    }
  }

  #evaluateChildren(parent: Element, scope: FileScope): void {
    for (const element of parent.children) {
      switch (element.name) {
        case "PropertyGroup":
          if (this.#holds(element, scope, scope.fileFolder)) this.#evaluateProperties(element, scope);
          break;
        case "ItemGroup":
          for (const item of element.children) this.#items.add(item, element.attributes.Condition, scope);
          break;
        case "ImportGroup":
          if (this.#holds(element, scope, scope.fileFolder)) this.#evaluateChildren(element, scope);
          break;
        case "Import":
          this.#evaluateImport(element, scope);
          break;
        case "Choose": {
          const branch = element.children.find((each) => this.#holds(each, scope, this.folder));
          if (branch) this.#evaluateChildren(branch, scope);
          break;
        }
      }
    }
  }

  #evaluateProperties(group: Element, scope: FileScope): void {
    for (const property of group.children) {
      if (!this.#holds(property, scope, this.folder)) continue;
      this.#properties.set(property.name.toLowerCase(), expandProperties(property.text, scope).text);
    }
  }

  #evaluateImport(element: Element, scope: FileScope): void {
    const { Project: written = "", Sdk: sdk } = element.attributes;
    // The condition of this one asks whether MSBuild is installed.
    const isCommonProps = /Microsoft\.Common\.props$/i.test(written);
    if (!isCommonProps && !this.#holds(element, scope, scope.fileFolder)) return;
    this.#noteSdks(sdk);
    const isToolset =
      isCommonProps || sdk !== undefined || /(Microsoft|Xamarin)\.[\w.]*CSharp\.targets$/i.test(written);
    if (isToolset) this.#enter(/\.props$/i.test(written) ? "body" : "end");
    else this.#importAll(written, scope);
  }

  #importAll(written: string, scope: FileScope): void {
    for (const each of splitList(expandProperties(written, scope).text)) {
      if (hasWildcard(each)) {
        for (const path of expandGlob(this.disk, scope.fileFolder, each)) this.import(path);
        continue;
      }
      const path = this.disk.findFile(resolveWritten(scope.fileFolder, unescapeText(each)));
      this.import(path);
      if (path === undefined && !/\$\(|packages[\\/]/i.test(written.replace(LOCAL_FOLDERS, ""))) {
        this.#lacksImport = true;
        this.#files.report({ path: scope.path, message: `imports '${written}', which does not exist` });
      }
    }
  }

  /** `folder` is where `Exists` starts from, which MSBuild chooses by the kind of element. */
  #holds(element: Element, scope: FileScope, folder: string): boolean {
    return holds(element.attributes.Condition, {
      expand: (text) => expandProperties(text, scope),
      exists: (path) => this.disk.find(resolveWritten(folder, path)) !== undefined,
    });
  }
}

function thisFileProperty(key: string, path: string): string {
  switch (key) {
    case "msbuildthisfile":
      return basename(path);
    case "msbuildthisfilename":
      return basename(path, extname(path));
    case "msbuildthisfileextension":
      return extname(path);
    case "msbuildthisfiledirectory":
      return dirname(path) + sep;
    case "msbuildthisfilefullpath":
      return path;
    default:
      return "";
  }
}
