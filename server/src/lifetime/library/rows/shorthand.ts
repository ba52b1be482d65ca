// Short names for the rows that recur. A list of names is one string, separated by spaces.
import type { Content, EffectRow, MemberRow, Role, Slot, Trait, TypeRow } from "../row.ts";

type Members = NonNullable<TypeRow["members"]>;

export const FRESH: MemberRow = { result: "fresh" };
export const FRESH_LIGHTWEIGHT: MemberRow = { result: "fresh", resultIs: "lightweight" };
export const FRESH_HARMLESS: MemberRow = { result: "fresh", resultIs: "harmless" };
export const FRESH_OUT: MemberRow = { out: "fresh" };
export const SHARED: MemberRow = { result: "shared" };
/** For a result that the caller may dispose but need not, or that belongs to something that we do not follow. */
export const UNOWNED: MemberRow = { result: "unknown" };
export const FLUENT: MemberRow = aliasOf("receiver");
export const DISPOSES_RECEIVER: MemberRow = { receiver: "disposed" };
export const BORROWS: MemberRow = takes("*", "borrowed");
export const TAKES_OVER: MemberRow = takes("*", "handedOver");
export const MAY_KEEP: MemberRow = takes("*", "unknown");
export const MAY_REFUSE: MemberRow = role("mayRefuse");
export const WORKS_AFTER_DISPOSE: MemberRow = role("worksAfterDispose");
export const TELLS_IF_DISPOSED: MemberRow = role("worksAfterDispose", "tellsIfDisposed");

/** The stream or socket of a connection. Disposing either closes both, so the result needs no disposal of its own. */
export const STREAM_OF_RECEIVER: MemberRow = { ...FRESH_HARMLESS, receiver: { wrappedBy: "result" } };

export function role(...roles: Role[]): MemberRow {
  return { roles };
}

export function takes(parameters: string, effect: EffectRow): MemberRow {
  return { parameters: Object.fromEntries(words(parameters).map((name) => [name, effect])) };
}

/** The result disposes these parameters, unless the named flag is set. */
export function wraps(parameters: string, unless?: string): MemberRow {
  return takes(parameters, unless === undefined ? { wrappedBy: "result" } : { wrappedBy: "result", unless });
}

/** The result disposes these parameters only when the named flag is passed, and is true. */
export function wrapsOnlyWhen(parameters: string, when: string): MemberRow[] {
  return [{ having: [when], ...takes(parameters, { wrappedBy: "result", when }) }, needs(parameters)];
}

/** The result goes on using these parameters, and does not dispose them. */
export function needs(parameters: string): MemberRow {
  return takes(parameters, { neededBy: "result" });
}

export function aliasOf(slot: Slot): MemberRow {
  return { result: { aliasOf: slot } };
}

export function viewOf(slot: Slot): MemberRow {
  return { result: { viewOf: slot } };
}

/** The same row for several members. */
export function each(names: string, row: MemberRow | readonly MemberRow[]): Members {
  return Object.fromEntries(words(names).map((name) => [name, row]));
}

/** The same members for several types of a namespace. */
export function types(namespace: string, names: string, members: Members): TypeRow[] {
  return words(names).map((name) => ({ type: `${namespace}.${name}`, members }));
}

/** The same trait for several types of a namespace. */
export function withTrait(trait: Trait, namespace: string, names: string): TypeRow[] {
  return words(names).map((name) => ({ type: `${namespace}.${name}`, traits: [trait] }));
}

/** The same content for several types of a namespace. */
export function holding(holds: Content, namespace: string, names: string): TypeRow[] {
  return words(names).map((name) => ({ type: `${namespace}.${name}`, holds }));
}

/** Marks rows as being about a package, which the bundled frameworks cannot vouch for. */
export function fromPackage(name: string, rows: readonly TypeRow[]): TypeRow[] {
  return rows.map((row) => ({ ...row, package: name }));
}

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}
