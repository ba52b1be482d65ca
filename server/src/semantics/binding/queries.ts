// Query expressions, as the calls and lambdas that they stand for.
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundExpression } from "../bound.ts";
import { plainParameter } from "../members.ts";
import { resolveType } from "../names/type-resolution.ts";
import { byValue, type Operand } from "../resolution/operands.ts";
import type { ParameterSymbol } from "../symbols.ts";
import { UNKNOWN } from "../types/construction.ts";
import { callGroup, impliedGroup } from "./calls.ts";
import type { Context } from "./context.ts";
import { bindOperand, bindValue } from "./expressions.ts";
import { PendingLambda } from "./lambdas.ts";
import { readMember } from "./names.ts";
import { aggregate, variable } from "./nodes.ts";
import { inferredType } from "./variables.ts";

/** The range variables that one element of a sequence carries. Several are the properties of an anonymous object. */
type Row = readonly ast.Identifier[];

type LambdaBody = (cx: Context) => Operand;

export function bindQuery(cx: Context, { clauses }: ast.Query): BoundExpression {
  const [first] = clauses as [ast.FromClause];
  let sequence = bindSource(cx, first);
  let row: Row = [first.name];
  const call = (span: Span, name: string, ...values: Operand[]): void => {
    sequence = callGroup(cx, span, impliedGroup(cx, sequence, name, span), values.map(byValue));
  };
  const selector = (syntax: ast.Expression, rows = [row]): Operand =>
    lambda(cx, syntax, rows, (inner) => bindOperand(inner, syntax));

  for (let index = 1; index < clauses.length; index++) {
    const clause = clauses[index] as ast.QueryClause;
    // A `select` right after a `from` or a `join` is that call's result selector.
    const combine = (name: ast.Identifier): Operand => {
      const rows = [row, [name]];
      const wider = [...row, name];
      const next = clauses[index + 1];
      row = wider;
      if (next?.kind !== "select-clause") return lambda(cx, clause, rows, (inner) => gather(inner, clause, wider));
      index++;
      return selector(next.value, rows);
    };
    switch (clause.kind) {
      case "from-clause":
        call(
          clause,
          "SelectMany",
          lambda(cx, clause.source, [row], (inner) => bindSource(inner, clause)),
          combine(clause.name),
        );
        break;
      case "join-clause": {
        const keys = [bindSource(cx, clause), selector(clause.outerKey), selector(clause.innerKey, [[clause.name]])];
        call(clause, clause.into ? "GroupJoin" : "Join", ...keys, combine(clause.into ?? clause.name));
        break;
      }
      case "let-clause": {
        const wider = [...row, clause.name];
        call(
          clause,
          "Select",
          lambda(cx, clause, [row], (inner) => gather(inner, clause, wider, bindValue(inner, clause.value))),
        );
        row = wider;
        break;
      }
      case "where-clause":
        call(clause, "Where", selector(clause.condition));
        break;
      case "orderby-clause":
        for (const [position, { key, isDescending }] of clause.orderings.entries()) {
          call(clause, `${position === 0 ? "OrderBy" : "ThenBy"}${isDescending ? "Descending" : ""}`, selector(key));
        }
        break;
      case "select-clause":
        if (index === 1 || !isWholeRow(clause.value, row)) call(clause, "Select", selector(clause.value));
        break;
      case "group-clause":
        call(
          clause,
          "GroupBy",
          selector(clause.key),
          ...(isWholeRow(clause.value, row) ? NONE : [selector(clause.value)]),
        );
        break;
      case "into-clause":
        row = [clause.name];
        break;
    }
  }
  return sequence;
}

function isWholeRow(syntax: ast.Expression, row: Row): boolean {
  return row.length === 1 && syntax.kind === "name" && syntax.name.text === row[0]?.text;
}

function bindSource(cx: Context, clause: ast.FromClause | ast.JoinClause): BoundExpression {
  const source = bindValue(cx, clause.source);
  if (!clause.type) return source;
  const group = { ...impliedGroup(cx, source, "Cast", clause), typeArguments: [resolveType(clause.type, cx.scope)] };
  return callGroup(cx, clause, group, NONE);
}

function lambda(cx: Context, span: Span, rows: readonly Row[], body: LambdaBody): Operand {
  return new PendingLambda(cx, {
    span,
    refKinds: rows.map(() => "none"),
    declareParameters: (types) =>
      rows.map(([only, another], index) => {
        const name = another ? undefined : only;
        return plainParameter(name?.text ?? "<row>", types[index] ?? UNKNOWN, index, "none", name);
      }),
    bindBody: (inner, parameters) => {
      for (const [index, row] of rows.entries()) declareRow(inner, row, parameters[index] as ParameterSymbol);
      return body(inner);
    },
  });
}

function declareRow(cx: Context, row: Row, parameter: ParameterSymbol): void {
  if (row.length === 1) return;
  for (const { text } of row) {
    cx.declare(text, { kind: "alias", expand: (span) => readMember(cx, variable(span, parameter), span, text) });
  }
}

/** The anonymous object that carries a row on. `added` is the value of its last variable, if that is new. */
function gather(cx: Context, span: Span, row: Row, added?: BoundExpression): BoundExpression {
  const read = (name: ast.Identifier): BoundExpression =>
    bindValue(cx, { kind: "name", start: span.start, end: span.end, alias: undefined, name, typeArguments: NONE });
  const items = added ? [...row.slice(0, -1).map(read), added] : row.map(read);
  const type = cx.builtIns.anonymous(
    row.map((name) => name.text),
    items.map((item) => inferredType(item.type)),
  );
  return aggregate(span, type, "anonymous", items);
}
