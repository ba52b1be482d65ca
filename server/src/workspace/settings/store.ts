// Finds the settings files that apply to a source file, and merges them as the C# compiler does.
import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { getOrAdd } from "../../syntax/collections.ts";
import { readTextFile } from "../text-file.ts";
import { type Property, parseConfigFile, preambleValue } from "./config-file.ts";
import { isOurKey, type Key, readProperty } from "./keys.ts";
import { compileSectionGlob } from "./section-glob.ts";
import { interpret, type ProjectSettings, type Settings } from "./settings.ts";

export const EDITOR_CONFIG = ".editorconfig";
const GLOBAL_CONFIG = ".globalconfig";
/** The compiler's `global_level` for a file that is named `.globalconfig`. For any other it is 0. */
const GLOBAL_CONFIG_LEVEL = 100;
const BASELINE: Key = "disposal.baseline";

export interface SettingsProblem {
  readonly path: string;
  /** From 1. Missing when the problem is with the whole file. */
  readonly line?: number;
  readonly message: string;
}

/** Properties that apply together: a section, or the top of a global file. */
interface Layer {
  readonly id: number;
  readonly entries: readonly (readonly [string, string])[];
  appliesTo(path: string): boolean;
}

interface Config {
  readonly isRoot: boolean;
  /** Missing for an ordinary `.editorconfig`. */
  readonly globalLevel: number | undefined;
  readonly layers: readonly Layer[];
}

type Complain = (line: number, message: string) => void;

const NO_PROJECT: ProjectSettings = {};

export function isSettingsFile(path: string): boolean {
  return path.endsWith(EDITOR_CONFIG) || path.endsWith(GLOBAL_CONFIG);
}

/** Reads each settings file once, so a change on disk takes a new store. */
export class SettingsStore {
  readonly #onProblem: (problem: SettingsProblem) => void;
  readonly #configs = new Map<string, Config | undefined>();
  readonly #configsByFolder = new Map<string, readonly Config[]>();
  readonly #settingsByLayers = new Map<string, Settings>();
  readonly #settingsByPath = new WeakMap<ProjectSettings, Map<string, Settings>>();
  #layerCount = 0;

  constructor(onProblem: (problem: SettingsProblem) => void) {
    this.#onProblem = onProblem;
  }

  /** Files to which the same sections apply share one answer. */
  forFile(path: string, project: ProjectSettings = NO_PROJECT): Settings {
    const known = getOrAdd(this.#settingsByPath, project, () => new Map());
    return getOrAdd(known, path, () => this.#merge(path, project));
  }

  /** People put all their settings under `[*.cs]`, so that counts for the project beside those files too. */
  frameworkFor(projectPath: string): string | undefined {
    return this.forFile(projectPath).framework ?? this.forFile(projectPath.replace(/(?:\.\w+)?$/, ".cs")).framework;
  }

  #merge(path: string, project: ProjectSettings): Settings {
    const listed = (project.globalConfigs ?? []).flatMap((config) => this.#config(config) ?? []);
    const found = isAbsolute(path) ? this.#configsOver(dirname(path)) : [];
    const level = ({ globalLevel }: Config): number => globalLevel ?? Number.MAX_SAFE_INTEGER;
    const layers = [...listed, ...found]
      .sort((left, right) => level(left) - level(right))
      .flatMap((config) => config.layers.filter((layer) => layer.appliesTo(path)));

    const key = [layers.map(({ id }) => id), project.noWarn, project.warningsAsErrors].join("/");
    let settings = this.#settingsByLayers.get(key);
    if (!settings) {
      const values = new Map(layers.flatMap(({ entries }) => entries));
      for (const [name, value] of values) if (value === "unset") values.delete(name);
      settings = interpret(values, project);
      this.#settingsByLayers.set(key, settings);
    }
    return settings;
  }

  /** Outermost first. `root = true` hides the `.editorconfig` files above it, but not the global ones. */
  #configsOver(folder: string): readonly Config[] {
    let configs = this.#configsByFolder.get(folder);
    if (!configs) {
      const own = [GLOBAL_CONFIG, EDITOR_CONFIG].flatMap((name) => this.#config(join(folder, name)) ?? []);
      const outer = dirname(folder) === folder ? [] : this.#configsOver(dirname(folder));
      const isRoot = own.some((config) => config.isRoot);
      configs = [...outer.filter(({ globalLevel }) => !isRoot || globalLevel !== undefined), ...own];
      this.#configsByFolder.set(folder, configs);
    }
    return configs;
  }

  #config(path: string): Config | undefined {
    if (!this.#configs.has(path)) this.#configs.set(path, existsSync(path) ? this.#read(path) : undefined);
    return this.#configs.get(path);
  }

  #read(path: string): Config | undefined {
    const source = readTextFile(path);
    if ("refused" in source) {
      this.#onProblem({ path, message: `skipped: ${source.refused}` });
      return undefined;
    }
    const file = parseConfigFile(source.text);
    const isNamedGlobal = basename(path) === GLOBAL_CONFIG;
    const isGlobal = isNamedGlobal || preambleValue(file, "is_global") === "true";
    const problems: SettingsProblem[] = [];
    const complain: Complain = (line, message) => problems.push({ path, line, message });
    for (const { line, text } of file.strayLines) if (isOurKey(text)) complain(line, "expected 'key = value'.");

    const layers: Layer[] = [];
    if (isGlobal) layers.push(this.#layer(path, file.preamble, () => true, complain));
    for (const { key, writtenKey, line } of isGlobal ? [] : file.preamble) {
      if (isOurKey(key)) complain(line, `'${writtenKey}' has no effect before a section. Put it under [*.cs].`);
    }
    for (const { glob, properties } of file.sections) {
      if (isGlobal && !isAbsolute(glob)) {
        const ours = properties.find(({ key }) => isOurKey(key));
        if (ours) complain(ours.line, `'${ours.writtenKey}' has no effect under [${glob}]. Move it to the top.`);
      } else {
        layers.push(
          this.#layer(path, properties, isGlobal ? isExactly(glob) : isMatchedBy(glob, dirname(path)), complain),
        );
      }
    }

    for (const problem of problems.sort((left, right) => (left.line ?? 0) - (right.line ?? 0)))
      this.#onProblem(problem);

    const written = Number.parseInt(preambleValue(file, "global_level") ?? "", 10);
    const usual = isNamedGlobal ? GLOBAL_CONFIG_LEVEL : 0;
    const globalLevel = Number.isNaN(written) ? usual : written;
    const isRoot = !isGlobal && preambleValue(file, "root") === "true";
    return { isRoot, globalLevel: isGlobal ? globalLevel : undefined, layers };
  }

  #layer(path: string, properties: readonly Property[], appliesTo: Layer["appliesTo"], complain: Complain): Layer {
    const entries = properties.flatMap((property): Layer["entries"] => {
      const { entry, mistake } = readProperty(property);
      if (mistake) complain(property.line, mistake);
      if (!entry) return [];
      const [key, value] = entry;
      const isPath = key === BASELINE && value !== "unset" && value !== "";
      return [isPath ? [key, resolve(dirname(path), value.replaceAll("\\", "/"))] : entry];
    });
    return { id: this.#layerCount++, entries, appliesTo };
  }
}

/** A section of a global file is named by a whole path, in which the characters of globs are escaped. */
function isExactly(section: string): Layer["appliesTo"] {
  const target = resolve(section.replace(/\\(.)/g, "$1"));
  return (path) => path === target;
}

export function isMatchedBy(glob: string, folder: string): (path: string) => boolean {
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  let matches: ((relativePath: string) => boolean) | undefined;
  return (path) => {
    matches ??= compileSectionGlob(glob);
    return path.startsWith(prefix) && matches(path.slice(prefix.length).replaceAll(sep, "/"));
  };
}
