import type { Fix } from "../../fixes/fix.ts";
import { disposeMembersFixes } from "../../fixes/index.ts";
import { hasTrait } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { isElement } from "../../lifetime/ownership/members/members.ts";
import { mayInheritDisposal, unreleasedMembersOf } from "../../lifetime/ownership/members/unreleased-members.ts";
import { matters } from "../../lifetime/ownership/severity/weight.ts";
import { isOwnerlessSingleton } from "../../lifetime/rooting/singletons.ts";
import { isStoppedTimer } from "../../lifetime/rooting/timers.ts";
import { defineRule } from "../rule.ts";
import { consequenceOf, severityOf } from "./verdict.ts";
import { placeOf, typeName } from "./wording.ts";

export const ownerNotDisposable = defineRule({
  code: "DL206",
  name: "owner-not-disposable",
  severity: "warning",
  peers: ["CA1001", "IDISP006", "S2931"],
  summary: "A type creates a disposable instance member, releases it nowhere, and is not disposable.",
  why: `Nobody who uses the type can release what the member holds.

The finding is info when the member is exposed, so that callers could dispose it, or only remembers what a method made
for its caller; when it is an element of a collection; when it is a client that is meant to be kept, an event that
threads wait on, a timer that the type stops, or a collection that it clears; when the object lasts until the process
ends, and no container would dispose it then; and when a framework ends the object's life without \`Dispose\`.`,
  bad: `sealed class Journal
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Append(byte value) => _file.WriteByte(value);
}`,
  good: `sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Append(byte value) => _file.WriteByte(value);

    public void Dispose() => _file.Dispose();
}`,
  fix: "Implements `IDisposable`: simply for a sealed type, with `Dispose(bool)` for an unsealed one, or `IAsyncDisposable` where a member needs that.",
  *checkType(context) {
    const { program, type } = context;
    if (isDisposable(type.selfType) || mayInheritDisposal(type)) return;
    const members = unreleasedMembersOf(program, type);
    // One fix serves all the findings of a type, which can be hundreds.
    let shared: readonly Fix[] | undefined;
    const sharedFixes = (): readonly Fix[] => {
      const fields = members.filter((member) => !member.isMixed).map((member) => member.field);
      shared ??= disposeMembersFixes(context, { members: fields });
      return shared;
    };
    for (const member of members) {
      const { field, created, isExposed, isMixed, isReleasedElsewhere } = member;
      const at = placeOf(member, type);
      if (!at) continue;
      const isArguable =
        isExposed ||
        isMixed ||
        isReleasedElsewhere ||
        isElement(created) ||
        created.isForCaller ||
        [created.type, field.type].some((each) => hasTrait(each, "connectionPool")) ||
        hasTrait(created.type, "awaitedByThreads") ||
        hasTrait(type, "frameworkManaged") ||
        isStoppedTimer(program, field) ||
        isOwnerlessSingleton(program, type);
      yield {
        at,
        message: `'${type.name}' owns '${field.name}' but is not disposable: ${consequenceOf(program, created.type, created.weight)}.`,
        related: [
          { at: created.creation, message: `The ${typeName(created.type)} is created here, and nothing disposes it.` },
        ],
        severity: severityOf(!isArguable && matters(created.weight, type)),
        subjects: [field],
        fixes: () => (isMixed ? [] : sharedFixes()),
      };
    }
  },
});
