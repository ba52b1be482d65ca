import { ownershipFlagFixes } from "../../fixes/index.ts";
import {
  isAssignableOutside,
  ownershipFlagOf,
  unflaggedLoansOf,
} from "../../lifetime/ownership/members/member-sources.ts";
import { createdMembersOf, isHeldDirectly } from "../../lifetime/ownership/members/members.ts";
import { Weight } from "../../lifetime/ownership/vocabulary.ts";

import { defineRule } from "../rule.ts";
import { nameLocationOf } from "./wording.ts";

export const mixedOwnership = defineRule({
  code: "DL208",
  name: "mixed-ownership",
  severity: "info",
  peers: ["IDISP008"],
  summary: "A member holds sometimes a created and sometimes a passed-in disposable, with no ownership flag.",
  why: "Whatever `Dispose` does is wrong for one of the two: it leaks the object that the type made, or closes the one that its caller still needs.",
  bad: `sealed class Decoder : IDisposable
{
    private readonly Stream _input;

    public Decoder(string path) => _input = File.OpenRead(path);

    public Decoder(Stream input) => _input = input;

    public void Dispose() => _input.Dispose();
}`,
  good: `sealed class Decoder : IDisposable
{
    private readonly Stream _input;
    private readonly bool _ownsInput;

    public Decoder(string path)
    {
        _input = File.OpenRead(path);
        _ownsInput = true;
    }

    public Decoder(Stream input) => _input = input;

    public void Dispose()
    {
        if (_ownsInput) _input.Dispose();
    }
}`,
  fix: "Adds a flag that is set where the type creates the object, and tested where it disposes it.",
  *checkType(context) {
    const { program, type } = context;
    const created = createdMembersOf(program, type).filter(
      (member) => isHeldDirectly(member) && member.weight !== Weight.none,
    );
    for (const field of new Set(created.flatMap(({ fields }) => fields))) {
      const at = nameLocationOf(field);
      if (!at || field.containingType !== type) continue;
      const passedIn = unflaggedLoansOf(program, field);
      if ((passedIn.length === 0 && !isAssignableOutside(field)) || ownershipFlagOf(program, field)) continue;
      const creations = created.filter(({ fields }) => fields.includes(field)).map(({ creation }) => creation);
      yield {
        at,
        message: `'${field.name}' holds either an object that '${type.name}' made or one that it was given, and nothing records which.`,
        related: [
          ...creations.slice(0, 1).map((creation) => ({ at: creation, message: "Created here." })),
          ...passedIn.slice(0, 1).map(({ graph, assignment }) => ({
            at: { file: graph.body.file, span: assignment },
            message: "Passed in here.",
          })),
        ],
        fixes: () => ownershipFlagFixes(context, { member: field, creations }),
      };
    }
  },
});
