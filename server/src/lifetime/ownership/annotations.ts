// Ownership attributes, which are matched by simple name whatever package declares them.
import type { Attribute } from "../../semantics/symbols.ts";

interface Annotated {
  readonly attributes: readonly Attribute[];
}

/** On a parameter: the callee takes the duty. On a method: it disposes its receiver. On a member: it is seen to. */
export function takesOwnership({ attributes }: Annotated): boolean {
  return attributes.some(({ name }) => name === "TakesOwnership" || name === "HandlesResourceDisposal");
}

/** Whether the caller owns a result or an `out` value, where an attribute says. */
export function givesOwnership({ attributes }: Annotated): boolean | undefined {
  for (const { name, arguments: given } of attributes) {
    if (name === "GivesOwnership") return true;
    if (name === "KeepsOwnership") return false;
    if (name === "MustDisposeResource") return given[0]?.value !== false;
  }
  return undefined;
}
