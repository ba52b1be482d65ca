/** Lambdas, anonymous methods and queries: the expressions that hold code of their own. */
import type { Lambda, Modifier, Ordering, Parameter, Query, QueryClause, TypeNode } from "../ast.ts";
import { readExpression, readExpressionBefore } from "./expressions.ts";
import { isLambdaModifier, startsLambdaParameters } from "./lookahead.ts";
import type { Reader } from "./reader.ts";
import { readAttributes, readModifier, readParameter, readParameters } from "./signatures.ts";
import { readBlock } from "./statements.ts";
import { readType, readTypeWithRef } from "./types.ts";

export function readLambda(reader: Reader): Lambda {
  const start = reader.start;
  const attributes = readAttributes(reader);
  const modifiers: Modifier[] = [];
  while (isLambdaModifier(reader, reader.index)) modifiers.push(readModifier(reader));
  let returnType: TypeNode | undefined;
  let parameters: readonly Parameter[] | undefined;
  if (reader.peek() !== "*" && reader.accept("delegate")) {
    if (reader.is("(")) parameters = readParameters(reader);
  } else {
    if (!startsLambdaParameters(reader, reader.index)) returnType = readTypeWithRef(reader);
    parameters = reader.is("(") ? readParameters(reader) : [readParameter(reader)];
    reader.expect("=>");
  }
  const body = reader.is("{") ? readBlock(reader) : readExpressionBefore(reader, reader.awaitedColons);
  return { kind: "lambda", start, end: reader.end, attributes, modifiers, returnType, parameters, body };
}

export function readQuery(reader: Reader): Query {
  const { start, isInQuery } = reader;
  reader.isInQuery = true;
  const clauses: QueryClause[] = [];
  for (;;) {
    const clause = readClause(reader);
    clauses.push(clause);
    const endsBody = clause.kind === "select-clause" || clause.kind === "group-clause";
    if (endsBody && !reader.is("into")) break;
  }
  reader.isInQuery = isInQuery;
  return { kind: "query", start, end: reader.end, clauses };
}

function readClause(reader: Reader): QueryClause {
  const { start, kind } = reader;
  reader.next();
  switch (kind) {
    case "from":
    case "join": {
      const type = reader.peek() === "in" ? undefined : readType(reader);
      const name = reader.identifier();
      reader.expect("in");
      const source = readExpression(reader);
      if (kind === "from") return { kind: "from-clause", start, end: reader.end, type, name, source };
      reader.expect("on");
      const outerKey = readExpression(reader);
      reader.expect("equals");
      const innerKey = readExpression(reader);
      const into = reader.accept("into") ? reader.identifier() : undefined;
      return { kind: "join-clause", start, end: reader.end, type, name, source, outerKey, innerKey, into };
    }
    case "let": {
      const name = reader.identifier();
      reader.expect("=");
      const value = readExpression(reader);
      return { kind: "let-clause", start, end: reader.end, name, value };
    }
    case "where": {
      const condition = readExpression(reader);
      return { kind: "where-clause", start, end: reader.end, condition };
    }
    case "orderby": {
      const orderings = reader.separated(readOrdering);
      return { kind: "orderby-clause", start, end: reader.end, orderings };
    }
    case "select": {
      const value = readExpression(reader);
      return { kind: "select-clause", start, end: reader.end, value };
    }
    case "group": {
      const value = readExpression(reader);
      reader.expect("by");
      const key = readExpression(reader);
      return { kind: "group-clause", start, end: reader.end, value, key };
    }
    case "into": {
      const name = reader.identifier();
      return { kind: "into-clause", start, end: reader.end, name };
    }
    default:
      return reader.fail();
  }
}

function readOrdering(reader: Reader): Ordering {
  const key = readExpression(reader);
  const isDescending = !reader.accept("ascending") && reader.accept("descending");
  return { kind: "ordering", start: key.start, end: reader.end, key, isDescending };
}
