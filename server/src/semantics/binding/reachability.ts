import type * as ast from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";

/**
 * Whether control may reach the end of a block without a `return`. A lambda that always throws or loops for ever
 * converts to a delegate with any return type.
 */
export function canComplete(statement: ast.Statement): boolean {
  let rest: ast.Statement | undefined = statement;
  for (; rest?.kind === "if"; rest = rest.whenFalse) if (canComplete(rest.whenTrue)) return true;
  switch (rest?.kind) {
    case "throw":
      return false;
    case "block":
      return rest.statements.every(canComplete);
    case "while":
    case "do":
    case "for":
      return (
        (rest.condition && !(rest.condition.kind === "literal" && rest.condition.value === true)) || breaks(rest.body)
      );
    case "try":
      return canComplete(rest.block) || rest.catches.some((handler) => canComplete(handler.block));
    case "using":
    case "lock":
      return canComplete(rest.body);
    default:
      return true;
  }
}

const BREAK_TARGETS = new Set(["while", "do", "for", "foreach", "switch", "lambda", "local-function"]);

function breaks(body: ast.Statement): boolean {
  let found = false;
  walk(body, (node) => {
    found ||= node.kind === "break" || node.kind === "goto";
    return !BREAK_TARGETS.has(node.kind);
  });
  return found;
}
