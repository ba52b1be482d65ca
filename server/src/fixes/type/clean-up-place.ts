// Where in an existing dispose method more managed clean-up belongs.

import { hasRole } from "../../lifetime/library/table.ts";
import { isCloseMethod, isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import type { BoundExpression } from "../../semantics/bound.ts";
import type { FieldSymbol, MethodSymbol, ParameterSymbol } from "../../semantics/symbols.ts";
import { type Expression, type Statement, withoutParentheses } from "../../syntax/ast.ts";
import type { BodySite } from "../site.ts";
import { boundAt, fieldOf } from "../structure/body-index.ts";
import { canComplete, containsKind } from "../structure/control.ts";
import { branchOf, type MethodBody, type StatementList } from "../structure/statement-list.ts";
import { expressionsReachedFrom, isBaseCall, isSuppressFinalize, usesFlag } from "./shape.ts";

export interface CleanUpPlace {
  readonly list: StatementList;
  readonly index: number;
  /** The parameter that the new code must still test. */
  readonly condition: ParameterSymbol | undefined;
}

function operandsOf(condition: Expression, operator: "&&" | "||"): Expression[] {
  const operands: Expression[] = [];
  let rest = withoutParentheses(condition);
  for (; rest.kind === "binary" && rest.operator === operator; rest = withoutParentheses(rest.left)) {
    operands.push(withoutParentheses(rest.right));
  }
  return [...operands, rest];
}

export function isParameter(site: BodySite, expression: Expression, parameter: ParameterSymbol | undefined): boolean {
  const bound = boundAt(site, withoutParentheses(expression));
  return bound?.kind === "variable" && bound.variable === parameter;
}

/** `if (disposing)`, alone or among other tests. */
export function requiresParameter(
  site: BodySite,
  statement: Statement,
  parameter: ParameterSymbol | undefined,
): boolean {
  return (
    statement.kind === "if" && operandsOf(statement.condition, "&&").some((test) => isParameter(site, test, parameter))
  );
}

/** `if (!disposing) return;`, alone or among other tests. */
export function leavesWithout(site: BodySite, statement: Statement, parameter: ParameterSymbol | undefined): boolean {
  return (
    statement.kind === "if" &&
    !canComplete(statement.whenTrue) &&
    operandsOf(statement.condition, "||").some(
      (test) => test.kind === "unary" && test.operator === "!" && isParameter(site, test.operand, parameter),
    )
  );
}

/** `if (_disposed) return;` */
export function isSecondCallGuard(site: BodySite, statement: Statement): boolean {
  return statement.kind === "if" && !canComplete(statement.whenTrue) && usesFlag(site, statement.condition);
}

/** The fields that the new code releases, and those that must still be usable when it runs. */
export interface CleanUpFields {
  readonly releases?: readonly FieldSymbol[];
  readonly needs?: readonly FieldSymbol[];
}

/**
 * As late as runs on every path, but before a field that it releases is reset, and, once nothing else uses those, before
 * a field that it needs is disposed.
 */
export function cleanUpPlaceIn(body: MethodBody, { releases = [], needs = [] }: CleanUpFields): CleanUpPlace {
  const { site } = body;
  let condition: ParameterSymbol | undefined = body.method.parameters[0];
  const reaches = (statement: Statement, fields: readonly FieldSymbol[], partOf = itself): boolean =>
    expressionsReachedFrom(site, statement).some((node) => fields.some((field) => field === fieldOf(partOf(node))));
  for (let list: StatementList = body; ; ) {
    const statements = list.slots.map(({ statement }) => statement);
    const isGate = (statement: Statement): boolean =>
      isSecondCallGuard(site, statement) || leavesWithout(site, statement, body.method.parameters[0]);
    // An early return that is about something else would skip what comes after it.
    const limit = statements.findIndex((statement) => containsKind(statement, "return") && !isGate(statement));
    const reachable = statements.slice(0, limit < 0 ? undefined : limit + 1);

    const entrance = reachable.findLastIndex(
      (statement) =>
        statement.kind === "if" &&
        canComplete(statement.whenTrue) &&
        operandsOf(statement.condition, "&&").every(
          (test) => isParameter(site, test, condition) || usesFlag(site, test),
        ),
    );
    const [slot, inner] = [list.slots[entrance], reachable[entrance]];
    const isTooLate = reachable.some((statement, index) => index < entrance && reaches(statement, needs, closedBy));
    if (slot && inner?.kind === "if" && !isTooLate) {
      if (requiresParameter(site, inner, condition)) condition = undefined;
      list = branchOf(site, slot.path, inner.whenTrue);
      continue;
    }

    const isClosing = (statement: Statement): boolean =>
      isSuppressFinalize(site, statement) ||
      isBaseCall(site, statement) ||
      statement.kind === "local-function" ||
      (statement.kind === "expression-statement" && usesFlag(site, statement));
    const open = statements.slice(0, limit < 0 ? undefined : limit);
    const gate = open.findLastIndex(isGate) + 1;
    const reset = open.findIndex((statement, index) => index >= gate && reaches(statement, releases, emptiedBy));
    const lastUse = open.findLastIndex((statement) => !isClosing(statement) && reaches(statement, releases));
    const needed = open.findIndex(
      (statement, index) => index === reset || (index >= gate && index > lastUse && reaches(statement, needs)),
    );
    let index = needed >= 0 ? needed : open.findLastIndex((statement) => !isClosing(statement)) + 1;
    // A flag that is set straight after its test belongs to that test.
    const following = open[index];
    if (index === gate && gate > 0 && following && usesFlag(site, following) && open.length > index + 1) index++;
    if (open.slice(0, index).some((statement) => leavesWithout(site, statement, condition))) condition = undefined;
    return { list, index, condition };
  }
}

function itself(node: BoundExpression): BoundExpression | undefined {
  return node;
}

function closedBy(node: BoundExpression): BoundExpression | undefined {
  return receiverOf(node, (method) => isDisposeMethod(method) || isCloseMethod(method));
}

/** The variable that an expression sets anew, or the collection that it takes elements from. */
function emptiedBy(node: BoundExpression): BoundExpression | undefined {
  if (node.kind === "assignment") return node.target;
  return receiverOf(node, (method) => hasRole(method, "clearsElements") || hasRole(method, "removesElement"));
}

/** What such a method is called on, also through `?.`. */
function receiverOf(node: BoundExpression, isWanted: (method: MethodSymbol) => boolean): BoundExpression | undefined {
  const call = node.kind === "conditionalAccess" ? node.access : node;
  return call.kind === "call" && isWanted(call.method) && "receiver" in node ? node.receiver : undefined;
}
