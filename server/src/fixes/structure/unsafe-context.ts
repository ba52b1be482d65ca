// Code with pointers compiles only in an unsafe context, and `await` only outside one.
import { hasModifier } from "../../syntax/ast/queries.ts";
import type { Path } from "./path.ts";

/** Whether a block, a member or a type around the end of the path is `unsafe`. */
export function isUnsafeContext(path: Path): boolean {
  return path.some((node) => node.kind === "unsafe" || ("modifiers" in node && hasModifier(node, "unsafe")));
}
