// The values of one body, each named by where it comes from: `this`, `mesh._handle`, `tensors[…].Handle`.
import type { Instruction, Variable } from "../../flow/graph.ts";
import type { FieldSymbol, MethodSymbol, Type } from "../../semantics/symbols.ts";

export type Origin =
  /** A parameter, `this`, or a variable of the code around a lambda. */
  | { readonly kind: "entry"; readonly variable: Variable }
  /** A creation, or a call whose result is none of its inputs. */
  | { readonly kind: "instruction"; readonly instruction: Instruction }
  /** A static member, or something that one holds. */
  | { readonly kind: "static"; readonly member: FieldSymbol | MethodSymbol };

export type Step =
  | FieldSymbol
  /** A getter or a conversion whose body cannot be read. */
  | MethodSymbol
  | "element"
  /** A pointer that native code gave for a handle. It may lie inside the same object, or be a new allocation. */
  | "derived"
  /** A derived pointer that is known to be borrowed, because a getter or a span hands it out. */
  | "interior"
  /** The native function pointer of a delegate. */
  | "functionPointer";

/** Handles lie two or three steps from a variable. Longer paths multiply in loops that walk a linked structure. */
const MAX_STEPS = 5;

/** Each place exists once in its body, so places compare with `===`. */
export class Place {
  readonly origin: Origin;
  readonly type: Type;
  readonly parent: Place | undefined;
  readonly step: Step | undefined;
  /** From the root down to this place. */
  readonly chain: readonly Place[];
  readonly root: Place;
  #children: Map<Step, Place> | undefined;

  constructor(origin: Origin, type: Type, parent?: Place, step?: Step) {
    this.origin = origin;
    this.type = type;
    this.parent = parent;
    this.step = step;
    this.chain = [...(parent?.chain ?? []), this];
    this.root = parent?.root ?? this;
  }

  get children(): Iterable<Place> {
    return this.#children?.values() ?? [];
  }

  /** A step that the path has taken already leads back there, so `node.Next.Next` is `node.Next`. */
  child(step: Step, type: Type): Place {
    const earlier = this.chain.find((place) => place.step === step);
    if (earlier && (step !== "element" || earlier.type === type)) return earlier;
    if (this.chain.length > MAX_STEPS) return this;
    this.#children ??= new Map();
    const child = this.#children.get(step) ?? new Place(this.origin, type, this, step);
    this.#children.set(step, child);
    return child;
  }

  isWithin(ancestor: Place): boolean {
    return this.chain.includes(ancestor);
  }

  get isThis(): boolean {
    return !this.parent && this.origin.kind === "entry" && this.origin.variable.kind === "this";
  }
}
