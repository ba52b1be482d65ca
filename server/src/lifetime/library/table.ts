import type { MethodSymbol, Type, TypeSymbol } from "../../semantics/symbols.ts";
import { baseTypesOf, symbolOf } from "../../semantics/types.ts";
import { append, getOrAdd, NONE } from "../../syntax/collections.ts";
import type { Content, EffectRow, MemberRow, Role, Trait, TypeRow } from "./row.ts";
import { libraryRows } from "./rows.ts";

const rowsByType = new Map<string, TypeRow[]>();
for (const row of libraryRows) append(rowsByType, row.type, row);

/** These describe one type's own code, which says nothing about a subclass. */
const UNINHERITED: ReadonlySet<Trait> = new Set<Trait>(["harmless", "emptyDispose"]);
/** A subclass in source adds state that the table knows nothing about. */
const COMPILED_ONLY: ReadonlySet<Trait> = new Set<Trait>(["harmlessWithSubclasses", "lightweight", "reader", "writer"]);

const NO_ROW: MemberRow = {};
const lineageCache = new WeakMap<TypeSymbol, readonly TypeRow[]>();
const traitCache = new WeakMap<TypeSymbol, ReadonlySet<Trait>>();
const prefixCache = new Map<object, readonly string[]>();
const memberCache = new WeakMap<MethodSymbol, MemberRow>();

export function hasTrait(type: Type | TypeSymbol, trait: Trait): boolean {
  const symbol = type.kind === "type" ? type : symbolOf(type);
  return symbol !== undefined && traitsOf(symbol).has(trait);
}

export function listedContentOf(type: Type): Content | undefined {
  const symbol = symbolOf(type);
  return symbol && lineageOf(symbol).find(({ holds }) => holds)?.holds;
}

export function gatheredContentOf(type: Type): Content | undefined {
  const symbol = symbolOf(type);
  return symbol && rowsByType.get(symbol.fullName)?.find(({ gathers }) => gathers)?.gathers;
}

/** It goes on working between its uses, as a timer or a watcher does. */
export function worksInBackground(type: Type): boolean {
  return hasTrait(type, "rootsItsCallback") || hasTrait(type, "worksOnlyWhileAlive");
}

/** On .NET Framework such a type is in `System.dll`, which later runtimes have split up. */
export function isRootedWhileWorking(type: Type): boolean {
  const symbol = symbolOf(type);
  const compiled = symbol && baseTypesOf(symbol).find(({ origin }) => origin === "framework");
  return hasTrait(type, "rootedOnDesktop") && compiled?.assemblyName === "System";
}

export function isTimer(type: Type): boolean {
  return hasTrait(type, "callbackTimer") || hasTrait(type, "eventTimer");
}

export function hasRole(method: MethodSymbol | undefined, role: Role): boolean {
  return method !== undefined && rowOf(method).roles?.includes(role) === true;
}

/** Whether the method frees native memory or returns a buffer to its pool. */
export function givesMemoryBack(method: MethodSymbol | undefined): boolean {
  return hasRole(method, "freesNative") || hasRole(method, "returnsBuffer");
}

/** Whether a compiled member throws when it is called on, or given, a disposed object of this type. */
export function failsOnDisposed(method: MethodSymbol, type: Type): boolean {
  // `MemoryStream` has a say on the `FlushAsync` that it inherits.
  const rows = [rowOf(method), ...matchingRows(method, symbolOf(type))];
  if (rows.some(({ roles, receiver }) => roles?.includes("worksAfterDispose") || receiver === "disposed")) return false;
  return method.methodKind === "getter" ? hasRole(method, "failsAfterDispose") : hasTrait(type, "throwsAfterDispose");
}

/** Whether it gives back the very object that it was given, as a fluent method or `ConfigureAwait` does. */
export function returnsAlias(method: MethodSymbol | undefined): boolean {
  const result = method && rowOf(method).result;
  return typeof result === "object" && "aliasOf" in result;
}

/** All that the table says about a method, as one row. It is empty when the table says nothing. */
export function rowOf(method: MethodSymbol): MemberRow {
  let row = memberCache.get(method);
  if (!row) {
    row = matchingRows(method).reduce(withDefaults, NO_ROW);
    memberCache.set(method, row);
  }
  return row;
}

export function haveSameRows(methods: readonly MethodSymbol[]): boolean {
  const [first = [], ...others] = methods.map((method) => matchingRows(method));
  return others.every((rows) => rows.length === first.length && rows.every((row, index) => row === first[index]));
}

/** What the table says that a method does with one of its parameters, by name or under `*`. */
export function parameterRowOf(method: MethodSymbol, ordinal: number): EffectRow | undefined {
  const { parameters } = rowOf(method);
  return parameters?.[method.parameters[ordinal]?.name ?? "*"] ?? parameters?.["*"];
}

function traitsOf(symbol: TypeSymbol): ReadonlySet<Trait> {
  let traits = traitCache.get(symbol);
  if (!traits) {
    const isInherited = (trait: Trait): boolean =>
      !UNINHERITED.has(trait) && !(symbol.origin === "source" && COMPILED_ONLY.has(trait));
    traits = new Set(
      lineageOf(symbol).flatMap(({ type, traits = [] }) =>
        type === symbol.fullName ? traits : traits.filter(isInherited),
      ),
    );
    traitCache.set(symbol, traits);
  }
  return traits;
}

/** The rows of a type and of its bases, then those of their interfaces. */
function lineageOf(symbol: TypeSymbol): readonly TypeRow[] {
  let rows = lineageCache.get(symbol);
  if (!rows) {
    const lineage = new Set([symbol]);
    const add = (type: Type | undefined): unknown => type?.kind === "named" && lineage.add(type.symbol);
    for (const ancestor of lineage) add(ancestor.baseType);
    for (const ancestor of lineage) ancestor.interfaces.forEach(add);
    rows = [...lineage].flatMap((ancestor) => rowsByType.get(ancestor.fullName) ?? []);
    lineageCache.set(symbol, rows);
  }
  return rows;
}

function matchingRows(method: MethodSymbol, owner: TypeSymbol = method.containingType): MemberRow[] {
  const isInherited = method.methodKind !== "constructor" && !method.isStatic;
  const has = (name: string): boolean => method.parameters.some((parameter) => parameter.name === name);
  let found: MemberRow[] = [];
  for (const { type, members } of lineageOf(owner)) {
    if (!members || (!isInherited && type !== method.containingType.fullName)) continue;
    if (Object.hasOwn(members, method.name)) found = found.concat(members[method.name] ?? NONE);
    for (const prefix of prefixesOf(members))
      if (method.name.startsWith(prefix)) found = found.concat(members[`${prefix}*`] ?? NONE);
  }
  return found.filter(({ having = [], lacking = [] }) => having.every(has) && !lacking.some(has));
}

/** The names that a row gives as `Get*`. */
function prefixesOf(members: object): readonly string[] {
  return getOrAdd(prefixCache, members, () =>
    Object.keys(members).flatMap((key) => (key.endsWith("*") ? key.slice(0, -1) : NONE)),
  );
}

function withDefaults(row: MemberRow, defaults: MemberRow): MemberRow {
  // A nearer "*" covers the parameters that a farther row names.
  const parameters: Record<string, EffectRow> = {
    ...(row.parameters?.["*"] ? {} : defaults.parameters),
    ...row.parameters,
  };
  return { ...defaults, ...row, parameters, roles: [...(row.roles ?? []), ...(defaults.roles ?? [])] };
}
