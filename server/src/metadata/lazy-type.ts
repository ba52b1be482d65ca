import { NONE } from "../syntax/collections.ts";
import type { Member, TypeDeclaration, TypeHeader } from "./declarations.ts";
import { withArity } from "./type-names.ts";

/** How a DLL or a snapshot finds what is inside one type. */
export interface TypeContents {
  readonly assemblyName: string;
  readonly declaringType: TypeDeclaration | undefined;
  memberNames(): Iterable<string>;
  decodeMembers(name: string): readonly Member[];
  nestedType(metadataName: string): TypeDeclaration | undefined;
  nestedTypeNames(): Iterable<string>;
}

/** Joins a header to its contents, which are decoded once each and only when asked for. */
export function declareType(header: TypeHeader, contents: TypeContents): TypeDeclaration {
  const byName = new Map<string, readonly Member[]>();
  let allMembers: readonly Member[] | undefined;
  let allNested: readonly TypeDeclaration[] | undefined;

  function membersNamed(name: string): readonly Member[] {
    let members = byName.get(name);
    if (members === undefined) {
      members = contents.decodeMembers(name);
      // Every name in a subclass is asked of each base, so most are not found.
      if (members.length === 0) return NONE;
      byName.set(name, members);
    }
    return members;
  }

  return {
    assemblyName: contents.assemblyName,
    ...header,
    declaringType: contents.declaringType,
    membersNamed,
    members(): readonly Member[] {
      allMembers ??= [...contents.memberNames()].flatMap(membersNamed);
      return allMembers;
    },
    findNestedType: (name, arity) => contents.nestedType(withArity(name, arity)),
    nestedTypes(): readonly TypeDeclaration[] {
      allNested ??= [...contents.nestedTypeNames()].flatMap((name) => contents.nestedType(name) ?? []);
      return allNested;
    },
  };
}

/** Whether a member can be reached through a receiver of another type. */
export function isExtensionMember(member: Member): boolean {
  if (member.kind === "field") return false;
  return member.extensionBlock !== undefined || (member.kind === "method" && member.isExtension);
}
