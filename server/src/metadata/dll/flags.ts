/** The bits of the flags columns (ECMA-335 II.23.1). */
import type { Accessibility } from "../declarations.ts";

export const TypeFlags = { interface: 0x20, abstract: 0x80, sealed: 0x100, specialName: 0x400 } as const;

export const MethodFlags = {
  static: 0x10,
  final: 0x20,
  virtual: 0x40,
  newSlot: 0x100,
  abstract: 0x400,
  specialName: 0x800,
  platformInvoke: 0x2000,
} as const;

export const FieldFlags = { static: 0x10, initOnly: 0x20, literal: 0x40, specialName: 0x200 } as const;

export const ParameterFlags = { in: 0x01, out: 0x02, optional: 0x10, hasDefault: 0x1000 } as const;

export const AccessorFlags = { setter: 0x01, getter: 0x02, adder: 0x08 } as const;

const ACCESS_MASK = 0x07;
const PRIVATE = undefined;
const TOP_LEVEL_VISIBILITIES = 2;

const TYPE_ACCESS = [
  "internal",
  "public",
  "public",
  PRIVATE,
  "protected",
  "internal",
  "privateProtected",
  "protectedInternal",
] as const;

const MEMBER_ACCESS = [
  PRIVATE,
  PRIVATE,
  "privateProtected",
  "internal",
  "protected",
  "protectedInternal",
  "public",
] as const;

/** Undefined for a private type. */
export function typeAccessibility(flags: number): Accessibility | undefined {
  return TYPE_ACCESS[flags & ACCESS_MASK];
}

export function isTopLevel(typeFlags: number): boolean {
  return (typeFlags & ACCESS_MASK) < TOP_LEVEL_VISIBILITIES;
}

/** Undefined for a private method or field. */
export function memberAccessibility(flags: number): Accessibility | undefined {
  return MEMBER_ACCESS[flags & ACCESS_MASK];
}

/** Whether a method reuses the slot of a base class's method. */
export function reusesSlot(methodFlags: number): boolean {
  return (methodFlags & (MethodFlags.virtual | MethodFlags.newSlot | MethodFlags.static)) === MethodFlags.virtual;
}
