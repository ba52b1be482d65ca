// Evaluates items, after all properties are known. A type is evaluated only when it is asked for, so the globs of
// content and resources cost nothing.
import { basename, extname } from "node:path";
import { memo } from "../memo.ts";
import { resolveWritten } from "../paths.ts";
import type { Element } from "../xml.ts";
import { holds } from "./conditions.ts";
import { type Expansion, expandProperties, type PropertyScope } from "./expansion.ts";
import { expandGlob, hasWildcard, PathSet } from "./globs.ts";
import { closingBracket, EvaluationError, escapeText, splitList, unescapeText } from "./text.ts";

export interface Item {
  /** A name, a path as it is written, or the absolute path that a glob found. */
  readonly identity: string;
  /** The identity as an absolute path, by which MSBuild compares items of any type. */
  readonly path: string;
  /** By lower-case name. */
  readonly metadata: ReadonlyMap<string, string>;
}

interface Operation {
  readonly element: Element;
  readonly groupCondition: string | undefined;
  readonly scope: PropertyScope;
  /** Its place among the operations on all types. */
  readonly order: number;
}

/** Stages share a list that only grows, as a copy for each of ten thousand `Compile` elements would not fit in memory. */
interface Stage {
  readonly items: Item[];
  readonly length: number;
}

/** The largest projects have some ten thousand files. Without a limit, a list that includes itself fills the memory. */
const MAX_ITEMS = 100_000;

const KEYWORDS: ReadonlySet<string> = new Set(["Include", "Exclude", "Remove", "Update", "Condition", "Label"]);

export class Items {
  readonly #operations = new Map<string, Operation[]>();
  /** For each type, its items after each of the operations that were evaluated so far. */
  readonly #stages = new Map<string, Stage[]>();
  #count = 0;

  add(element: Element, groupCondition: string | undefined, scope: PropertyScope): void {
    const operation = { element, groupCondition, scope, order: this.#count++ };
    memo(this.#operations, element.name.toLowerCase(), () => []).push(operation);
  }

  /** The items of a type in the end or, with `before`, as an operation at that place sees them. */
  of(type: string, before: number = this.#count): readonly Item[] {
    const operations = this.#operations.get(type.toLowerCase()) ?? [];
    const stages = memo(this.#stages, type.toLowerCase(), () => []);
    let stage: Stage = { items: [], length: 0 };
    for (const [index, operation] of operations.entries()) {
      if (operation.order >= before) break;
      const known = stages[index];
      const items = known?.items ?? this.#apply(operation, stage.items);
      stage = known ?? { items, length: items.length };
      stages[index] = stage;
    }
    return stage.items.slice(0, stage.length);
  }

  /** Only a removal makes a new list. */
  #apply(operation: Operation, items: Item[]): Item[] {
    const { element, groupCondition, scope } = operation;
    if (!this.#holds(groupCondition, operation) || !this.#holds(element.attributes.Condition, operation)) return items;
    const { Include, Exclude, Remove, Update } = element.attributes;
    const listOf = (written: string | undefined): string[] => splitList(this.#expand(written ?? "", operation).text);
    const setOf = (written: string | undefined): PathSet => new PathSet(scope.projectFolder, listOf(written));

    if (Include !== undefined) {
      const excluded = Exclude === undefined ? undefined : setOf(Exclude);
      const metadata = this.#metadataOf(operation);
      const added = listOf(Include).flatMap((each): Item | Item[] => {
        if (hasWildcard(each)) {
          const paths = expandGlob(scope.disk, scope.projectFolder, each, excluded);
          return paths.map((path) => ({ identity: path, path, metadata }));
        }
        const identity = unescapeText(each);
        const path = resolveWritten(scope.projectFolder, identity);
        return excluded?.has(path) ? [] : { identity, path, metadata };
      });
      if (items.length + added.length > MAX_ITEMS) {
        throw new EvaluationError(`it has more than ${MAX_ITEMS} '${element.name}' items`);
      }
      const refersToItem = [...metadata.values()].some((value) => value.includes("%("));
      for (const item of added) items.push(refersToItem ? withMetadata(item, metadata) : item);
      return items;
    }
    if (items.length === 0) return items;
    const named = setOf(Remove ?? Update);
    if (Remove !== undefined) return items.filter(({ path }) => !named.has(path));
    for (const [index, item] of items.entries()) {
      if (named.has(item.path)) items[index] = withMetadata(item, this.#metadataOf(operation));
    }
    return items;
  }

  #metadataOf(operation: Operation): Map<string, string> {
    const { attributes, children } = operation.element;
    const metadata = new Map<string, string>();
    const set = (name: string, written: string): void => {
      metadata.set(name.toLowerCase(), unescapeText(this.#expand(written, operation).text).trim());
    };
    for (const [name, written = ""] of Object.entries(attributes)) if (!KEYWORDS.has(name)) set(name, written);
    for (const child of children) if (this.#holds(child.attributes.Condition, operation)) set(child.name, child.text);
    return metadata;
  }

  #holds(condition: string | undefined, operation: Operation): boolean {
    const { disk, projectFolder } = operation.scope;
    return holds(condition, {
      expand: (text) => this.#expand(text, operation),
      exists: (path) => disk.find(resolveWritten(projectFolder, path)) !== undefined,
    });
  }

  /** Expands properties, then `@(Type)` and `@(Type->'%(Name)')`. */
  #expand(written: string, operation: Operation): Expansion {
    let { text: rest, isComplete } = expandProperties(written, operation.scope);
    let text = "";
    for (let start = rest.indexOf("@("); start >= 0; start = rest.indexOf("@(")) {
      const end = closingBracket(rest, start + 1);
      if (end < 0) break;
      const list = this.#itemList(rest.slice(start + 2, end), operation);
      isComplete &&= list !== undefined;
      text += rest.slice(0, start) + (list ?? "");
      rest = rest.slice(end + 1);
    }
    return { text: text + rest, isComplete };
  }

  #itemList(expression: string, { order }: Operation): string | undefined {
    const [, type, template = "%(Identity)"] = /^\s*(\w+)\s*(?:->\s*'([^']*)'\s*)?$/.exec(expression) ?? [];
    if (type === undefined) return undefined;
    return this.of(type, order)
      .map((item) => filledIn(template, item, escapeText))
      .join(";");
  }
}

function withMetadata(item: Item, written: ReadonlyMap<string, string>): Item {
  const values = [...written].map(([name, value]) => [name, filledIn(value, item)] as const);
  return { ...item, metadata: new Map([...item.metadata, ...values]) };
}

/** Puts the item's metadata in the place of each `%(Name)`. */
function filledIn(template: string, item: Item, encode: (text: string) => string = String): string {
  return template.replace(/%\((?:\w+\.)?(\w+)\)/g, (_, name: string) => encode(metadataOf(item, name.toLowerCase())));
}

function metadataOf({ identity, path, metadata }: Item, name: string): string {
  if (name === "identity") return identity;
  if (name === "fullpath") return path;
  if (name === "filename") return basename(path, extname(path));
  return name === "extension" ? extname(path) : (metadata.get(name) ?? "");
}
