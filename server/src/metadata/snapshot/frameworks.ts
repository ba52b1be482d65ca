/** Serves the bundled frameworks. Opening one reads its index; an assembly's file is read on first use. */

import { append, NONE } from "../../syntax/collections.ts";
import type { Assembly, TypeDeclaration } from "../declarations.ts";
import { declareType } from "../lazy-type.ts";
import { qualify, splitFullName, withArity, withEnclosingNamespaces } from "../type-names.ts";
import { parseHeader, parseMember } from "./parser.ts";
import { GLOBAL_NAMESPACE, INDEX_FILE, MEMBER_INDENT } from "./vocabulary.ts";

/**
 * "net" is .NET 10, and "netframework" is .NET Framework 4.8. The other two add to "net" and repeat none of its types:
 * "aspnetcore", and "windowsforms", in which Windows Forms and System.Drawing from 4.8 stand in for today's.
 */
export type FrameworkName = "net" | "aspnetcore" | "netframework" | "windowsforms";

/** Reads a file by its path inside the folder of frameworks, such as "net/index.txt". */
export type SnapshotLoader = (relativePath: string) => Uint8Array;

/** Make one per process: declarations never change, so all projects share them. */
export class Frameworks {
  readonly #load: SnapshotLoader;
  readonly #files = new Map<string, Uint8Array>();
  readonly #opened = new Map<FrameworkName, Snapshot>();

  constructor(load: SnapshotLoader) {
    this.#load = load;
  }

  open(name: FrameworkName): Assembly {
    return this.#snapshot(name);
  }

  /** The simple names of the DLLs that a framework stands for. */
  assemblyNames(name: FrameworkName): readonly string[] {
    return this.#snapshot(name).assemblyNames();
  }

  #snapshot(name: FrameworkName): Snapshot {
    let snapshot = this.#opened.get(name);
    if (snapshot === undefined) {
      snapshot = new Snapshot(name, decoder.decode(this.#load(`${name}/${INDEX_FILE}`)), (path) => this.#file(path));
      this.#opened.set(name, snapshot);
    }
    return snapshot;
  }

  #file(path: string): Uint8Array {
    const bytes = this.#files.get(path) ?? this.#load(path);
    this.#files.set(path, bytes);
    return bytes;
  }
}

/** The index's lines for one namespace, split only when the namespace is first searched. */
interface Namespace {
  readonly typeEntries: string;
  readonly extensionEntries: string;
  /** By path within the namespace: where the type is, until it has been decoded. */
  types?: Map<string, string | TypeDeclaration>;
  /** By the path of the type that they are directly in. It is filled together with `types`. */
  readonly nestedNames: Map<string, string[]>;
  extensions?: Map<string, string[]>;
}

const decoder = new TextDecoder();
const TYPES_SECTION = "types ";

class Snapshot implements Assembly {
  readonly name: string;
  readonly internalsVisibleTo: readonly string[] = NONE;
  readonly #load: SnapshotLoader;
  readonly #sections = new Map<string, string>();
  readonly #files: readonly string[];
  readonly #namespaces = new Map<string, Namespace>();
  readonly #namespaceNames: ReadonlySet<string>;

  constructor(name: string, index: string, load: SnapshotLoader) {
    this.name = name;
    this.#load = load;
    for (const line of index.split("\n")) {
      const tab = line.indexOf("\t");
      this.#sections.set(line.slice(0, tab), line.slice(tab + 1));
    }
    for (const [section, typeEntries] of this.#sections) {
      if (!section.startsWith(TYPES_SECTION)) continue;
      const namespace = section.slice(TYPES_SECTION.length);
      const extensionEntries = this.#sections.get(`extensions ${namespace}`) ?? "";
      this.#namespaces.set(namespace === GLOBAL_NAMESPACE ? "" : namespace, {
        typeEntries,
        extensionEntries,
        nestedNames: new Map(),
      });
    }
    this.#files = this.#sections.get("files")?.split(" ") ?? NONE;
    this.#namespaceNames = withEnclosingNamespaces(this.#namespaces.keys());
  }

  assemblyNames(): readonly string[] {
    return this.#sections.get("assemblies")?.split(" ") ?? NONE;
  }

  hasNamespace(namespace: string): boolean {
    return this.#namespaceNames.has(namespace);
  }

  findType(namespace: string, name: string, arity: number): TypeDeclaration | undefined {
    return this.#typeAt(namespace, withArity(name, arity));
  }

  findTypeByFullName(fullName: string): TypeDeclaration | undefined {
    const { namespace, path } = splitFullName(fullName);
    return this.#typeAt(namespace, path);
  }

  extensionContainers(namespace: string, memberName: string): readonly TypeDeclaration[] {
    const found = this.#namespaces.get(namespace);
    if (found === undefined) return NONE;
    if (found.extensions === undefined) {
      found.extensions = new Map();
      for (const entry of entriesOf(found.extensionEntries)) {
        const equals = entry.indexOf("=");
        append(found.extensions, entry.slice(0, equals), entry.slice(equals + 1));
      }
    }
    return found.extensions.get(memberName)?.flatMap((path) => this.#typeAt(namespace, path) ?? []) ?? NONE;
  }

  typeNames(): readonly string[] {
    return [...this.#namespaces.keys()].flatMap((namespace) =>
      [...(this.#typesIn(namespace)?.keys() ?? NONE)]
        .filter((path) => !path.includes("+"))
        .map((name) => qualify(namespace, name)),
    );
  }

  #typesIn(namespace: string): Map<string, string | TypeDeclaration> | undefined {
    const found = this.#namespaces.get(namespace);
    if (found === undefined) return undefined;
    if (found.types === undefined) {
      found.types = new Map();
      for (const entry of entriesOf(found.typeEntries)) {
        const equals = entry.indexOf("=");
        const path = entry.slice(0, equals);
        const plus = path.lastIndexOf("+");
        found.types.set(path, entry.slice(equals + 1));
        if (plus >= 0) append(found.nestedNames, path.slice(0, plus), path.slice(plus + 1));
      }
    }
    return found.types;
  }

  #typeAt(namespace: string, path: string): TypeDeclaration | undefined {
    const types = this.#typesIn(namespace);
    const entry = types?.get(path);
    if (typeof entry !== "string") return entry;
    const type = this.#decodeType(namespace, path, entry);
    types?.set(path, type);
    return type;
  }

  #decodeType(namespace: string, path: string, place: string): TypeDeclaration {
    const [fileNumber = 0, offset = 0, length = 0] = place.split(",").map(Number);
    const file = this.#files[fileNumber] ?? "";
    const block = decoder.decode(this.#load(file).subarray(offset, offset + length));
    const plus = path.lastIndexOf("+");
    let lines: Map<string, string[]> | undefined;
    const linesByName = (): Map<string, string[]> => {
      lines ??= memberLinesOf(block);
      return lines;
    };
    const nestedNames = (): readonly string[] => this.#namespaces.get(namespace)?.nestedNames.get(path) ?? NONE;
    return declareType(parseHeader(block.slice(0, block.indexOf("\n"))), {
      assemblyName: file.slice(file.lastIndexOf("/") + 1, file.lastIndexOf(".")),
      declaringType: plus < 0 ? undefined : this.#typeAt(namespace, path.slice(0, plus)),
      memberNames: () => linesByName().keys(),
      decodeMembers: (name) => linesByName().get(name)?.map(parseMember) ?? NONE,
      // Every name in a subclass is asked of each base, and few types have any nested in them.
      nestedType: (name) => (nestedNames().includes(name) ? this.#typeAt(namespace, `${path}+${name}`) : undefined),
      nestedTypeNames: nestedNames,
    });
  }
}

function memberLinesOf(block: string): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  for (const line of block.slice(0, -1).split(`\n${MEMBER_INDENT}`).slice(1))
    append(byName, line.slice(0, line.indexOf(" ")), line);
  return byName;
}

/** Each is `key=value`. */
function entriesOf(line: string): readonly string[] {
  return line === "" ? NONE : line.split(" ");
}
