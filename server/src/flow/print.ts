import { type Assumption, type Graph, type Instruction, mayThrow, type Operand, type Variable } from "./graph.ts";

/** The reachable part of a graph as text, for tests and for debugging. Empty blocks that only pass control on are left out. */
export function printGraph(graph: Graph): string {
  const isPassage = (block: Graph["entry"]): boolean => block.instructions.length === 0 && block.edges.length === 1;
  const shown = graph.blocks.filter(
    (block) => block.isReachable && block.edges.length + block.instructions.length > 0 && !isPassage(block),
  );
  const nameOf = (start: Graph["entry"]): string => {
    const passed = new Set([start]);
    let block = start;
    for (block of passed) if (isPassage(block)) passed.add(block.edges[0]?.to ?? block);
    if (block === graph.exit) return "exit";
    return block === graph.failure ? "failure" : `b${shown.indexOf(block)}`;
  };
  return shown
    .flatMap((block) => [
      block.instructions.some(mayThrow)
        ? `${nameOf(block)}: on exception ${nameOf(block.handler)}`
        : `${nameOf(block)}:`,
      ...block.instructions.map((instruction) => `  ${printInstruction(instruction)}`),
      ...block.edges.map(({ to, assumption }) => `  -> ${nameOf(to)}${assumption ? printAssumption(assumption) : ""}`),
    ])
    .join("\n");
}

function printInstruction(instruction: Instruction): string {
  const target = instruction.target && instruction.kind !== "return" ? `${printVariable(instruction.target)} = ` : "";
  return `${target}${verbOf(instruction)} ${instruction.operands.map(printOperand).join(", ")}`.trimEnd();
}

function verbOf(instruction: Instruction): string {
  switch (instruction.kind) {
    case "compute":
      return instruction.operator;
    case "load":
    case "store":
      return `${instruction.kind}.${instruction.field.name}`;
    case "call":
      return instruction.creates ? "new" : `call.${instruction.method?.name}`;
    default:
      return instruction.kind;
  }
}

function printAssumption(assumption: Assumption): string {
  const subject = ` if ${printVariable(assumption.variable)} ${assumption.holds ? "is" : "is not"}`;
  if (assumption.kind === "equals") return `${subject} ${assumption.value}`;
  if (assumption.kind === "sameAs") return `${subject} ${printVariable(assumption.other)}`;
  return `${subject} ${assumption.type.kind === "named" ? assumption.type.symbol.name : assumption.type.kind}`;
}

function printOperand({ variable, constant }: Operand): string {
  if (variable) return printVariable(variable);
  return constant === undefined ? "_" : String(constant);
}

function printVariable({ id, kind, symbol }: Variable): string {
  return symbol?.name ?? (kind === "this" ? "this" : `t${id}`);
}
