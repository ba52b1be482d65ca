// The terms in which to say who owns what a call gives.
import { type Path, samePath, Weight } from "../vocabulary.ts";

/** A fresh object in a result: the result itself, or what a task or a tuple has at `path`. */
export interface Product {
  readonly path: Path;
  readonly weight: Weight;
}

export interface Provenance {
  /** A method that only ever gives `null` is `fresh`, with no products. `mixed` is fresh on some paths only. */
  readonly kind: "fresh" | "shared" | "mixed" | "unknown";
  readonly products: readonly Product[];
  /** For one that is `shared` or `mixed`: every call still makes a new object, which something else also keeps. */
  readonly isAlwaysNew?: boolean;
  /** For one that is `unknown`: some path gives an object that is kept, as a cache does. */
  readonly isEverShared?: boolean;
  /** For one that is `shared`: it only stands in for no object, and anyone may dispose it. */
  readonly isNullObject?: boolean;
  /** For one that is `unknown`: it was taken out of a collection, which holds it no longer. */
  readonly isTaken?: boolean;
}

/** The result, or the ordinal of an `out` parameter. */
export type Output = "result" | number;

export const NOTHING: Provenance = { kind: "fresh", products: [] };
export const SHARED: Provenance = { kind: "shared", products: [] };
export const REGISTERED: Provenance = { ...SHARED, isAlwaysNew: true };
export const NULL_OBJECT: Provenance = { ...SHARED, isNullObject: true };
export const UNKNOWN: Provenance = { kind: "unknown", products: [] };
export const TAKEN: Provenance = { ...UNKNOWN, isTaken: true };

/** The provenance of a value that may be any one of these. */
export function combine(each: readonly Provenance[]): Provenance {
  const others = each.filter(({ isNullObject }) => !isNullObject);
  // A pool gives a spare object or else a new one, and its caller has the same duty for both.
  const made = combineReal(others.filter(({ isTaken }) => !isTaken));
  const combined = made.products.length > 0 ? made : combineReal(others);
  const isEmpty = combined.kind === "fresh" && combined.products.length === 0;
  return isEmpty && others.length < each.length ? NULL_OBJECT : combined;
}

function combineReal(all: readonly Provenance[]): Provenance {
  const products: Product[] = [];
  for (const product of all.flatMap((each) => each.products)) {
    const index = products.findIndex((other) => samePath(other.path, product.path));
    if (index < 0) products.push(product);
    else if (product.weight > (products[index]?.weight ?? Weight.none)) products[index] = product;
  }
  const has = (kind: Provenance["kind"]): boolean => all.some((each) => each.kind === kind);
  const isAlwaysNew = all.every((each) => each.kind === "fresh" || each.isAlwaysNew);
  if (has("mixed") || (has("shared") && products.length > 0)) return { kind: "mixed", products: [], isAlwaysNew };
  if (has("unknown")) return { ...UNKNOWN, isEverShared: has("shared") || all.some((each) => each.isEverShared) };
  return has("shared") ? { kind: "shared", products: [], isAlwaysNew } : { kind: "fresh", products };
}

export function awaited(product: Product): Product {
  return { ...product, path: ["awaited", ...product.path] };
}
