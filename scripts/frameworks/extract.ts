/** Picks from reference assemblies what a snapshot keeps. */
import type { Assembly, Member, TypeDeclaration } from "../../server/src/metadata/declarations.ts";
import { isExtensionMember } from "../../server/src/metadata/lazy-type.ts";
import type { SnapshotType } from "../../server/src/metadata/snapshot/writer.ts";

export type TypeFinder = (fullName: string) => TypeDeclaration | undefined;

const DISPOSAL_INTERFACES = new Set(["System.IDisposable", "System.IAsyncDisposable"]);

export function typeFinder(assemblies: readonly Assembly[]): TypeFinder {
  const types = new Map<string, TypeDeclaration>();
  for (const type of assemblies.flatMap((assembly) => allTypes(assembly, () => true))) {
    // Assemblies keep internal copies of each other's types; the public one is the one that code can name.
    if (!types.has(type.fullName) || isVisible(type)) types.set(type.fullName, type);
  }
  return (fullName) => types.get(fullName);
}

/**
 * The types and members that other assemblies can use. `findReference` covers the framework's reference assemblies,
 * and `findRuntime` its implementation, where there is one to consult.
 */
export function extractTypes(assembly: Assembly, findReference: TypeFinder, findRuntime: TypeFinder): SnapshotType[] {
  return allTypes(assembly, isVisible).map((type) => ({
    header: {
      ...type,
      interfaces: type.interfaces.filter((each) => isVisible(findReference(each.fullName))),
      hasFinalizer: type.hasFinalizer || finalizesAtRunTime(findRuntime(type.fullName), findReference, findRuntime),
    },
    members: type.members().filter(isKept),
  }));
}

/**
 * Leaves each type in the first assembly that defines it. Two assemblies may each have a static class of the same
 * name, whose extension methods C# finds in both, so its members are merged.
 */
export function mergeDuplicates(assemblies: readonly (readonly SnapshotType[])[]): SnapshotType[][] {
  const membersByType = new Map<string, Member[]>();
  return assemblies.map((types) =>
    types.flatMap(({ header, members }) => {
      const earlier = membersByType.get(header.fullName);
      if (earlier !== undefined) {
        if (header.isStatic) earlier.push(...members.filter(isExtensionMember));
        return [];
      }
      const merged = [...members];
      membersByType.set(header.fullName, merged);
      return [{ header, members: merged }];
    }),
  );
}

/** Reference assemblies may leave out a finalizer, or a hidden base class that has one. */
function finalizesAtRunTime(
  type: TypeDeclaration | undefined,
  findReference: TypeFinder,
  findRuntime: TypeFinder,
): boolean {
  if (type === undefined) return false;
  if (type.hasFinalizer) return true;
  const base = type.baseType?.fullName;
  if (base === undefined || findReference(base) !== undefined) return false;
  return finalizesAtRunTime(findRuntime(base), findReference, findRuntime);
}

function allTypes(assembly: Assembly, isWanted: (type: TypeDeclaration) => boolean): TypeDeclaration[] {
  const withNested = (type: TypeDeclaration): TypeDeclaration[] =>
    isWanted(type) ? [type, ...type.nestedTypes().flatMap(withNested)] : [];
  return assembly
    .typeNames()
    .flatMap((name) => assembly.findTypeByFullName(name) ?? [])
    .flatMap(withNested);
}

function isKept(member: Member): boolean {
  const explicitInterface = member.kind === "field" ? undefined : member.explicitInterface;
  return explicitInterface === undefined ? isVisible(member) : DISPOSAL_INTERFACES.has(explicitInterface.fullName);
}

function isVisible(declaration: TypeDeclaration | Member | undefined): boolean {
  const accessibility = declaration?.accessibility;
  return accessibility === "public" || accessibility === "protected" || accessibility === "protectedInternal";
}
