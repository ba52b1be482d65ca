import type * as ast from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import { walk } from "../../syntax/walk.ts";

/**
 * Whether a body uses a simple name that it does not declare. This decides which hidden fields a type has, which must
 * be known without binding every body. A body that cannot be read may use anything that it spells.
 */
export function usesName(file: SourceFile, ref: ast.BodyRef, name: string): boolean {
  if (!file.text.slice(ref.start, ref.end).includes(name)) return false;
  const body = file.body(ref);
  if ("skipped" in body) return true;
  let firstUse = Number.POSITIVE_INFINITY;
  let firstDeclaration = Number.POSITIVE_INFINITY;
  walk(body, (node) => {
    switch (node.kind) {
      case "name":
        if (node.name.text === name) firstUse = Math.min(firstUse, node.start);
        return true;
      case "invocation":
        return !(node.callee.kind === "name" && node.callee.name.text === "nameof");
      case "variable-declarator":
      case "variable-designation":
      case "parameter":
        if (node.name.text === name) firstDeclaration = Math.min(firstDeclaration, node.start);
        return true;
      default:
        return true;
    }
  });
  return firstUse < firstDeclaration;
}
