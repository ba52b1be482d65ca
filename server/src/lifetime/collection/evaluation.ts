// The places that one instruction gives, from the places that it reads.
import {
  type Call,
  type Compute,
  definitionOf,
  type Instruction,
  type Invoke,
  type Operand,
  type Variable,
} from "../../flow/graph.ts";
import { isHandleType } from "../../flow/handles.ts";
import type { FieldSymbol, MethodSymbol, Type } from "../../semantics/symbols.ts";
import { findMembers, isNamed, symbolOf } from "../../semantics/types.ts";
import { hasRole, hasTrait, rowOf } from "../library/table.ts";
import type { Program } from "../program.ts";
import { sourceTargetsOf } from "./dispatch.ts";
import type { Place, Step } from "./places.ts";
import {
  isDelegate,
  isInteger,
  isPlainData,
  isRaw,
  isRawOrInteger,
  isRawSequence,
  isReference,
  isSpan,
  isStruct,
  mayHoldReferences,
} from "./raw-types.ts";
import { type Output, type Path, resultOf } from "./results.ts";
import { operandsIn, operandsNamed } from "./slots.ts";

export interface Reader {
  readonly program: Program;
  read(operand: Operand): Place[];
  /** The place that stands for a value which begins at this instruction. */
  own(): Place;
  shared(member: FieldSymbol | MethodSymbol): Place;
}

const POINTER_ARITHMETIC = new Set(["+", "-", "&", "|"]);

/** `assigned` is the target, or a variable that is passed by `ref` or `out`. */
export function evaluate(reader: Reader, instruction: Instruction, assigned: Variable): readonly Place[] {
  const { type } = assigned;
  if (isPlainData(type) && !isInteger(type)) return [];
  switch (instruction.kind) {
    case "copy":
      return reader.read(instruction.value);
    case "return":
      return instruction.value ? reader.read(instruction.value) : [];
    case "compute":
      return computed(reader, instruction, type);
    case "load": {
      const { receiver, field } = instruction;
      if (receiver) return follow(reader.read(receiver), field, type);
      return isReference(type) ? [reader.shared(field)] : [];
    }
    case "loadElement":
      return follow(reader.read(instruction.receiver), "element", type);
    case "aggregate": {
      const { items, spreads, isTuple } = instruction;
      if (isTuple) return items.flatMap((item) => reader.read(item));
      const handles = [...items.filter(({ type }) => isRawOrInteger(type)), ...spreads];
      return [...ownObject(reader, type), ...scalarsIn(reader, handles)];
    }
    case "call":
    case "invoke":
      return assigned === instruction.target
        ? called(reader, instruction, type)
        : output(reader, instruction, assigned);
    default:
      return ownObject(reader, type);
  }
}

function ownObject(reader: Reader, type: Type): Place[] {
  // A struct such as an enumerator or a `Memory<T>` gets a place too, so that it can hold objects.
  return isReference(type) || (mayHoldReferences(type) && !isRaw(type)) ? [reader.own()] : [];
}

function computed(reader: Reader, { operator, operands }: Compute, type: Type): Place[] {
  if (!isRawOrInteger(type)) return ownObject(reader, type);
  if (!POINTER_ARITHMETIC.has(operator)) return [];
  // The address of a field points into the managed object, not at the handle in the field.
  if (operands.length === 1 && operands[0]?.variable?.definition?.kind === "load") return [];
  const addresses = operands.filter((operand) => isHandleType(operand.type));
  // The difference of two addresses is a plain number.
  if (addresses.length > 0) return isHandleType(type) ? addresses.flatMap((address) => reader.read(address)) : [];
  const [first] = operands;
  const isWide = isNamed(type, "System.Int64") || isNamed(type, "System.UInt64");
  return first && isWide ? reader.read(first) : [];
}

/** Takes one step from each place. A value that is merely carried by the receiver stays what it is. */
function follow(places: readonly Place[], step: Step, type: Type): Place[] {
  return places.flatMap((place): Place[] => {
    if (step === "derived" || step === "interior") return isRawOrInteger(place.type) ? [place.child(step, type)] : [];
    if (step === "functionPointer") return isReference(place.type) ? [place.child(step, type)] : [];
    if (step === "element") {
      if (isSpan(place.type) && isReference(type)) return [place.child(step, type)];
      if (place.type.kind === "pointer" || isSpan(place.type)) return isRaw(type) ? [place.child("derived", type)] : [];
      return isReference(place.type) ? [place.child(step, type)] : carried(place, type);
    }
    const { containingType } = step;
    const isOwnStep =
      containingType.typeKind === "struct" ? symbolOf(place.type) === containingType : isReference(place.type);
    return isOwnStep ? [place.child(step, type)] : carried(place, type);
  });
}

function carried(place: Place, type: Type): Place[] {
  if (isReference(place.type)) return isReference(type) || (isStruct(type) && !isRawOrInteger(type)) ? [place] : [];
  return isRaw(type) || (isInteger(type) && isInteger(place.type)) ? [place] : [];
}

function output(reader: Reader, call: Call | Invoke, assigned: Variable): Place[] {
  const argument = call.arguments.find((given) => given.output === assigned);
  if (argument?.refKind === "ref") return reader.read(argument.value);
  const ordinal = argument?.parameter?.ordinal;
  const targets = call.kind === "call" && isRaw(assigned.type) ? sourceTargetsOf(call.method) : [];
  if (call.kind === "call" && ordinal !== undefined && targets.length > 0) {
    return targets.flatMap((target) => fromSummary(reader, call, target, ordinal, assigned.type));
  }
  return isRaw(assigned.type) ? derivedFrom(reader, call, assigned.type) : ownObject(reader, assigned.type);
}

function called(reader: Reader, call: Call | Invoke, type: Type): Place[] {
  if (call.kind === "invoke") return isRaw(type) ? derivedFrom(reader, call, type) : ownObject(reader, type);
  if (call.creates)
    return isReference(type) ? [reader.own(), ...wrappedHandles(reader, call)] : constructed(reader, call, type);
  if (!call.method) return ownObject(reader, type);
  const targets = sourceTargetsOf(call.method);
  const direct =
    targets.length > 0
      ? targets.flatMap((target) => fromSummary(reader, call, target, "result", type))
      : fromConvention(reader, call, call.method, type);
  return isRawSequence(type) ? [...direct, ...projected(reader, call)] : direct;
}

/** `new List<IntPtr>(handles)` carries what it copies. */
function wrappedHandles(reader: Reader, call: Call): Place[] {
  if (!call.target || !isRawSequence(call.target.type)) return [];
  return scalarsIn(
    reader,
    call.operands.filter((operand) => isRawSequence(operand.type)),
  );
}

function constructed(reader: Reader, call: Call, type: Type): Place[] {
  if (takesReference(reader.program, call.method)) return [];
  // In `new Span<T>(pointer, length)` the number is no handle, but in `new IntPtr(address)` it is.
  const parts = call.operands.length === 1 ? call.operands : call.operands.filter((part) => !isInteger(part.type));
  const places = parts.flatMap((part) => reader.read(part));
  return isSpan(type) ? places.map(asBorrowed) : places;
}

/** A struct whose constructor calls `AddRef` or the like has a reference of its own to the native object. */
function takesReference(program: Program, method: MethodSymbol | undefined): boolean {
  const instructions = (method && program.graphOf(method)?.instructions) ?? [];
  return instructions.some(
    (call) =>
      call.kind === "call" &&
      call.method?.methodKind === "ordinary" &&
      call.method.returnType.kind === "void" &&
      call.arguments.some(({ value }) => isRaw(value.type)),
  );
}

/** Nobody can free a span, so the memory under it belongs to the handle that it came from. */
function asBorrowed(place: Place): Place {
  return place.step === "derived" && place.parent ? place.parent.child("interior", place.type) : place;
}

function fromSummary(reader: Reader, call: Call, target: MethodSymbol, output: Output, type: Type): Place[] {
  const { paths, sharedBy, hasOther } = resultOf(reader.program, target, output);
  const inputs = (path: Path): Place[] => operandsIn(call, path.slot).flatMap((operand) => reader.read(operand));
  const places = paths.flatMap((path) => along(inputs(path), path, type));
  if (sharedBy && isReference(type)) places.push(reader.shared(sharedBy));
  if (hasOther) places.push(...ownObject(reader, type));
  const isProperty = target.methodKind === "getter" && target.parameters.length === 0;
  return isProperty || isSpan(type) ? places.map(asBorrowed) : places;
}

function along(start: Place[], { steps }: Path, resultType: Type): Place[] {
  return steps.reduce((places, { step, type }, index) => {
    const isGeneric = type.kind === "typeParameter" && index === steps.length - 1;
    return follow(places, step, isGeneric ? resultType : type);
  }, start);
}

/** For `tensors.Select(t => t.Handle)` and every other call that maps a sequence through a delegate. */
function projected(reader: Reader, call: Call): Place[] {
  const sources = call.operands.filter((operand) => isReference(operand.type) && !isDelegate(operand.type));
  return call.operands.flatMap(({ variable }) => {
    const closure = definitionOf(variable);
    const item = closure?.kind === "closure" ? closure.method.parameters[0] : undefined;
    if (closure?.kind !== "closure" || !item) return [];
    const items = follow(
      sources.flatMap((source) => reader.read(source)),
      "element",
      item.type,
    );
    const paths = resultOf(reader.program, closure.method, "result").paths.filter((path) => path.slot === 0);
    return paths.flatMap((path) => along(items, path, closure.method.returnType));
  });
}

function fromConvention(reader: Reader, call: Call, method: MethodSymbol, type: Type): Place[] {
  const subject = call.receiver ?? call.arguments[0]?.value;
  const subjects = (): Place[] => (subject ? reader.read(subject) : []);
  if (hasRole(method, "givesFunctionPointer")) return follow(subjects(), "functionPointer", type);
  if (hasRole(method, "givesHandle")) return follow(subjects(), method, type);

  const { result, receiver } = rowOf(method);
  if (typeof result === "object" && ("aliasOf" in result || "elementOf" in result)) {
    const name = "aliasOf" in result ? result.aliasOf : result.elementOf;
    const places = operandsNamed(call, name).flatMap((operand) => reader.read(operand));
    return "aliasOf" in result ? places : follow(places, "element", type);
  }

  const isFramework = method.containingType.origin === "framework";
  if (isFramework && subject && !hasRole(method, "accessesMemory")) {
    const passed = passedThrough(reader, method, subject, type);
    if (passed) return passed;
  }
  const isAccessor = method.methodKind === "getter" || (method.methodKind === "conversion" && isRaw(type));
  // `listener.Server` is fresh only in that it shares the duty for its receiver, which goes on holding it.
  const isNew = result === "fresh" && receiver === undefined;
  if (isAccessor && (isReference(type) || isRawOrInteger(type)) && !isNew) {
    if (!subject) return isReference(type) ? [reader.shared(method)] : [];
    return follow(subjects(), method.parameters.length > 0 && call.receiver ? "element" : method, type);
  }
  return isRaw(type) ? derivedFrom(reader, call, type) : ownObject(reader, type);
}

/** `Slice`, `AsSpan`, `ToPointer`, `IntPtr.Add` and `handles.ToArray()` give the same memory or handles in a new form. */
function passedThrough(reader: Reader, method: MethodSymbol, subject: Operand, type: Type): Place[] | undefined {
  if (isSpan(type)) return reader.read(subject).map(asBorrowed);
  if (isSpan(subject.type))
    return method.methodKind === "getter" && !isInteger(type)
      ? follow(reader.read(subject), "element", type)
      : undefined;
  if (isRawSequence(subject.type) && isRawSequence(type))
    return [...ownObject(reader, type), ...scalarsIn(reader, [subject])];
  if (!isRaw(subject.type) || !(isRaw(type) || (isInteger(type) && method.name.startsWith("To")))) return undefined;
  const places = reader.read(subject).filter((place) => !isReference(place.type));
  // The bare handle of a `HandleRef` no longer carries its owner.
  return places.map((place) => (hasTrait(place.type, "carriesOwner") ? place.child(method, type) : place));
}

function scalarsIn(reader: Reader, operands: readonly Operand[]): Place[] {
  return operands.flatMap((operand) => reader.read(operand)).filter((place) => isRawOrInteger(place.type));
}

/** With several handles among the arguments, nothing tells which of them the pointer belongs to. */
function derivedFrom(reader: Reader, call: Call | Invoke, type: Type): Place[] {
  // An unsigned one is a `size_t`, and a struct is often a buffer that the caller now owns.
  if (!isHandleType(type) || isNamed(type, "System.UIntPtr")) return [];
  const [handle, another] = call.arguments.filter(
    ({ value }) => value.variable && (isRaw(value.type) || handleGetterOf(value.type)),
  );
  if (!handle || another) return [];
  const getter = handleGetterOf(handle.value.type);
  const places = reader.read(handle.value);
  return follow(getter ? follow(places, getter, getter.returnType) : places, "derived", type);
}

/** The marshaller passes a `SafeHandle` as the handle in it. */
function handleGetterOf(type: Type): MethodSymbol | undefined {
  const symbol = symbolOf(type);
  const [getter] = symbol?.typeKind === "class" ? findMembers(symbol, "DangerousGetHandle") : [];
  return getter?.kind === "method" && hasRole(getter, "givesHandle") ? getter : undefined;
}
