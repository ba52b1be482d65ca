import type { BodyRef, Node } from "./ast.ts";

/** The fields of a node of that kind that can hold nodes. */
type ChildField<Kind extends Node["kind"], N = Node> = N extends { readonly kind: infer Kinds }
  ? Kind extends Kinds
    ? { [Field in keyof N]: [Extract<N[Field], Node | readonly Node[]>] extends [never] ? never : Field }[keyof N]
    : never
  : never;

const TYPE_FIELDS = ["attributes", "typeParameters", "parameters", "baseList", "members"] as const;
const PROPERTY_FIELDS = ["attributes", "type", "explicitInterface", "parameters", "accessors"] as const;

/** In source order, except that constraints stand with their type parameter and array lengths with their type. */
const CHILD_FIELDS: { readonly [Kind in Node["kind"]]: readonly ChildField<Kind>[] } = {
  "predefined-type": [],
  "named-type": ["qualifier", "typeArguments"],
  "array-type": ["element", "sizes"],
  "nullable-type": ["element"],
  "pointer-type": ["element"],
  "function-pointer-type": ["parameters", "returnType"],
  "function-pointer-parameter": ["type"],
  "tuple-type": ["elements"],
  "tuple-type-element": ["type"],
  "ref-type": ["element"],
  "omitted-type": [],
  literal: [],
  "interpolated-string": ["interpolations"],
  interpolation: ["expression", "alignment"],
  name: ["typeArguments"],
  this: [],
  base: [],
  parenthesized: ["expression"],
  "member-access": ["receiver", "typeArguments"],
  "element-access": ["receiver", "arguments"],
  invocation: ["callee", "arguments"],
  argument: ["expression"],
  "conditional-access": ["receiver", "whenNotNull"],
  "conditional-receiver": [],
  unary: ["operand"],
  postfix: ["operand"],
  binary: ["left", "right"],
  assignment: ["left", "right"],
  conditional: ["condition", "whenTrue", "whenFalse"],
  range: ["from", "to"],
  cast: ["type", "operand"],
  as: ["operand", "type"],
  is: ["operand", "pattern"],
  await: ["operand"],
  "throw-expression": ["operand"],
  ref: ["operand"],
  "checked-expression": ["operand"],
  typeof: ["type"],
  sizeof: ["type"],
  default: ["type"],
  "object-creation": ["type", "arguments", "initializer"],
  "anonymous-object-creation": ["members"],
  "anonymous-member": ["value"],
  "array-creation": ["type", "initializer"],
  initializer: ["elements"],
  "implicit-element-access": ["arguments"],
  collection: ["elements"],
  spread: ["operand"],
  with: ["operand", "initializer"],
  tuple: ["elements"],
  declaration: ["type", "designation"],
  lambda: ["attributes", "returnType", "parameters", "body"],
  "switch-expression": ["operand", "arms"],
  "switch-arm": ["pattern", "guard", "value"],
  query: ["clauses"],
  "from-clause": ["type", "source"],
  "join-clause": ["type", "source", "outerKey", "innerKey"],
  "let-clause": ["value"],
  "where-clause": ["condition"],
  "orderby-clause": ["orderings"],
  ordering: ["key"],
  "select-clause": ["value"],
  "group-clause": ["value", "key"],
  "into-clause": [],
  intrinsic: ["operand", "type"],
  "discard-pattern": [],
  "constant-pattern": ["value"],
  "type-pattern": ["type", "designation"],
  "var-pattern": ["designation"],
  "relational-pattern": ["value"],
  "recursive-pattern": ["type", "positional", "properties", "designation"],
  subpattern: ["pattern"],
  "list-pattern": ["elements", "designation"],
  "slice-pattern": ["pattern"],
  "not-pattern": ["pattern"],
  "binary-pattern": ["left", "right"],
  "parenthesized-pattern": ["pattern"],
  "variable-designation": [],
  "discard-designation": [],
  "tuple-designation": ["elements"],
  block: ["statements"],
  empty: [],
  "expression-statement": ["expression"],
  "local-declaration": ["declaration"],
  "variable-declaration": ["type", "declarators"],
  "variable-declarator": ["initializer"],
  "local-function": ["attributes", "returnType", "typeParameters", "parameters", "body"],
  if: ["condition", "whenTrue", "whenFalse"],
  switch: ["operand", "sections"],
  "switch-section": ["labels", "statements"],
  "switch-label": ["pattern", "guard"],
  while: ["condition", "body"],
  do: ["body", "condition"],
  for: ["declaration", "initializers", "condition", "incrementors", "body"],
  foreach: ["variable", "collection", "body"],
  break: [],
  continue: [],
  "yield-break": [],
  goto: ["caseValue"],
  labeled: ["statement"],
  return: ["expression"],
  throw: ["expression"],
  "yield-return": ["expression"],
  try: ["block", "catches", "finallyBlock"],
  catch: ["type", "filter", "block"],
  using: ["resource", "body"],
  lock: ["expression", "body"],
  fixed: ["declaration", "body"],
  checked: ["block"],
  unchecked: ["block"],
  unsafe: ["block"],
  "expression-body": ["expression"],
  "value-initializer": ["expression"],
  "constructor-initializer": ["arguments"],
  "top-level": ["statements"],
  "compilation-unit": ["usings", "attributes", "members"],
  "using-directive": ["target"],
  namespace: ["usings", "members"],
  attribute: ["type", "arguments"],
  "attribute-argument": ["expression"],
  class: TYPE_FIELDS,
  struct: TYPE_FIELDS,
  interface: TYPE_FIELDS,
  "base-list": ["types"],
  enum: ["attributes", "underlyingType", "members"],
  "enum-member": ["attributes", "value"],
  delegate: ["attributes", "returnType", "typeParameters", "parameters"],
  "type-parameter": ["attributes", "constraintTypes"],
  parameter: ["attributes", "type", "defaultValue"],
  field: ["attributes", "type", "declarators"],
  "field-declarator": ["constantValue"],
  method: ["attributes", "returnType", "explicitInterface", "typeParameters", "parameters"],
  constructor: ["attributes", "parameters"],
  finalizer: ["attributes"],
  operator: ["attributes", "returnType", "explicitInterface", "parameters"],
  property: PROPERTY_FIELDS,
  indexer: PROPERTY_FIELDS,
  event: PROPERTY_FIELDS,
  accessor: ["attributes"],
  extension: ["attributes", "typeParameters", "receiver", "members"],
};

/** Calls `visit` on each child in source order. A declaration's bodies are not its children: see `bodiesOf`. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  for (const field of CHILD_FIELDS[node.kind]) {
    const value: Node | Node[] | undefined = Reflect.get(node, field);
    if (Array.isArray(value)) for (const child of value) visit(child);
    else if (value) visit(value);
  }
}

/** Visits a node and then all below it, in source order and without recursion. Return `false` to skip the children. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => unknown): void {
  const pending: Node[] = [root];
  const parents: (Node | undefined)[] = [undefined];
  const children: Node[] = [];
  const collect = (child: Node): void => {
    children.push(child);
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node, parents.pop()) === false) continue;
    forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) {
      pending.push(child);
      parents.push(node);
    }
  }
}

/** The bodies that the declarations at and below `root` refer to. */
export function bodiesOf(root: Node): BodyRef[] {
  const refs: BodyRef[] = [];
  walk(root, (node) => {
    for (const ref of ownBodies(node)) if (ref) refs.push(ref);
  });
  return refs.sort((a, b) => a.start - b.start);
}

/** The bodies that this one declaration refers to. */
export function ownBodies(node: Node): readonly (BodyRef | undefined)[] {
  switch (node.kind) {
    case "compilation-unit":
      return [node.topLevel];
    case "base-list":
      return [node.arguments];
    case "field-declarator":
      return [node.initializer];
    case "constructor":
      return [node.initializer, node.body];
    case "method":
    case "finalizer":
    case "operator":
    case "accessor":
      return [node.body];
    case "property":
    case "indexer":
      return [node.expressionBody, node.initializer];
    default:
      return [];
  }
}
