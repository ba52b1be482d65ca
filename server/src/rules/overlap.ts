// One defect gets one finding. Two reports are about the same defect when they share a subject.
import type { Rule } from "./rule.ts";

/** Each rule, with the rules that say the same thing less well. */
const WINS_OVER: ReadonlyMap<string, readonly string[]> = new Map([
  ["DL104", ["DL201", "DL202"]],
  ["DL105", ["DL101", "DL102"]],
  ["DL106", ["DL101"]],
  ["DL204", ["DL503"]],
  ["DL212", ["DL205"]],
  ["DL303", ["DL205"]],
  ["DL401", ["DL102"]],
  ["DL405", ["DL402"]],
  ["DL502", ["DL206"]],
]);

interface Claim {
  readonly rule: Rule;
  readonly subjects?: readonly object[] | undefined;
}

export function winsOverAny(winner: Rule, others: readonly Rule[]): boolean {
  return WINS_OVER.has(winner.code) && others.some((other) => winsOver(winner, other));
}

function winsOver(winner: Rule, loser: Rule): boolean {
  return WINS_OVER.get(winner.code)?.includes(loser.code) ?? false;
}

export function withoutOverlaps<Entry extends Claim>(entries: readonly Entry[]): Entry[] {
  const winnersBySubject = new Map<object, Set<Rule>>();
  for (const { rule, subjects = [] } of entries) {
    if (!WINS_OVER.has(rule.code)) continue;
    for (const subject of subjects) {
      winnersBySubject.set(subject, (winnersBySubject.get(subject) ?? new Set<Rule>()).add(rule));
    }
  }
  return entries.filter(
    ({ rule, subjects = [] }) =>
      !subjects.some((subject) => [...(winnersBySubject.get(subject) ?? [])].some((winner) => winsOver(winner, rule))),
  );
}
