import type {
  BoundAggregate,
  BoundConditionalAccess,
  BoundExpression,
  BoundLogical,
  BoundOperation,
  BoundSwitchExpression,
} from "../semantics/bound.ts";
import { inheritsFrom, isNamed } from "../semantics/types.ts";
import { lowerAssignment, placeOf } from "./assignments.ts";
import { lowerCall, lowerClosure, lowerInvoke, lowerNew, lowerSubscription, lowerUnresolved } from "./calls.ts";
import { branchOnCase, branchOnCondition, branchOnNull, isNullTest } from "./conditions.ts";
import { constantOf, type Emitter, OpenBlock, operandOf } from "./emitter.ts";
import type { Operand, Variable } from "./graph.ts";
import { asBuiltIn, isZeroHandle } from "./handles.ts";

const COMBINING_OPERATORS: ReadonlySet<string> = new Set(["+", "-", "*", "/", "&", "|", "^", "<<", ">>"]);

/** Below this depth a chain is lowered by recursion, which is quicker. A higher one would risk the stack. */
const MAX_RECURSION = 64;

let depth = 0;
/** The part of a long chain that has been lowered already. */
let lowered: { readonly expression: BoundExpression; readonly operand: Operand } | undefined;

/** Emits what evaluates an expression, and returns its value. */
export function lowerValue(out: Emitter, expression: BoundExpression): Operand {
  if (lowered?.expression === expression) return lowered.operand;
  depth++;
  try {
    return depth > MAX_RECURSION ? lowerChain(out, expression) : lowerNode(out, expression);
  } finally {
    if (--depth === 0) lowered = undefined;
  }
}

export function lowerValues(out: Emitter, expressions: readonly BoundExpression[]): Operand[] {
  return expressions.map((expression) => lowerValue(out, expression));
}

/** Lowers the expressions that refer to `subject` through a placeholder. */
export function withPlaceholder<Result>(out: Emitter, subject: Operand, lower: () => Result): Result {
  const outer = out.placeholder;
  out.placeholder = subject;
  const result = lower();
  out.placeholder = outer;
  return result;
}

/** Lowers `a + b + …` or `a.B().C()…` from its innermost link outward, so that no link recurses into the one before. */
function lowerChain(out: Emitter, outermost: BoundExpression): Operand {
  const links: BoundExpression[] = [];
  for (let link = firstEvaluated(outermost); link; link = firstEvaluated(link)) links.push(link);
  for (const expression of links.reverse()) lowered = { expression, operand: lowerNode(out, expression) };
  return lowerNode(out, outermost);
}

function firstEvaluated(expression: BoundExpression): BoundExpression | undefined {
  switch (expression.kind) {
    case "call":
    case "property": {
      const [first] = expression.arguments;
      return expression.receiver ?? (first?.refKind === "none" ? first.value : undefined);
    }
    case "field":
    case "element":
    case "conditionalAccess":
      return expression.receiver;
    case "invoke":
      return expression.callee;
    case "conversion":
    case "await":
      return expression.operand;
    case "operation":
      return expression.operands.length > 1 ? expression.operands[0] : undefined;
    case "unresolved":
      return expression.operands[0];
    default:
      return undefined;
  }
}

function lowerNode(out: Emitter, node: BoundExpression): Operand {
  if (isZeroHandle(node)) return constantOf(null, node, node.type);
  switch (node.kind) {
    case "constant":
      return constantOf(node.value, node, node.type);
    case "inert":
    case "discard":
      return operandOf(undefined, node, node.type);
    case "variable":
      return operandOf(out.variable(node.variable), node, node.type);
    case "this":
      return operandOf(out.thisVariable(), node, node.type);
    case "placeholder":
      return out.placeholder ?? operandOf(undefined, node, node.type);
    case "field":
    case "property":
    case "element":
      return placeOf(out, node).read();
    case "call": {
      const builtIn = asBuiltIn(node);
      return builtIn ? lowerNode(out, builtIn) : lowerCall(out, node);
    }
    case "invoke":
      return lowerInvoke(out, node);
    case "new":
      return lowerNew(out, node);
    case "subscription":
      return lowerSubscription(out, node);
    case "unresolved":
      return lowerUnresolved(out, node);
    case "lambda":
    case "methodDelegate":
      return lowerClosure(out, node);
    case "assignment":
      return lowerAssignment(out, node);
    case "aggregate":
      return lowerAggregate(out, node);
    case "with": {
      const spreads = [lowerValue(out, node.operand)];
      const copy = into(out, node, (target) =>
        out.emit(node, { kind: "aggregate", target, operands: spreads, items: [], spreads, isTuple: false }),
      );
      withPlaceholder(out, copy, () => lowerValues(out, node.initializers));
      return copy;
    }
    case "conversion": {
      const value = lowerValue(out, node.operand);
      if (!value.variable) return constantOf(value.constant, node, node.type);
      return into(out, node, (target) => out.copy(node, target, value));
    }
    case "await": {
      const value = lowerValue(out, node.operand);
      return into(out, node, (target) => out.emit(node, { kind: "await", target, operands: [value], value }));
    }
    case "throw":
      out.throw(node, node.operand ? [lowerValue(out, node.operand)] : [], false);
      return operandOf(undefined, node, node.type);
    case "operation":
      return lowerOperation(out, node);
    case "logical":
      return node.operator === "??" ? lowerCoalescing(out, node) : lowerTruth(out, node);
    case "is":
      return lowerTruth(out, node);
    case "conditional":
      return merging(out, node, (give) => {
        let rest: BoundExpression = node;
        for (; rest.kind === "conditional"; rest = rest.whenFalse) {
          const [whenTrue, whenFalse] = [new OpenBlock(), new OpenBlock()];
          branchOnCondition(out, rest.condition, whenTrue, whenFalse);
          out.start(whenTrue);
          give(lowerValue(out, rest.whenTrue));
          out.start(whenFalse);
        }
        give(lowerValue(out, rest));
      });
    case "conditionalAccess":
      return lowerConditionalAccess(out, node);
    case "switchExpression":
      return lowerSwitchExpression(out, node);
  }
}

/** Gives `emit` a temporary for the value of `node`. */
export function into(out: Emitter, node: BoundExpression, emit: (target: Variable) => void): Operand {
  const target = out.temporary(node.type);
  emit(target);
  return operandOf(target, node);
}

/** For a value that several paths give: `give` ends one of them. */
export function merging(out: Emitter, node: BoundExpression, lower: (give: (value: Operand) => void) => void): Operand {
  const end = new OpenBlock();
  return into(out, node, (target) => {
    lower((value) => {
      if (out.isReached) out.copy(node, target, value, value);
      out.jump(end);
    });
    out.start(end);
  });
}

function lowerOperation(out: Emitter, node: BoundOperation): Operand {
  const { operator } = node;
  if (operator === "!" || isNullTest(node)) return lowerTruth(out, node);
  const [first] = node.operands;
  if (operator === "&" && node.operands.length === 1 && first?.kind === "variable") {
    out.variable(first.variable).isAddressTaken = true;
  }
  return emitOperator(out, node, operator, lowerValues(out, node.operands));
}

/** No built-in arithmetic takes a disposable, so `bag + file` calls an operator that was not found, and that may keep it. */
export function emitOperator(out: Emitter, node: BoundExpression, operator: string, operands: Operand[]): Operand {
  const isUnresolved =
    operands.length === 2 &&
    COMBINING_OPERATORS.has(operator) &&
    operands.some(({ type }) => inheritsFrom(type, "System.IDisposable")) &&
    !operands.some(({ type }) => isNamed(type, "System.String"));
  return into(out, node, (target) =>
    out.emit(
      node,
      isUnresolved
        ? { kind: "opaque", target, operands, outputs: [] }
        : { kind: "compute", target, operands, operator },
    ),
  );
}

/** Branching keeps what a stored test says: after `owns = stream == null`, the flag tells the paths apart. */
function lowerTruth(out: Emitter, node: BoundExpression): Operand {
  return merging(out, node, (give) => {
    const [whenTrue, whenFalse] = [new OpenBlock(), new OpenBlock()];
    branchOnCondition(out, node, whenTrue, whenFalse);
    out.start(whenTrue);
    give(constantOf(true, node, node.type));
    out.start(whenFalse);
    give(constantOf(false, node, node.type));
  });
}

function lowerCoalescing(out: Emitter, node: BoundLogical): Operand {
  return merging(out, node, (give) => {
    let rest: BoundExpression = node;
    for (; rest.kind === "logical" && rest.operator === "??"; rest = rest.right) {
      const value = lowerValue(out, rest.left);
      const [whenNull, whenSet] = [new OpenBlock(), new OpenBlock()];
      branchOnNull(out, rest, value, whenNull, whenSet);
      out.start(whenSet);
      give(value);
      out.start(whenNull);
    }
    give(lowerValue(out, rest));
  });
}

function lowerConditionalAccess(out: Emitter, node: BoundConditionalAccess): Operand {
  const outer = out.placeholder;
  const whenNull = new OpenBlock();
  return merging(out, node, (give) => {
    let rest: BoundExpression = node;
    for (; rest.kind === "conditionalAccess"; rest = rest.access) {
      const receiver = lowerValue(out, rest.receiver);
      const whenSet = new OpenBlock();
      branchOnNull(out, rest, receiver, whenNull, whenSet);
      out.start(whenSet);
      out.placeholder = receiver;
    }
    give(lowerValue(out, rest));
    out.placeholder = outer;
    out.start(whenNull);
    give(constantOf(null, node, node.type));
  });
}

function lowerSwitchExpression(out: Emitter, node: BoundSwitchExpression): Operand {
  const subject = lowerValue(out, node.operand);
  return merging(out, node, (give) => {
    for (const arm of node.arms) {
      const [matched, next] = [new OpenBlock(), new OpenBlock()];
      branchOnCase(out, node, subject, arm, matched, next);
      out.start(matched);
      give(lowerValue(out, arm.value));
      out.start(next);
    }
    out.throw(node, [], true);
  });
}

function lowerAggregate(out: Emitter, node: BoundAggregate): Operand {
  const sizes = lowerValues(out, node.sizes);
  const items = lowerValues(out, node.items);
  const spreads = lowerValues(out, node.spreads);
  const operands = sizes.concat(items, spreads);
  const isTuple = node.form === "tuple";
  return into(out, node, (target) => out.emit(node, { kind: "aggregate", target, operands, items, spreads, isTuple }));
}
