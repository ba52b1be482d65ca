import { disposeMembersFixes } from "../../fixes/index.ts";
import { familyOf } from "../../lifetime/collection/dispatch.ts";
import { isTestCode } from "../../lifetime/library/attributes.ts";
import { gatheredContentOf, hasTrait } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { disposalGapsOf } from "../../lifetime/ownership/members/disposal-gaps.ts";
import { mayBeFilledByOthers } from "../../lifetime/ownership/members/foreign-values.ts";
import { isConstruction } from "../../lifetime/ownership/members/member-uses.ts";
import { isElement, isHeldDirectly } from "../../lifetime/ownership/members/members.ts";
import { skippedReleasesOf } from "../../lifetime/ownership/members/skipped-releases.ts";
import {
  isCancelledByDisposal,
  isForgottenSubscription,
  isStandIn,
  type UnreleasedMember,
  unreleasedMembersOf,
} from "../../lifetime/ownership/members/unreleased-members.ts";
import { breaksMemberHabit, isUsualMemberLoss } from "../../lifetime/ownership/severity/member-habits.ts";
import { isReusedAfterDisposal } from "../../lifetime/ownership/survival.ts";
import { Weight } from "../../lifetime/ownership/vocabulary.ts";
import type { Program } from "../../lifetime/program.ts";
import type { Location, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { defineRule } from "../rule.ts";
import { CONSEQUENCES, consequenceOf, severityOf, type Verdict } from "./verdict.ts";
import { nameLocationOf, placeOf, typeName } from "./wording.ts";

export const memberNotDisposed = defineRule({
  code: "DL205",
  name: "member-not-disposed",
  severity: "warning",
  peers: ["CA2213", "IDISP002"],
  summary: "A disposable type creates a disposable member and does not dispose it.",
  why: `Callers dispose the owner and believe that they are done, while the member keeps what it holds. A type that
has both \`Dispose\` and \`DisposeAsync\` must release it in each, also where it was passed in. A release that no
disposal reaches, as under \`if (!disposing)\`, does not count; one that waits for a flag such as \`_isStarted\` is info.

Otherwise a member that is passed in, handed to a wrapper or a container, or made and released by a pair such as
\`Start\` and \`Stop\` is not reported. An image or a font that the type shows in one of its controls is still its own.

The finding is info when another method releases the member, when it also holds borrowed objects, when subclasses in
other projects may dispose it, or when \`Dispose\` gives the object to a pool.

So it is for a member that holds little, unless it is the token of a subscription, a \`Meter\` or the like, or the project
disposes such members as a rule. An enumerator, a \`ReaderWriterLockSlim\` or a token source that \`Dispose\` does not even
cancel is a warning, except in tests and where the project leaves them as a rule.`,
  bad: `sealed class Journal : IDisposable
{
    private readonly FileStream _data = File.Create("data.bin");
    private readonly FileStream _index = File.Create("index.bin");

    public void Dispose() => _data.Dispose();
}`,
  good: `sealed class Journal : IDisposable
{
    private readonly FileStream _data = File.Create("data.bin");
    private readonly FileStream _index = File.Create("index.bin");

    public void Dispose()
    {
        _data.Dispose();
        _index.Dispose();
    }
}`,
  fix: "Disposes the member in `Dispose`, under `if (disposing)` where the type has that, or in a new override.",
  *checkType(context) {
    const { program, type } = context;
    if (!isDisposable(type.selfType)) return;
    for (const member of unreleasedMembersOf(program, type)) {
      const { field, created, isMixed } = member;
      const at = placeOf(member, type);
      // A collection of disposables is for DL212.
      if (!at || isElement(created)) continue;
      const { severity, consequence } = verdictOnMember(program, member, mayBeOthersToRelease(program, type, member));
      const lost = isHeldDirectly(created) ? `'${field.name}'` : `the ${typeName(created.type)} in '${field.name}'`;
      yield {
        at,
        message: `Disposing '${type.name}' does not dispose ${lost}: ${consequence}.`,
        related: [
          {
            at: created.creation,
            message: `'${type.name}' creates the ${typeName(created.type)} here, so it owns it.`,
          },
        ],
        severity,
        subjects: [field],
        fixes: () => (isMixed ? [] : disposeMembersFixes(context, { members: [field] })),
      };
    }
    for (const { field, created, method, flag } of skippedReleasesOf(program, type)) {
      const at = nameLocationOf(field);
      if (!at) continue;
      const defect = flag
        ? `disposes '${field.name}' only once '${flag.name}' is set, although every instance has one`
        : `never reaches the release of '${field.name}'`;
      yield {
        at,
        message: `Disposing '${type.name}' ${defect}: ${consequenceOf(program, created.type, created.weight)}.`,
        related: noteOn(method, "A condition on the way to the release keeps it from running."),
        severity: severityOf(!flag && created.weight > Weight.light),
        subjects: [field, type],
      };
    }
    for (const { field, type: held, weight, releasedBy, missedBy } of disposalGapsOf(program, type)) {
      const at = nameLocationOf(field);
      if (!at) continue;
      yield {
        at,
        message: `'${releasedBy.name}' disposes '${field.name}', but '${missedBy.name}' does not: ${consequenceOf(program, held, weight)}.`,
        related: noteOn(missedBy, `A caller that uses this does not call '${releasedBy.name}' too.`),
        severity: severityOf(weight > Weight.light),
        subjects: [field],
        fixes: () => disposeMembersFixes(context, { members: [field] }),
      };
    }
  },
});

function noteOn(method: MethodSymbol, message: string): { at: Location; message: string }[] {
  const at = nameLocationOf(method);
  return at ? [{ at, message }] : [];
}

function mayBeOthersToRelease(program: Program, type: TypeSymbol, member: UnreleasedMember): boolean {
  const { field, created, isExposed, isMixed, isReleasedElsewhere } = member;
  // What a method leaves in a public member, as a dialog does with its result, is for whoever reads it.
  const isOutput = isExposed && field.accessibility === "public" && !isConstruction(created.method);
  // The subclasses that are to finish the type are all in other projects.
  const isForSubclass = isExposed && type.isAbstract && familyOf(type).every(({ isAbstract }) => isAbstract);
  return (
    isMixed ||
    isOutput ||
    isForSubclass ||
    isReleasedElsewhere ||
    created.isForCaller ||
    (!isDisposable(field.type) && isHeldDirectly(created) && mayBeFilledByOthers(program, field)) ||
    isStandIn(program, member) ||
    isReusedAfterDisposal(program, type)
  );
}

function verdictOnMember(program: Program, member: UnreleasedMember, isArguable: boolean): Verdict {
  const { field, created } = member;
  const severity = severityOf(!isArguable);
  if (isForgottenSubscription(program, member))
    return { severity, consequence: "the subscription outlives its owner, and keeps calling back" };
  const weight = hasTrait(created.type, "madeToLast") ? Weight.moderate : created.weight;
  const consequence = consequenceOf(program, created.type, weight);
  if (weight > Weight.light || isArguable) return { severity, consequence };
  const gathered = isTestCode(field.containingType) ? undefined : gatheredContentOf(created.type);
  if (gathered && !isCancelledByDisposal(program, member) && !isUsualMemberLoss(program, member))
    return { severity, consequence: CONSEQUENCES[gathered] };
  return breaksMemberHabit(program, member)
    ? { severity, consequence: "it holds little, but the project disposes such members elsewhere" }
    : { severity: "info", consequence };
}
