import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../syntax/collections.ts";
import type { Span } from "../../syntax/span.ts";
import type { BoundBlock, BoundCatch, BoundExpression, BoundStatement, BoundSwitchSection } from "../bound.ts";
import { resolveType } from "../names/type-resolution.ts";
import { isBound } from "../resolution/operands.ts";
import type { Type } from "../symbols.ts";
import { UNKNOWN } from "../types/construction.ts";
import { convert } from "./coercion.ts";
import type { Context, DeferredJump } from "./context.ts";
import { bindCondition, bindOperand, bindThrow, bindTo, bindValue } from "./expressions.ts";
import { iterationType } from "./implied-types.ts";
import { bindDeclarators, bindLocalDeclaration, bindLocalFunction, declareLocalFunctions } from "./locals.ts";
import { block, expressionStatement } from "./nodes.ts";
import { bindPattern } from "./patterns.ts";
import { bindWritable } from "./variables.ts";

export function bindBlock(cx: Context, syntax: ast.Block | ast.TopLevelStatements): BoundBlock {
  const inner = cx.nested(syntax);
  declareLocalFunctions(inner, syntax.statements);
  return block(
    syntax,
    syntax.statements.map((statement) => bindStatement(inner, statement)),
  );
}

/** The body of an `if` or a loop, which is a scope even without braces. */
function bindEmbedded(cx: Context, syntax: ast.Statement): BoundStatement {
  return syntax.kind === "block" ? bindBlock(cx, syntax) : bindStatement(cx.nested(syntax), syntax);
}

function bindStatement(cx: Context, syntax: ast.Statement): BoundStatement {
  const { start, end } = syntax;
  switch (syntax.kind) {
    case "expression-statement":
      return expressionStatement(bindValue(cx, syntax.expression), syntax);
    case "local-declaration":
      return bindLocalDeclaration(cx, syntax);
    case "if":
      return bindIf(cx, syntax);
    case "return":
      return bindReturn(cx, syntax, syntax.expression);
    case "block":
      return bindBlock(cx, syntax);
    case "throw":
      return expressionStatement(bindThrow(cx, syntax, syntax.expression), syntax);
    case "break":
    case "continue":
      return { kind: syntax.kind, start, end };
    case "while":
    case "do":
    case "for":
      return bindLoop(cx.nested(syntax), syntax);
    case "foreach":
      return bindForeach(cx.nested(syntax), syntax);
    case "switch":
      return bindSwitch(cx, syntax);
    case "try": {
      const guarded = bindBlock(cx, syntax.block);
      const catches = syntax.catches.map((handler) => bindCatch(cx.nested(handler), handler));
      return {
        kind: "try",
        start,
        end,
        block: guarded,
        catches,
        finalizer: syntax.finallyBlock && bindBlock(cx, syntax.finallyBlock),
      };
    }
    case "using":
      return bindUsing(cx.nested(syntax), syntax);
    case "lock":
      return { kind: "lock", start, end, gate: bindValue(cx, syntax.expression), body: bindEmbedded(cx, syntax.body) };
    case "fixed": {
      const inner = cx.nested(syntax);
      return {
        kind: "fixed",
        start,
        end,
        declarators: bindDeclarators(inner, syntax.declaration),
        body: bindEmbedded(inner, syntax.body),
      };
    }
    case "yield-return":
      cx.fn.isIterator = true;
      return { kind: "yield", start, end, value: bindTo(cx, syntax.expression, yieldType(cx)) };
    case "yield-break":
      cx.fn.isIterator = true;
      return { kind: "return", start, end, value: undefined };
    case "local-function":
      return bindLocalFunction(cx, syntax);
    case "labeled":
      return { kind: "labeled", start, end, label: syntax.label.text, statement: bindStatement(cx, syntax.statement) };
    case "goto":
      return syntax.label ? { kind: "goto", start, end, label: syntax.label.text } : bindGotoCase(cx, syntax);
    case "checked":
    case "unchecked":
    case "unsafe":
      return bindBlock(cx, syntax.block);
    case "empty":
      return block(syntax, NONE);
  }
}

function yieldType(cx: Context): Type {
  const type = cx.fn.method?.returnType;
  return type?.kind === "named" ? (type.arguments[0] ?? cx.builtIns.keyword("object")) : UNKNOWN;
}

function bindReturn(cx: Context, { start, end }: Span, syntax: ast.Expression | undefined): BoundStatement {
  const { resultType, returns } = cx.fn;
  if (resultType) return { kind: "return", start, end, value: syntax && bindTo(cx, syntax, resultType) };
  const value = syntax && bindOperand(cx, syntax);
  const statement = { kind: "return" as const, start, end, value: undefined as BoundExpression | undefined };
  const complete = (type: Type): void => {
    statement.value = value && convert(cx, value, type);
  };
  returns.push({ value, complete });
  return statement;
}

function bindIf(outer: Context, syntax: ast.IfStatement): BoundStatement {
  const links: { readonly span: Span; readonly condition: BoundExpression; readonly consequence: BoundStatement }[] =
    [];
  let cx = outer;
  let rest: ast.Statement | undefined = syntax;
  for (; rest?.kind === "if"; rest = rest.whenFalse) {
    if (rest !== syntax) cx = cx.nested(rest);
    links.push({
      span: rest,
      condition: bindCondition(cx, rest.condition),
      consequence: bindEmbedded(cx, rest.whenTrue),
    });
  }
  let otherwise = rest && bindEmbedded(cx, rest);
  for (const { span, condition, consequence } of links.reverse()) {
    otherwise = { kind: "if", start: span.start, end: span.end, condition, consequence, otherwise };
  }
  return otherwise as BoundStatement;
}

function bindLoop(cx: Context, syntax: ast.WhileStatement | ast.DoStatement | ast.ForStatement): BoundStatement {
  const { start, end } = syntax;
  const initializers: BoundStatement[] = [];
  if (syntax.kind === "for") {
    const { declaration } = syntax;
    if (declaration) {
      const declarators = bindDeclarators(cx, declaration);
      initializers.push({
        kind: "declaration",
        start: declaration.start,
        end: declaration.end,
        declarators,
        using: undefined,
      });
    }
    for (const initializer of syntax.initializers) initializers.push(expressionStatement(bindValue(cx, initializer)));
  }
  const testsFirst = syntax.kind !== "do";
  const earlyBody = testsFirst ? undefined : bindEmbedded(cx, syntax.body);
  const condition = syntax.condition && bindCondition(cx, syntax.condition);
  const steps = syntax.kind === "for" ? syntax.incrementors.map((step) => bindValue(cx, step)) : NONE;
  return {
    kind: "loop",
    start,
    end,
    initializers,
    condition,
    steps,
    body: earlyBody ?? bindEmbedded(cx, syntax.body),
    testsFirst,
  };
}

function bindForeach(cx: Context, syntax: ast.ForEachStatement): BoundStatement {
  const { start, end, isAwait } = syntax;
  const collection = bindValue(cx, syntax.collection);
  const elementType = iterationType(cx, collection.type, isAwait);
  const declared = bindWritable(cx, syntax.variable);
  const target = isBound(declared) ? declared : declared.convert(elementType);
  return { kind: "foreach", start, end, collection, elementType, target, body: bindEmbedded(cx, syntax.body), isAwait };
}

function bindUsing(cx: Context, syntax: ast.UsingStatement): BoundStatement {
  const { start, end, isAwait, resource: header } = syntax;
  const declarators = header.kind === "variable-declaration" ? bindDeclarators(cx, header) : NONE;
  const resource = header.kind === "variable-declaration" ? undefined : bindValue(cx, header);
  return { kind: "using", start, end, declarators, resource, body: bindEmbedded(cx, syntax.body), isAwait };
}

function bindCatch(cx: Context, syntax: ast.CatchClause): BoundCatch {
  const exceptionType = syntax.type && resolveType(syntax.type, cx.scope);
  const local = syntax.name && cx.declareLocal(syntax.name, exceptionType ?? UNKNOWN);
  const filter = syntax.filter && bindCondition(cx, syntax.filter);
  return { start: syntax.start, end: syntax.end, exceptionType, local, filter, block: bindBlock(cx, syntax.block) };
}

function bindSwitch(cx: Context, syntax: ast.SwitchStatement): BoundStatement {
  const operand = bindValue(cx, syntax.operand);
  const body = cx.nested(syntax);
  for (const section of syntax.sections) declareLocalFunctions(body, section.statements);
  const outerJumps = cx.fn.jumps;
  const jumps: DeferredJump[] = [];
  cx.fn.jumps = jumps;
  const sections = syntax.sections.map((section) => bindSection(body, section, operand.type));
  cx.fn.jumps = outerJumps;
  for (const { value, complete } of jumps) {
    const index = sections.findIndex(({ isDefault, cases }) =>
      value === undefined
        ? isDefault
        : cases.some(({ pattern, guard }) => !guard && pattern.kind === "equals" && pattern.value === value),
    );
    complete(index < 0 ? undefined : index);
  }
  return { kind: "switch", start: syntax.start, end: syntax.end, operand, sections };
}

/** The variables of a section's labels are its own, but its locals belong to the whole `switch`. */
function bindSection(body: Context, syntax: ast.SwitchSection, input: Type): BoundSwitchSection {
  const labels = body.nested(syntax);
  const cases = syntax.labels.flatMap(({ pattern, guard }) =>
    pattern ? { pattern: bindPattern(labels, pattern, input), guard: guard && bindCondition(labels, guard) } : NONE,
  );
  const inner = labels.nested(body.span);
  const statements = syntax.statements.map((statement) => bindStatement(inner, statement));
  body.inherit(inner);
  return { start: syntax.start, end: syntax.end, cases, isDefault: cases.length < syntax.labels.length, statements };
}

function bindGotoCase(cx: Context, { start, end, caseValue }: ast.GotoStatement): BoundStatement {
  const statement = { kind: "gotoCase" as const, start, end, section: undefined as number | undefined };
  const value = caseValue && bindValue(cx, caseValue);
  const complete = (section: number | undefined): void => {
    statement.section = section;
  };
  if (!value || value.kind === "constant") cx.fn.jumps?.push({ value: value?.value, complete });
  return statement;
}
