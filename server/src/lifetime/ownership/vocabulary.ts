// The terms in which summaries of source, the library table, attributes and settings all say who has an object.
import type { FieldSymbol } from "../../semantics/symbols.ts";

/** One step from a holder toward the object: a field, a tuple's item from 0, any element, or a task's result. */
export type Step = FieldSymbol | number | "element" | "awaited";
export type Path = readonly Step[];

/** How what is found at the end of a path relates to the object. */
export type Tie =
  /** It is the object. */
  | "is"
  /** Disposing it disposes the object. */
  | "wraps"
  /** It would have wrapped the object, but a flag such as `leaveOpen` left the duty with the caller. */
  | "declines"
  /** It is a view, a query, a lazy sequence or another object that works only until the object is disposed. */
  | "needs"
  /** It is a delegate that uses the object. */
  | "captures"
  /** It is a task that uses the object until it completes. */
  | "runsOn";

/** How a holder leads to an object. */
export interface Link {
  readonly path: Path;
  readonly tie: Tie;
  /** An uncertain link can excuse a leak, but proves no misuse. */
  readonly isCertain: boolean;
}

/** A call's receiver, its result, or the ordinal of a parameter. The object that a `new` makes is the result. */
export type Slot = "receiver" | "result" | number;

export type Fate =
  /** The caller has it still, as well as the `holders`. */
  | "borrowed"
  | "disposed"
  /** On some paths, or by a method that only stands for disposal, such as `Close`. */
  | "maybeDisposed"
  /** Something that the caller cannot see keeps it, and now has the duty. */
  | "handedOn"
  | "unknown";

export interface SlotLink {
  readonly slot: Slot;
  readonly link: Link;
}

/** What a call does with one object that it is given. */
export interface Effect {
  readonly fate: Fate;
  /** What has come to hold it. */
  readonly holders: readonly SlotLink[];
  /** The path along which it was given, or the `ref` argument that had it, may no longer lead to it. */
  readonly isTakenOut?: boolean;
  readonly flushes?: boolean;
  /** The callee leaves a callback, a thread or a task behind that goes on using it. */
  readonly isUsedLater?: boolean;
  /** The `bool` fields that a constructor is known to have set. */
  readonly fieldFlags?: ReadonlyMap<FieldSymbol, boolean>;
}

/** The `bool` arguments, by ordinal, and the `bool` fields of the receiver, whose values are known. */
export type Flags = ReadonlyMap<number | FieldSymbol, boolean>;

/**
 * How much is lost when an object is not disposed. A `light` loss is a remark. A `moderate` one adds up in a program
 * that runs for long, and a `heavy` one, such as an open file, can break even a test.
 */
export const Weight = { none: 0, light: 1, moderate: 2, heavy: 3 } as const;
export type Weight = (typeof Weight)[keyof typeof Weight];

export const NO_PATH: Path = [];
export const ELEMENTS: Path = ["element"];
export const NO_FLAGS: Flags = new Map();
export const BORROWED: Effect = { fate: "borrowed", holders: [] };
export const DISPOSED: Effect = { fate: "disposed", holders: [] };
export const MAYBE_DISPOSED: Effect = { fate: "maybeDisposed", holders: [] };
export const HANDED_ON: Effect = { fate: "handedOn", holders: [] };
export const UNKNOWN_EFFECT: Effect = { fate: "unknown", holders: [] };

export function linkTo(path: Path, tie: Tie = "is", isCertain = true): Link {
  return { path, tie, isCertain };
}

export function heldBy(slot: Slot, link: Link): Effect {
  return { fate: "borrowed", holders: [{ slot, link }] };
}

export function behind(step: Step, link: Link): Link {
  return linkTo([step, ...link.path], link.tie, link.isCertain);
}

export function uncertain(link: Link): Link {
  return link.isCertain ? linkTo(link.path, link.tie, false) : link;
}

/** Whether whoever has the holder can dispose the object, and so has the duty to. */
export function carriesDuty({ tie }: Link): boolean {
  return tie === "is" || tie === "wraps";
}

/** Whether the holder is the object or its wrapper, and not a container of it. */
export function isDirect(link: Link): boolean {
  return link.path.length === 0 && carriesDuty(link);
}

/** The link to an object from what holds its holder. `inner` is the link from that holder. */
export function through(outer: Link, inner: Link): Link {
  const isCertain = outer.isCertain && inner.isCertain;
  if (outer.tie === "is") return { path: [...outer.path, ...inner.path], tie: inner.tie, isCertain };
  const tie = outer.tie === "wraps" && !carriesDuty(inner) ? inner.tie : outer.tie;
  return { path: outer.path, tie, isCertain: isCertain && inner.path.length === 0 };
}

export function isField(step: Step | undefined): step is FieldSymbol {
  return typeof step === "object";
}

export function samePath(left: Path, right: Path): boolean {
  return left.length === right.length && startsWith(left, right);
}

export function startsWith(path: Path, prefix: Path): boolean {
  for (let index = 0; index < prefix.length; index++) if (prefix[index] !== path[index]) return false;
  return true;
}

export function endsWith(path: Path, suffix: Path): boolean {
  return path.length >= suffix.length && startsWith(path.slice(path.length - suffix.length), suffix);
}

export function sameLink(left: Link, right: Link): boolean {
  return left.tie === right.tie && left.isCertain === right.isCertain && samePath(left.path, right.path);
}

export function sameEffect(left: Effect, right: Effect): boolean {
  return (
    left.fate === right.fate &&
    !left.isTakenOut === !right.isTakenOut &&
    !left.flushes === !right.flushes &&
    !left.isUsedLater === !right.isUsedLater &&
    left.holders.length === right.holders.length &&
    left.holders.every(({ slot, link }) =>
      right.holders.some((other) => other.slot === slot && sameLink(other.link, link)),
    )
  );
}

export function mayDispose({ fate }: Pick<Effect, "fate">): boolean {
  return fate === "disposed" || fate === "maybeDisposed";
}

/** The effect of a call that may do any one of these. It errs toward what silences rules. */
export function anyOf(effects: readonly Effect[]): Effect {
  const [first] = effects;
  if (!first || effects.length === 1) return first ?? BORROWED;
  const isSame = (left: SlotLink, right: SlotLink): boolean =>
    left.slot === right.slot && left.link.tie === right.link.tie && samePath(left.link.path, right.link.path);
  const holders: SlotLink[] = [];
  for (const holder of effects.flatMap((effect) => effect.holders)) {
    if (holders.some((known) => isSame(known, holder))) continue;
    const isAlways = effects.every((effect) =>
      effect.holders.some((other) => other.link.isCertain && isSame(other, holder)),
    );
    holders.push(isAlways ? holder : { slot: holder.slot, link: uncertain(holder.link) });
  }
  const agreed = ([field, value]: [FieldSymbol, boolean]): boolean =>
    effects.every((effect) => effect.fieldFlags?.get(field) === value);
  return {
    fate: commonFate(effects.map((effect) => effect.fate)),
    holders,
    isTakenOut: effects.some((effect) => effect.isTakenOut),
    flushes: effects.some((effect) => effect.flushes),
    isUsedLater: effects.some((effect) => effect.isUsedLater),
    fieldFlags: first.fieldFlags && new Map([...first.fieldFlags].filter(agreed)),
  };
}

function commonFate(fates: readonly Fate[]): Fate {
  if (fates.every((fate) => fate === "disposed")) return "disposed";
  if (fates.includes("disposed") || fates.includes("maybeDisposed")) return "maybeDisposed";
  if (fates.includes("handedOn")) return "handedOn";
  return fates.includes("unknown") ? "unknown" : "borrowed";
}
