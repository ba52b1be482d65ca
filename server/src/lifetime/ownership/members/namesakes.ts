// Many types may have a member of one name. The bodies that spell it are then sorted by whose member they mean, once,
// since reading them all for each type would take the square of the project's size.
import type { Instruction } from "../../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, TypeSymbol } from "../../../semantics/symbols.ts";
import { append } from "../../../syntax/collections.ts";
import type { Program } from "../../program.ts";

type Member = FieldSymbol | MethodSymbol;

export interface UsersByOwner {
  readonly methods: readonly MethodSymbol[];
  /** Positions in `methods`, by the type that declares the member which they use. */
  readonly byOwner: ReadonlyMap<TypeSymbol, readonly number[]>;
  /** Those that cannot be read or do not resolve the name, and so may mean any. */
  readonly unread: readonly number[];
}

export function usersByOwner(program: Program, methods: readonly MethodSymbol[], name: string): UsersByOwner {
  const byOwner = new Map<TypeSymbol, number[]>();
  const unread: number[] = [];
  methods.forEach((method, position) => {
    if (!program.graphOf(method)) unread.push(position);
    for (const { instructions } of program.graphsIn(method)) {
      for (const instruction of instructions) {
        const member = memberUsedBy(instruction);
        if (member && writtenNameOf(member) === name) append(byOwner, member.containingType, position);
        else if (unresolvedNameOf(instruction) === name) unread.push(position);
      }
    }
  });
  return { methods, byOwner, unread };
}

/** In their first order. Those that use an overload of the member are among them. */
export function usersAmong({ methods, byOwner, unread }: UsersByOwner, member: Member): MethodSymbol[] {
  const owners = [...(member.kind === "method" ? aliasesOf(member) : [member])].map((each) => each.containingType);
  const positions = new Set([...unread, ...owners.flatMap((owner) => byOwner.get(owner) ?? [])]);
  return [...positions].sort((left, right) => left - right).flatMap((position) => methods[position] ?? []);
}

/** The method, and all that it overrides or implements. */
export function aliasesOf(method: MethodSymbol): ReadonlySet<MethodSymbol> {
  const aliases = new Set([method]);
  for (const alias of aliases)
    for (const other of [alias.overridden ?? alias, ...alias.implemented]) aliases.add(other);
  return aliases;
}

/** An accessor goes by the name of its property, and a constructor by that of its type. */
export function writtenNameOf(member: Member): string {
  const isConstructor = member.kind === "method" && member.methodKind === "constructor";
  return (member.associated ?? (isConstructor ? member.containingType : member)).name;
}

function memberUsedBy(instruction: Instruction): Member | undefined {
  if (instruction.kind === "load" || instruction.kind === "store") return instruction.field;
  return instruction.kind === "call" || instruction.kind === "closure" ? instruction.method : undefined;
}

export function unresolvedNameOf({ kind, node }: Instruction): string | undefined {
  return kind === "opaque" && node.kind === "unresolved" ? node.name : undefined;
}
