import type { BoundAssignment, BoundElement, BoundExpression, BoundProperty } from "../semantics/bound.ts";
import type { FieldSymbol } from "../semantics/symbols.ts";
import { emitCall, lowerArguments, passing } from "./calls.ts";
import { branchOnNull } from "./conditions.ts";
import { type Emitter, OpenBlock, operandOf } from "./emitter.ts";
import { emitOperator, into, lowerValue, lowerValues, merging } from "./expressions.ts";
import type { Operand } from "./graph.ts";

/** Something that can be read and assigned, with its receiver and indices already evaluated. */
export interface Place {
  read(): Operand;
  /** `by` is the expression that assigns. A write-back follows a call that had the place by reference. */
  write(value: Operand, by: BoundExpression, isWriteBack?: boolean): void;
}

export function placeOf(out: Emitter, node: BoundExpression): Place {
  switch (node.kind) {
    case "variable":
      return {
        read: () => lowerValue(out, node),
        write: (value, by) => out.copy(by, out.variable(node.variable), value),
      };
    case "field":
      return fieldPlace(out, node, node.receiver, node.field);
    case "property": {
      const { backingField, isAuto, getter, setter } = node.property;
      const isPlainField = backingField && isAuto && !getter?.isOverridable && !setter?.isOverridable;
      return isPlainField ? fieldPlace(out, node, node.receiver, backingField) : propertyPlace(out, node);
    }
    case "element":
      return elementPlace(out, node);
    case "discard":
      return { read: () => lowerValue(out, node), write: () => undefined };
    default: {
      // A `ref` that a call returns, `this` in a struct, or a name that was not found: it may be anywhere.
      const place = lowerValue(out, node);
      return { read: () => place, write: (value, by) => giveAway(out, by, [place, value]) };
    }
  }
}

export function lowerAssignment(out: Emitter, node: BoundAssignment): Operand {
  if (node.target.kind === "aggregate") {
    for (const [target, value] of pairsOf(out, node.target, node.value)) assignTo(out, target, value, node);
    return operandOf(undefined, node, node.type);
  }
  const place = placeOf(out, node.target);
  const assign = (value: Operand): Operand => {
    place.write(value, node);
    // A test of `(x = Open()) != null` must say something about `x`.
    return node.target.kind === "variable" ? place.read() : value;
  };
  if (node.operator === "=") return assign(lowerValue(out, node.value));

  const current = place.read();
  if (node.operator === "??=") {
    return merging(out, node, (give) => {
      const [whenNull, whenSet] = [new OpenBlock(), new OpenBlock()];
      branchOnNull(out, node, current, whenNull, whenSet);
      out.start(whenSet);
      give(current);
      out.start(whenNull);
      give(assign(lowerValue(out, node.value)));
    });
  }
  const operands = [current, lowerValue(out, node.value)];
  const method = node.userOperator;
  if (!method) return assign(emitOperator(out, node, node.operator.slice(0, -1), operands));
  const given = operands.map((operand, ordinal) => passing(operand, method.parameters[ordinal]));
  const callee = { method, receiver: undefined, arguments: given, isBaseCall: false };
  return assign(into(out, node, (target) => emitCall(out, node, callee, target)));
}

/** Assigns a value to a place, or its parts to a tuple of places. */
export function assignTo(out: Emitter, target: BoundExpression, value: Operand, by: BoundExpression): void {
  if (target.kind !== "aggregate") {
    placeOf(out, target).write(value, by);
    return;
  }
  target.items.forEach((item, position) => {
    const part = into(out, item, (target) =>
      out.emit(item, { kind: "loadElement", target, operands: [value], receiver: value, isIteration: false, position }),
    );
    assignTo(out, item, part, by);
  });
}

/** In `(a, b) = (b, a)` no tuple is made, and every value is read before the first is assigned. */
function pairsOf(out: Emitter, target: BoundExpression, value: BoundExpression): [BoundExpression, Operand][] {
  if (target.kind === "aggregate" && value.kind === "aggregate" && target.items.length === value.items.length) {
    return target.items.flatMap((item, index) => pairsOf(out, item, value.items[index] ?? value));
  }
  const operand = lowerValue(out, value);
  if (!operand.variable?.symbol) return [[target, operand]];
  return [[target, into(out, value, (saved) => out.copy(value, saved, operand))]];
}

function fieldPlace(
  out: Emitter,
  node: BoundExpression,
  owner: BoundExpression | undefined,
  field: FieldSymbol,
): Place {
  const receiver = owner && lowerValue(out, owner);
  const operands = receiver ? [receiver] : [];
  return {
    read: () => into(out, node, (target) => out.emit(node, { kind: "load", target, operands, receiver, field })),
    write: (value, by, isWriteBack = false) =>
      out.emit(by, {
        kind: "store",
        target: undefined,
        operands: [...operands, value],
        receiver,
        field,
        value,
        isWriteBack,
      }),
  };
}

function propertyPlace(out: Emitter, node: BoundProperty): Place {
  const { getter, setter, backingField: field } = node.property;
  const receiver = node.receiver && lowerValue(out, node.receiver);
  const indices = lowerArguments(out, node.arguments).arguments;
  const operands = [...(receiver ? [receiver] : []), ...indices.map((index) => index.value)];
  const isBaseCall = node.receiver?.kind === "this" && node.receiver.isBase;
  return {
    read: () =>
      into(out, node, (target) => {
        if (getter) emitCall(out, node, { method: getter, receiver, arguments: indices, isBaseCall }, target);
        else out.emit(node, { kind: "opaque", target, operands, outputs: [] });
      }),
    write: (value, by, isWriteBack = false) => {
      if (setter) {
        const all = [...indices, passing(value, setter.parameters.at(-1))];
        emitCall(out, by, { method: setter, receiver, arguments: all, isBaseCall }, undefined);
      } else if (field) {
        // A constructor assigns a property that has only a getter.
        out.emit(by, {
          kind: "store",
          target: undefined,
          operands: [...operands, value],
          receiver,
          field,
          value,
          isWriteBack,
        });
      } else if (receiver && indices.length > 0) {
        // An indexer that returns a `ref`, as a span's does.
        out.emit(by, { kind: "storeElement", target: undefined, operands: [...operands, value], receiver, value });
      } else {
        giveAway(out, by, [...operands, value]);
      }
    },
  };
}

function elementPlace(out: Emitter, node: BoundElement): Place {
  const receiver = lowerValue(out, node.receiver);
  const operands = [receiver, ...lowerValues(out, node.indices)];
  return {
    read: () =>
      into(out, node, (target) =>
        out.emit(node, { kind: "loadElement", target, operands, receiver, isIteration: false, position: undefined }),
      ),
    write: (value, by) =>
      out.emit(by, { kind: "storeElement", target: undefined, operands: [...operands, value], receiver, value }),
  };
}

function giveAway(out: Emitter, by: BoundExpression, operands: readonly Operand[]): void {
  out.emit(by, { kind: "opaque", target: undefined, operands, outputs: [] });
}
