// What a reader must know so as not to mistake silence for a clean result.

import { append } from "../../syntax/collections.ts";
import type { UnresolvedReference } from "../../workspace/workspace.ts";
import type { CheckReport } from "../report.ts";
import { counted, grouped } from "../terminal.ts";

/** Enough to recognize what is missing. More would push the findings off the screen. */
const MAX_NAMES = 6;

/** Whole sentences, one line each. */
export function caveatsOf({ totals, unresolved, baseline }: CheckReport, listsAll: boolean): string[] {
  const { files, calls, unresolvedCalls, skippedMembers, internalErrors } = totals;
  const caveats: string[] = [];
  if (files === 0) caveats.push("No C# file was found that is not generated, ignored or excluded.");
  if (baseline?.matched) caveats.push(`The baseline hides ${counted(baseline.matched, "finding")}.`);
  if (baseline?.stale) {
    const entries = counted(baseline.stale, "baseline entry no longer matches", "baseline entries no longer match");
    caveats.push(`${entries}. Use --write-baseline to drop what is stale.`);
  }
  if (skippedMembers > 0) caveats.push(`${counted(skippedMembers, "member was", "members were")} skipped.`);
  if (internalErrors > 0) {
    caveats.push(`disposal-ls crashed ${counted(internalErrors, "time")} and went on. --verbose shows where.`);
  }
  if (unresolvedCalls > 0) {
    const share = `${grouped(unresolvedCalls)} of ${counted(calls, "call")}`;
    caveats.push(`${share} could not be resolved. Nothing is reported about objects that pass through such a call.`);
  }
  const causes = new Map<string, UnresolvedReference[]>();
  for (const reference of unresolved) append(causes, `${reference.kind}\n${reference.advice}`, reference);
  return [...caveats, ...[...causes.values()].flatMap((references) => describe(references, listsAll))];
}

function describe(references: readonly UnresolvedReference[], listsAll: boolean): string[] {
  const [first] = references;
  if (!first) return [];
  const names = references.slice(0, listsAll ? undefined : MAX_NAMES).map(({ name }) => name);
  const rest = references.length - names.length;
  const list = names.join(", ") + (rest > 0 ? ` and ${grouped(rest)} more (see --verbose)` : "");
  const subject = counted(references.length, first.kind, first.kind === "assembly" ? "assemblies" : undefined);
  return [`${subject} not found: ${list}. ${first.advice}`];
}
