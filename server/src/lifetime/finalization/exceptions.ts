// Which `throw`s leave the method that they are written in.
import type { Graph, Instruction } from "../../flow/graph.ts";
import type { BoundCatch } from "../../semantics/bound.ts";
import type { Type } from "../../semantics/symbols.ts";
import { inheritsFrom, isNamed, symbolOf } from "../../semantics/types.ts";
import { walk } from "../../semantics/walk.ts";
import { encloses, type Span } from "../../syntax/span.ts";

/** The type of the exception that a written `throw` raises. A bare `throw;` only passes on another's. */
export function thrownTypeOf({ kind, node }: Instruction): Type | undefined {
  return kind === "throw" && node.kind === "throw" ? node.operand?.type : undefined;
}

/** Whether a `try` around the place catches the exception for good, or without one, every exception. */
export function isCaughtAt({ body }: Graph, place: Span, exception: Type | undefined): boolean {
  let isCaught = false;
  walk(body.block, (node) => {
    if (node.kind === "try" && encloses(node.block, place)) {
      const clause = node.catches.find((each) => catches(each, exception));
      isCaught ||= clause !== undefined && !rethrows(clause);
    }
    return node === body.block || encloses(node, place);
  });
  return isCaught;
}

function catches({ exceptionType }: BoundCatch, exception: Type | undefined): boolean {
  const caught = symbolOf(exceptionType);
  if (!caught || isNamed(exceptionType, "System.Exception")) return true;
  return exception !== undefined && (!symbolOf(exception) || inheritsFrom(exception, caught.fullName));
}

function rethrows({ block }: BoundCatch): boolean {
  return block.statements.some(
    (statement) =>
      statement.kind === "expression" && statement.expression.kind === "throw" && !statement.expression.operand,
  );
}
