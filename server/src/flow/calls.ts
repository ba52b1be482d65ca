import type {
  BoundArgument,
  BoundCall,
  BoundExpression,
  BoundFunction,
  BoundInvoke,
  BoundLambda,
  BoundMethodDelegate,
  BoundNew,
  BoundSubscription,
  BoundUnresolved,
} from "../semantics/bound.ts";
import type { MethodSymbol, ParameterSymbol, RefKind } from "../semantics/symbols.ts";
import type { Span } from "../syntax/span.ts";
import { placeOf } from "./assignments.ts";
import { type Emitter, operandOf, trimmed } from "./emitter.ts";
import { into, lowerValue, lowerValues, withPlaceholder } from "./expressions.ts";
import type { Argument, Call, Operand, Variable } from "./graph.ts";

interface LoweredArguments {
  readonly arguments: Argument[];
  /** To be run after the call: they store what it assigned through `ref` and `out` to fields and elements. */
  readonly writeBacks: (() => void)[];
}

type Callee = Pick<Call, "method" | "receiver" | "arguments" | "isBaseCall">;

export function lowerCall(out: Emitter, node: BoundCall): Operand {
  const { method } = node;
  const receiver = node.receiver && lowerValue(out, node.receiver);
  const lowered = lowerArguments(out, node.arguments);
  const isBaseCall = node.receiver?.kind === "this" && node.receiver.isBase;
  const target = node.type.kind === "void" ? undefined : out.temporary(node.type);
  emitCall(out, node, { method, receiver, arguments: lowered.arguments, isBaseCall }, target);
  writeBack(lowered);
  if (out.callees.neverReturns(method)) out.throw(node, [], true);
  return operandOf(target, node, node.type);
}

export function lowerNew(out: Emitter, node: BoundNew): Operand {
  const lowered = lowerArguments(out, node.arguments);
  for (const value of lowerValues(out, node.unmatched)) lowered.arguments.push(passing(value, undefined));
  const callee = { method: node.method, receiver: undefined, arguments: lowered.arguments, isBaseCall: false };
  const created = into(out, node, (target) => emitCall(out, node, callee, target));
  writeBack(lowered);
  if (node.initializers.length > 0) withPlaceholder(out, created, () => lowerValues(out, node.initializers));
  return created;
}

export function lowerInvoke(out: Emitter, node: BoundInvoke): Operand {
  const callee = lowerValue(out, node.callee);
  const lowered = lowerArguments(out, node.arguments);
  const operands = [callee, ...valuesOf(lowered.arguments)];
  const result = into(out, node, (target) =>
    out.emit(node, { kind: "invoke", target, operands, callee, arguments: lowered.arguments }),
  );
  writeBack(lowered);
  return result;
}

export function lowerSubscription(out: Emitter, node: BoundSubscription): Operand {
  const receiver = node.receiver && lowerValue(out, node.receiver);
  const handler = lowerValue(out, node.handler);
  const method = node.adds ? node.event.adder : node.event.remover;
  const isBaseCall = node.receiver?.kind === "this" && node.receiver.isBase;
  if (method) {
    emitCall(
      out,
      node,
      { method, receiver, arguments: [passing(handler, method.parameters[0])], isBaseCall },
      undefined,
    );
  } else {
    out.emit(node, {
      kind: "opaque",
      target: undefined,
      operands: receiver ? [receiver, handler] : [handler],
      outputs: [],
    });
  }
  return operandOf(undefined, node, node.type);
}

export function lowerUnresolved(out: Emitter, node: BoundUnresolved): Operand {
  const open = node.overloads;
  if (open?.typical && out.callees.areAlike(open.methods))
    return lowerAsCallOf(out, node, open.typical.method, open.typical.parameters);
  const lowered: LoweredArguments = { arguments: [], writeBacks: [] };
  const read = node.operands.filter((operand) => !node.written.includes(operand));
  for (const value of lowerValues(out, read)) lowered.arguments.push(passing(value, undefined));
  for (const value of node.written) {
    const refKind = value.kind === "variable" && value.declares ? "out" : "ref";
    if (value.kind === "variable") out.variable(value.variable).isAddressTaken = true;
    lowered.arguments.push(lowerByReference(out, value, undefined, refKind, lowered.writeBacks));
  }
  const outputs = lowered.arguments.flatMap(({ output }) => output ?? []);
  const operands = valuesOf(lowered.arguments);
  const receiver = node.overloads?.receiver && operands[read.indexOf(node.overloads.receiver)];
  const overloads = node.overloads && { methods: node.overloads.methods, receiver };
  const result = into(out, node, (target) => out.emit(node, { kind: "opaque", target, operands, outputs, overloads }));
  writeBack(lowered);
  return result;
}

function lowerAsCallOf(
  out: Emitter,
  node: BoundUnresolved,
  method: MethodSymbol,
  parameters: readonly ParameterSymbol[],
): Operand {
  const values = lowerValues(out, node.operands);
  const given = values
    .slice(values.length - parameters.length)
    .map((value, index) => passing(value, parameters[index]));
  const self = node.overloads?.receiver;
  const isBaseCall = self?.kind === "this" && self.isBase;
  const callee = { method, receiver: method.isStatic ? undefined : values[0], arguments: given, isBaseCall };
  return into(out, node, (target) => emitCall(out, node, callee, target));
}

export function lowerClosure(out: Emitter, node: BoundLambda | BoundMethodDelegate): Operand {
  const method = node.kind === "lambda" ? node.function.method : node.method;
  const nested = node.kind === "lambda" ? node.function : localFunction(out, method);
  if (node.kind === "lambda") out.functions.add(node.function);
  const receiver = node.kind === "methodDelegate" && node.receiver ? [lowerValue(out, node.receiver)] : [];
  const operands = nested ? capturesOf(out, nested, node) : receiver;
  return into(out, node, (target) => out.emit(node, { kind: "closure", target, operands, method, function: nested }));
}

export function emitCall(out: Emitter, node: BoundExpression, callee: Callee, target: Variable | undefined): void {
  const { method, receiver, isBaseCall } = callee;
  const operands = valuesOf(callee.arguments);
  if (receiver) operands.unshift(receiver);
  const nested = method && localFunction(out, method);
  if (nested) operands.push(...capturesOf(out, nested, node));
  const creates = node.kind === "new";
  out.emit(node, {
    kind: "call",
    target,
    operands: trimmed(operands),
    method,
    receiver,
    arguments: callee.arguments,
    creates,
    isBaseCall,
  });
}

export function lowerArguments(out: Emitter, bound: readonly BoundArgument[]): LoweredArguments {
  const writeBacks: LoweredArguments["writeBacks"] = [];
  const lowered = bound.map(({ value, parameter, refKind }): Argument => {
    if (refKind !== "none" && value.kind === "variable") out.variable(value.variable).isAddressTaken = true;
    if (refKind === "ref" || refKind === "out") return lowerByReference(out, value, parameter, refKind, writeBacks);
    return { value: lowerValue(out, value), parameter, refKind, output: undefined };
  });
  return { arguments: lowered, writeBacks };
}

export function passing(value: Operand, parameter: ParameterSymbol | undefined): Argument {
  return { value, parameter, refKind: "none", output: undefined };
}

/** Marks the variables that a function shares with this body, and returns them as operands. */
export function capturesOf(out: Emitter, nested: BoundFunction, at: Span): Operand[] {
  const operands = nested.captured.map((symbol) => {
    const variable = out.variable(symbol);
    variable.isCaptured = true;
    if (nested.assigned.includes(symbol)) out.noteAssignedElsewhere(variable);
    return operandOf(variable, at);
  });
  if (nested.capturesThis) operands.push(operandOf(out.thisVariable(), at));
  return operands;
}

function lowerByReference(
  out: Emitter,
  node: BoundExpression,
  parameter: ParameterSymbol | undefined,
  refKind: RefKind,
  writeBacks: LoweredArguments["writeBacks"],
): Argument {
  const place = placeOf(out, node);
  const value = refKind === "out" ? operandOf(undefined, node, node.type) : place.read();
  const output = node.kind === "variable" ? out.variable(node.variable) : out.temporary(node.type);
  if (node.kind !== "variable") writeBacks.push(() => place.write(operandOf(output, node), node, true));
  return { value, parameter, refKind, output };
}

function writeBack({ writeBacks }: LoweredArguments): void {
  for (const write of writeBacks) write();
}

function valuesOf(lowered: readonly Argument[]): Operand[] {
  return lowered.map((argument) => argument.value);
}

function localFunction(out: Emitter, method: MethodSymbol): BoundFunction | undefined {
  return method.methodKind === "localFunction" ? out.callees.functionOf(method) : undefined;
}
