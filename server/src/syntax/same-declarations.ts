// Tells whether two versions of a file declare the same things, and where those have moved.
import type { BodyRef, CompilationUnit } from "./ast.ts";
import type { Span } from "./span.ts";

/** Where the declarations of one version of a file are in another. */
export interface Shift {
  span(old: Span): Span;
  /** A function's body may have changed between a block and an expression. */
  body<Ref extends BodyRef>(old: Ref): Ref;
}

/** The fields of declarations that hold an offset. */
const OFFSETS: ReadonlySet<string> = new Set(["start", "end", "headerStart", "signatureEnd"]);

type Fields = Readonly<Record<string, unknown>>;

/** There is none if the two differ in anything but bodies, comments and layout. */
export function shiftBetween(before: CompilationUnit, after: CompilationUnit): Shift | undefined {
  const starts = new Map<number, number>();
  const ends = new Map<number, number>();
  const bodies = new Map<BodyRef, BodyRef>();
  const pending: [object, object][] = [[before, after]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [old, now] = pair as [Fields, Fields];
    // A unit and a file-scoped namespace reach to the edges of the file, which do not move with the tokens there.
    if (isSpan(old) && isSpan(now) && old.kind !== "compilation-unit" && old.kind !== "namespace") {
      if (!pairUp(starts, old.start, now.start) || !pairUp(ends, old.end, now.end)) return undefined;
    }
    if (isBodyRef(old) && isBodyRef(now)) {
      bodies.set(old, now);
      continue;
    }
    const keys = Object.keys(old);
    if (keys.length !== Object.keys(now).length) return undefined;
    for (const key of keys) {
      const [left, right] = [old[key], now[key]];
      if (left === right || OFFSETS.has(key)) continue;
      if (!left || !right || typeof left !== "object" || typeof right !== "object") return undefined;
      pending.push([left, right]);
    }
  }
  return {
    span(old) {
      const start = starts.get(old.start) ?? old.start;
      return { start, end: old.end === old.start ? start : (ends.get(old.end) ?? old.end) };
    },
    body: <Ref extends BodyRef>(old: Ref) => (bodies.get(old) ?? old) as Ref,
  };
}

/** Fails if the offset has already gone elsewhere, as it can around the tokens that recovery makes up. */
function pairUp(offsets: Map<number, number>, old: number, now: number): boolean {
  const known = offsets.get(old) ?? now;
  offsets.set(old, now);
  return known === now;
}

function isSpan(node: Fields): node is Fields & Span {
  return typeof node.start === "number";
}

function isBodyRef(node: Fields): node is Fields & BodyRef {
  return node.bodyKind !== undefined;
}
