// Where a member is used. Only the bodies whose text has its name are bound to find out.

import type { Graph, Instruction, Load, Store } from "../../../flow/graph.ts";
import type { Compilation } from "../../../semantics/compilation.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { append, getOrAdd } from "../../../syntax/collections.ts";
import { countBelow } from "../../../syntax/sorted.ts";
import type { SourceFile } from "../../../syntax/source-file.ts";
import { WordSearch } from "../../../syntax/word-search.ts";
import { offsetsOfWord } from "../../../syntax/words.ts";
import type { Program } from "../../program.ts";
import { definePairQuery, defineQuery, type Query } from "../../query.ts";
import { aliasesOf, type UsersByOwner, usersAmong, usersByOwner, writtenNameOf } from "./namesakes.ts";

/** Up to so many bodies are read again for each member of their name, which is cheaper than an index after an edit. */
const MAX_NAMESAKE_USERS = 100;

export interface MemberUse<Kind extends Instruction["kind"] = Instruction["kind"]> {
  readonly graph: Graph;
  readonly instruction: Extract<Instruction, { kind: Kind }>;
}

/** The loads and stores of a field in its own project. */
export function usesOfField(program: Program, field: FieldSymbol): MemberUse<"load" | "store">[] {
  const uses: MemberUse<"load" | "store">[] = [];
  for (const graph of graphsUsing(program, field)) {
    for (const instruction of accessesIn(program, graph).get(field) ?? []) uses.push({ graph, instruction });
  }
  return uses;
}

/** The loads and stores of a body, by their field. */
const accessesIn = defineQuery((_program, graph: Graph) => {
  const accesses = new Map<FieldSymbol, (Load | Store)[]>();
  for (const instruction of graph.instructions) {
    if (instruction.kind === "load" || instruction.kind === "store") append(accesses, instruction.field, instruction);
  }
  return accesses;
});

/** The calls of a method in a project, and the delegates that are made of it, also through what it overrides. */
export function usesOfMethod(
  program: Program,
  method: MethodSymbol,
  project: Compilation | undefined = method.containingType.compilation,
): MemberUse<"call" | "closure">[] {
  const aliases = aliasesOf(method);
  const uses: MemberUse<"call" | "closure">[] = [];
  for (const graph of graphsUsing(program, method, project)) {
    for (const instruction of graph.instructions) {
      const isUse = instruction.kind === "call" || instruction.kind === "closure";
      if (isUse && instruction.method && aliases.has(instruction.method)) uses.push({ graph, instruction });
    }
  }
  return uses;
}

export const isSetOnlyByConstructors: Query<FieldSymbol, boolean> = defineQuery((program, field: FieldSymbol) => {
  if (field.isReadonly) return true;
  const setter = field.associated?.kind === "property" ? field.associated.setter : field;
  if (setter && setter.accessibility !== "private") return false;
  return usesOfField(program, field).every(
    ({ graph, instruction }) => instruction.kind === "load" || isConstruction(graph.body.method),
  );
});

export function isVisibleOutside({ accessibility, containingType }: FieldSymbol | MethodSymbol | TypeSymbol): boolean {
  const isOpen = accessibility === "public" || accessibility === "protected" || accessibility === "protectedInternal";
  return isOpen && (!containingType || isVisibleOutside(containingType));
}

/** An indexer, an operator, and what `foreach` or a deconstruction calls. */
export function isCalledWithoutName({ methodKind, associated, name }: MethodSymbol): boolean {
  if (methodKind === "operator" || methodKind === "conversion") return true;
  return (
    (associated?.kind === "property" && associated.parameters.length > 0) ||
    /^(Get(Async)?Enumerator|Deconstruct)$/.test(name)
  );
}

export function isConstruction({ methodKind }: MethodSymbol): boolean {
  return methodKind === "constructor" || methodKind === "staticConstructor" || methodKind === "initializer";
}

/** The methods with a body that a type declares, accessors and initializers among them. */
export const methodsOf: Query<TypeSymbol, readonly MethodSymbol[]> = defineQuery((program, type: TypeSymbol) => {
  const { compilation } = type;
  if (!compilation) return [];
  const files = new Set(type.declarations.map(({ file }) => file));
  return [...files].flatMap((file) =>
    contentsOf(program, file, compilation).methods.filter((method) => method.containingType === type),
  );
});

/** Whether a body that names the member has a syntax error or is too large, so that its uses are not all known. */
export function hasUnreadUse(program: Program, member: FieldSymbol | MethodSymbol): boolean {
  return methodsNaming(program, member, member.containingType.compilation).some(
    (method) => program.graphOf(method) === undefined,
  );
}

export function graphsUsing(
  program: Program,
  member: FieldSymbol | MethodSymbol,
  project: Compilation | undefined = member.containingType.compilation,
): Graph[] {
  return methodsNaming(program, member, project).flatMap((method) => program.graphsIn(method));
}

interface Contents {
  readonly text: string;
  readonly methods: readonly MethodSymbol[];
}

const contentsOf = definePairQuery(
  (_program, file: SourceFile, compilation: Compilation): Contents => ({
    text: file.text,
    methods: compilation.methodsIn(file),
  }),
);

const methodsSpelling = definePairQuery((_program, { text, methods }: Contents, name: string) => {
  const offsets = offsetsOfWord(name, text);
  if (offsets.length === 0) return [];
  return methods.filter(({ declaration, methodKind }) => {
    const span = declaration?.span;
    return !span || methodKind === "topLevel" || (offsets[countBelow(offsets, span.start)] ?? span.end) < span.end;
  });
});

/** The members of a project that may use this one, found without binding any. */
export const methodsNaming = definePairQuery(
  (program, member: FieldSymbol | MethodSymbol, compilation: Compilation | undefined): readonly MethodSymbol[] => {
    if (!compilation) return [];
    const isConstructor = member.kind === "method" && member.methodKind === "constructor";
    const name = writtenNameOf(member);
    const isPrivate =
      member.accessibility === "private" && (member.kind === "field" || member.implemented.length === 0);
    program.readAnyText();
    const spelling = isPrivate
      ? spellingInside(program, compilation, member.containingType, name)
      : methodsSpellingAnywhere(program, compilation, name);

    // `this(…)` and `new()` call a constructor without naming it.
    const found = new Set(member.kind === "field" ? hiddenUsersOf(program, member) : []);
    if (isConstructor) for (const method of methodsOf(program, member.containingType)) found.add(method);
    const isCrowded = !isPrivate && spelling.length > MAX_NAMESAKE_USERS;
    for (const method of isCrowded ? usersAmong(usersByName(program, compilation, name), member) : spelling)
      found.add(method);
    return [...found];
  },
);

const usersByName = definePairQuery(
  (program, compilation: Compilation, name: string): UsersByOwner =>
    usersByOwner(program, methodsSpellingAnywhere(program, compilation, name), name),
);

export const methodsSpellingAnywhere = definePairQuery(
  (program, compilation: Compilation, name: string): readonly MethodSymbol[] =>
    spellingIn(program, compilation, filesSpelling(program, compilation, name), name),
);

/** A generated file may have thousands of classes, each with a private member of the same name. */
function spellingInside(program: Program, compilation: Compilation, type: TypeSymbol, name: string): MethodSymbol[] {
  const isInside = (scope: TypeSymbol | undefined): boolean =>
    scope !== undefined && (scope === type || isInside(scope.containingType));
  const files = new Set(type.declarations.map(({ file }) => file));
  return spellingIn(program, compilation, files, name).filter(({ containingType }) => isInside(containingType));
}

function spellingIn(
  program: Program,
  compilation: Compilation,
  files: Iterable<SourceFile>,
  name: string,
): MethodSymbol[] {
  return [...files].flatMap((file) => methodsSpelling(program, contentsOf(program, file, compilation), name));
}

/** Only the edited files are searched again after an edit. */
export function filesSpelling(program: Program, compilation: Compilation, name: string): SourceFile[] {
  program.readAnyText();
  const { versions } = compilation;
  const spelling = originalsSpelling(program, compilation, name);
  return versions.current.filter((file, index) => file !== versions.originals[index] || spelling.has(file));
}

const originalsSpelling = definePairQuery(
  (_program, { versions }: Compilation, name: string): ReadonlySet<SourceFile> =>
    new Set(getOrAdd(searches, versions.originals, () => new WordSearch(versions.originals)).filesWith(name)),
);

/** They rest on the text alone, and so outlive the program's answers. */
const searches = new WeakMap<readonly SourceFile[], WordSearch>();

/** An initializer, a primary constructor and an accessor that says `field` can use a field without naming it. */
function hiddenUsersOf(program: Program, field: FieldSymbol): MethodSymbol[] {
  const { associated } = field;
  const accessors = associated?.kind === "property" ? [associated.getter ?? [], associated.setter ?? []].flat() : [];
  const constructors = methodsOf(program, field.containingType).filter(
    (method) =>
      method.methodKind === "constructor" || (method.methodKind === "initializer" && method.associated === field),
  );
  const hasOwnCode = (accessor: MethodSymbol): boolean =>
    accessor.isOverridable ||
    accessor.isOverride ||
    accessor.implemented.length > 0 ||
    (associated?.kind === "property" && !associated.isAuto);
  return [...constructors, ...accessors.filter(hasOwnCode)];
}
