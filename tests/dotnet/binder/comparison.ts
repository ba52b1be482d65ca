/** Compares what we bind with what Targets.cs prints for Roslyn. */
import { bindMember } from "../../../server/src/semantics/bodies.ts";
import { walk } from "../../../server/src/semantics/walk.ts";

function printType(type) {
  switch (type.kind) {
    case "named": {
      const { name, typeParameters } = type.symbol;
      if (typeParameters.length === 0 || name === "<anonymous>") return name;
      return `${name}<${type.arguments.slice(-typeParameters.length).map(printType).join(", ")}>`;
    }
    case "array":
      return `${printType(type.element)}[${",".repeat(type.rank - 1)}]`;
    case "pointer":
      return `${printType(type.element)}*`;
    case "typeParameter":
      return type.name;
    default:
      return type.kind === "unknown" ? "?" : type.kind;
  }
}

function printMember({ containingType, name, methodKind, typeParameters = [], parameters }) {
  if (methodKind === "localFunction") return `local ${name}`;
  const types = parameters.map(({ refKind, type }) => (refKind === "none" ? "" : `${refKind} `) + printType(type));
  const arity = typeParameters.length > 0 ? `\`${typeParameters.length}` : "";
  return `${containingType.fullName}.${name}${arity}(${types.join(", ")})`;
}

function localsOfPattern(pattern) {
  if (pattern.kind === "not") return localsOfPattern(pattern.pattern);
  if (pattern.kind === "and" || pattern.kind === "or") return [pattern.left, pattern.right].flatMap(localsOfPattern);
  return [pattern.local ?? [], ...(pattern.parts ?? []).map((part) => localsOfPattern(part.pattern))].flat();
}

function localsOf(node) {
  if (node.kind === "variable") return node.declares ? [node.variable] : [];
  const cases = node.kind === "is" ? [node] : (node.arms ?? node.sections?.flatMap((section) => section.cases) ?? []);
  return [
    ...cases.flatMap(({ pattern }) => localsOfPattern(pattern)),
    ...(node.declarators ?? []).map(({ local }) => local),
  ];
}

function targetOf(node) {
  if (node.kind === "invoke") return "invoke";
  if (node.kind === "new" && !node.method)
    return node.unmatched.length === 0 && node.type.kind !== "unknown" ? "zeroed" : undefined;
  if (node.kind !== "call" && node.kind !== "new") return undefined;
  return node.method.methodKind === "conversion" ? undefined : printMember(node.method);
}

/** Our answers for a file, by kind and span. */
export function answersIn(compilation, file) {
  const answers = new Map();
  const add = (kind, { start, end }, answer) => answer && answers.set(`${kind}\t${start}\t${end}`, answer);
  for (const method of compilation.methodsIn(file)) {
    const bound = bindMember(method);
    if ("skipped" in bound) continue;
    // Children come last and so win, as they should: an implied `Add` has the span of the item that it adds.
    walk(bound.block, (node) => {
      add("call", node, targetOf(node));
      if (node.kind === "property" && node.arguments.length > 0) add("indexer", node, printMember(node.property));
      for (const local of localsOf(node)) add("local", local.nameSpan, printType(local.type));
    });
  }
  return answers;
}

/** A row for each answer of Roslyn's, in which `ours` is missing if we did not resolve it. */
export function compareWithRoslyn(compilation, roslynOutput) {
  const files = new Map(compilation.files.map((file) => [file.path, { file, answers: answersIn(compilation, file) }]));
  return roslynOutput
    .split(/\r?\n/)
    .map((line) => line.split("\t"))
    .filter(([path]) => files.has(path))
    .map(([path, kind, start, end, theirs]) => {
      const { file, answers } = files.get(path);
      const code = file.text.slice(Number(start), Number(end));
      return { file, start: Number(start), kind, code, theirs, ours: answers.get(`${kind}\t${start}\t${end}`) };
    });
}
