import { NONE } from "../../syntax/collections.ts";
import { addAccessor, GenericParameter, Property, publicMember } from "../members.ts";
import type { MemberSymbol, NamedType, Type, TypeParameter, TypeSymbol } from "../symbols.ts";
import { namedType } from "./construction.ts";
import { TypeCache } from "./hierarchy.ts";

/** As in the compiler's output, all anonymous types with the same property names are one generic class. */
export class AnonymousType implements TypeSymbol {
  readonly kind = "type";
  readonly typeKind = "class";
  readonly name = "<anonymous>";
  readonly fullName: string;
  readonly keyword = undefined;
  readonly assemblyName: string;
  readonly internalsVisibleTo = NONE;
  readonly origin = "source";
  readonly compilation = undefined;
  readonly declarations = NONE;
  readonly containingType = undefined;
  readonly accessibility = "public";
  readonly isSealed = true;
  readonly isAbstract = false;
  readonly isStatic = false;
  readonly isRefLike = false;
  readonly isRecord = false;
  readonly hasUnseenPart = false;
  readonly isPartial = false;
  readonly typeParameters: readonly TypeParameter[];
  readonly allTypeParameters: readonly TypeParameter[];
  readonly selfType: NamedType;
  readonly enumUnderlyingType = undefined;
  readonly baseType: Type;
  readonly interfaces = NONE;
  readonly attributes = NONE;
  readonly finalizer = undefined;
  readonly members: readonly MemberSymbol[];
  readonly cache = new TypeCache();

  constructor(names: readonly string[], assemblyName: string, object: Type) {
    this.fullName = `<anonymous ${names.join()}>`;
    this.assemblyName = assemblyName;
    this.baseType = object;
    this.typeParameters = names.map(
      (name) =>
        new GenericParameter({ name, constraintKind: "none", variance: "none", allowsRefStruct: false }, () => NONE),
    );
    this.allTypeParameters = this.typeParameters;
    this.selfType = namedType(this, this.typeParameters);
    this.members = this.typeParameters.map((type) => {
      const facts = publicMember(this, type.name);
      const property = new Property(facts, () => type);
      addAccessor(property, "getter", facts, {});
      return property;
    });
  }

  membersNamed(name: string): readonly MemberSymbol[] {
    return this.members.filter((member) => member.name === name);
  }

  nestedType(): undefined {
    return undefined;
  }
}
