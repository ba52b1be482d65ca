// Some projects dispose every token source and semaphore that their types keep, and others leave them on purpose.

import type { Compilation } from "../../../semantics/compilation.ts";
import type { TypeSymbol } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { definePairQuery } from "../../query.ts";
import { isDisposable } from "../disposability.ts";
import { filesSpelling } from "../members/member-uses.ts";
import { createdMembersOf, isHeldDirectly } from "../members/members.ts";
import { releasesOf } from "../members/releases.ts";
import { type UnreleasedMember, unreleasedMembersOf } from "../members/unreleased-members.ts";
import type { Tally } from "./habits.ts";
import { disposesNothing } from "./weight.ts";

/** Two may be one class and its copy. */
const MIN_MEMBERS = 3;
const MIN_SHARE = 3 / 4;
/** So many show the habit. Reading all would make one open file cost the whole project. */
const MAX_OWNERS_READ = 30;

/** Whether the project's disposable types dispose their members of this type as a rule. */
export function breaksMemberHabit(program: Program, member: UnreleasedMember): boolean {
  const { disposed, lost } = tallyFor(program, member);
  return disposed >= MIN_MEMBERS && disposed >= MIN_SHARE * (disposed + lost);
}

/** Whether they leave them as a rule. */
export function isUsualMemberLoss(program: Program, member: UnreleasedMember): boolean {
  const { disposed, lost } = tallyFor(program, member);
  return lost >= MIN_MEMBERS && lost >= MIN_SHARE * (disposed + lost);
}

function tallyFor(program: Program, { field, created }: UnreleasedMember): Tally {
  const { compilation } = field.containingType;
  const type = symbolOf(created.type);
  return compilation && type && !disposesNothing(program, type)
    ? tallyOf(program, type, compilation)
    : { disposed: 0, lost: 0 };
}

const tallyOf = definePairQuery((program, type: TypeSymbol, project: Compilation): Tally => {
  const keepsOne = ({ selfType, members }: TypeSymbol): boolean =>
    isDisposable(selfType) && members.some((member) => member.kind === "field" && symbolOf(member.type) === type);
  const types = new Set(filesSpelling(program, project, type.name).flatMap((file) => project.typesIn(file)));
  const fates = [...types]
    .filter(keepsOne)
    .slice(0, MAX_OWNERS_READ)
    .flatMap((owner) => fatesIn(program, owner, type));
  const disposed = fates.filter((isDisposed) => isDisposed).length;
  return { disposed, lost: fates.length - disposed };
});

/** For each member in which the owner makes such an object, whether it is disposed. One that is handed on has no say. */
function fatesIn(program: Program, owner: TypeSymbol, type: TypeSymbol): boolean[] {
  const made = createdMembersOf(program, owner).filter((each) => isHeldDirectly(each) && symbolOf(each.type) === type);
  const fields = new Set(made.flatMap(({ fields: [field] }) => (field && !field.isStatic ? field : [])));
  return [...fields].flatMap((field) => {
    if (unreleasedMembersOf(program, owner).some((lost) => lost.field === field)) return false;
    const { methods, isHandedOn } = releasesOf(program, field);
    return methods.length > 0 && !isHandedOn ? true : [];
  });
}
