// A lambda that becomes an expression tree is data for a query provider or a mock. Its `new` makes no object.
import type { Graph } from "../../flow/graph.ts";
import type { BoundFunction } from "../../semantics/bound.ts";
import { EXPRESSION_TREE, isNamed } from "../../semantics/types.ts";
import { isTestCode } from "../library/attributes.ts";
import type { Program } from "../program.ts";

export function isInExpressionTree(program: Program, { body }: Graph): boolean {
  return program
    .functionsAround(body.method)
    .some((lambda) => (lambda.convertedTo && isNamed(lambda.convertedTo, EXPRESSION_TREE)) || mayBeForMock(lambda));
}

/** Where a test gives `mock => …` to a package that was not found, that is mostly a mocking library. */
function mayBeForMock({ convertedTo, method, block }: BoundFunction): boolean {
  const [first] = block.statements;
  const couldBeTree = first?.start === block.start && !method.isAsync && method.parameters.length > 0;
  return convertedTo?.kind === "unknown" && couldBeTree && isTestCode(method.containingType);
}
