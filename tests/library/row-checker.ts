/** Finds the names in library rows that the declarations of some assemblies lack. */
import type { EffectRow, MemberRow, ResultRow, TypeRow } from "../../server/src/lifetime/library/row.ts";
import type { Assembly, Member, TypeDeclaration } from "../../server/src/metadata/declarations.ts";
import { allTypes } from "../metadata/listing.ts";

/** A method as the table sees it: accessors are methods, and a setter's last parameter is `value`. */
interface Overload {
  readonly name: string;
  readonly isInherited: boolean;
  readonly parameters: readonly string[];
}

export function rowChecker(assemblies: readonly Assembly[]): (rows: readonly TypeRow[]) => string[] {
  const tableName = (fullName: string) => fullName.replaceAll("+", ".");
  const types = assemblies.flatMap(allTypes);
  const byName = group(types.map((type) => [tableName(type.fullName), type]));
  const subtypes = group(
    types.flatMap((type) =>
      [type.baseType ?? [], type.interfaces].flat().map((each) => [tableName(each.fullName), type]),
    ),
  );

  /** Those of the type itself, then, only if they are asked for, those that its subtypes add. */
  function* overloadsOf(typeName: string): Generator<Overload> {
    for (const type of byName.get(typeName) ?? []) yield* type.members().flatMap(overloadsOfMember);
    const descendants = new Set(subtypes.get(typeName));
    for (const type of descendants) {
      yield* type
        .members()
        .flatMap(overloadsOfMember)
        .filter((overload) => overload.isInherited);
      for (const subtype of subtypes.get(tableName(type.fullName)) ?? []) descendants.add(subtype);
    }
  }

  function missingFrom(typeName: string, key: string, rows: readonly MemberRow[]): string[] {
    const missing = new Set([key, ...rows.flatMap(parameterNames)]);
    for (const { name, parameters } of overloadsOf(typeName)) {
      if (key.endsWith("*") ? !name.startsWith(key.slice(0, -1)) : name !== key) continue;
      for (const found of [key, ...parameters]) missing.delete(found);
      if (missing.size === 0) break;
    }
    if (missing.has(key)) return [`${typeName} has no member ${key}`];
    return [...missing].map((name) => `${typeName}.${key} has no parameter ${name}`);
  }

  return (rows) =>
    rows.flatMap(({ type, members = {} }) =>
      byName.has(type)
        ? Object.entries(members).flatMap(([key, row]) => missingFrom(type, key, [row].flat()))
        : [`there is no type ${type}`],
    );
}

function overloadsOfMember(member: Member): Overload[] {
  if (member.kind === "field") return [];
  const isInherited = !member.isStatic && member.kind !== "constructor";
  const name = member.name === "this[]" ? "Item" : member.name;
  const parameters = member.kind === "event" ? [] : member.parameters.map((parameter) => parameter.name);
  const accessor = (prefix: string, ...value: string[]) => ({
    name: prefix + name,
    isInherited,
    parameters: [...parameters, ...value],
  });
  if (member.kind === "event") return [accessor("add_", "value"), accessor("remove_", "value")];
  if (member.kind !== "property") return [accessor("")];
  return [...(member.hasGetter ? [accessor("get_")] : []), ...(member.hasSetter ? [accessor("set_", "value")] : [])];
}

function parameterNames(row: MemberRow): string[] {
  const { having = [], lacking = [], parameters = {}, receiver, result, out } = row;
  const options = [row.heavyUnless, row.deletesWith, row.excludesWith].flatMap((option) => option?.parameter ?? []);
  const slots = [receiver, result, out, ...Object.values(parameters)]
    .flatMap((value: EffectRow | ResultRow | undefined) => (typeof value === "object" ? Object.values(value) : []))
    .filter((slot) => slot !== "receiver" && slot !== "result");
  return [
    ...having,
    ...lacking,
    ...options,
    ...(row.selector ? [row.selector] : []),
    ...Object.keys(parameters).filter((name) => name !== "*"),
    ...slots,
  ];
}

function group(entries: readonly (readonly [string, TypeDeclaration])[]): Map<string, TypeDeclaration[]> {
  const groups = new Map<string, TypeDeclaration[]>();
  for (const [key, type] of entries)
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(type);
  return groups;
}
