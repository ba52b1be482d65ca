import type {
  BoundBody,
  BoundDeclarator,
  BoundForeach,
  BoundIf,
  BoundLoop,
  BoundStatement,
  BoundSwitch,
  BoundTry,
} from "../semantics/bound.ts";
import { isNamed } from "../semantics/types.ts";
import { extended } from "../syntax/objects.ts";
import type { Span } from "../syntax/span.ts";
import { assignTo } from "./assignments.ts";
import { capturesOf } from "./calls.ts";
import { branchOnCase, branchOnCondition } from "./conditions.ts";
import { type CalleeFacts, Emitter, lastCharacterOf, OpenBlock, operandOf } from "./emitter.ts";
import { type Destination, Exits } from "./exits.ts";
import { lowerValue, lowerValues } from "./expressions.ts";
import type { Graph, Operand } from "./graph.ts";

/** Generated code aside, the largest methods have a few thousand instructions. Analyzing this many takes seconds. */
const MAX_INSTRUCTIONS = 200_000;

/** Returns nothing for a body whose graph would be too large to analyze. */
export function buildGraph(body: BoundBody, callees: CalleeFacts): Graph | undefined {
  const out = new Emitter(body, callees);
  new StatementLowering(out).lower(body.block);
  if (out.size > MAX_INSTRUCTIONS) return undefined;
  if (out.isReached) {
    out.emit(
      body.block,
      { kind: "return", target: undefined, operands: [], value: undefined },
      lastCharacterOf(body.block),
    );
  }
  return out.finish();
}

interface JumpTargets {
  readonly break?: Destination;
  readonly continue?: Destination;
  readonly sections?: readonly Destination[];
}

class StatementLowering {
  readonly #out: Emitter;
  readonly #exits: Exits;
  readonly #labels = new Map<string, Destination>();
  #targets: JumpTargets = {};

  constructor(out: Emitter) {
    this.#out = out;
    this.#exits = new Exits(out);
  }

  lower(node: BoundStatement): void {
    const out = this.#out;
    const exits = this.#exits;
    if (out.size > MAX_INSTRUCTIONS) return;
    const depth = exits.depth;
    switch (node.kind) {
      case "block":
        this.#declareLabels(node.statements);
        this.#lowerList(node.statements, node);
        break;
      case "expression":
        lowerValue(out, node.expression);
        break;
      case "declaration":
        for (const declarator of node.declarators) this.#declare(node, declarator);
        break;
      case "if":
        this.#lowerIf(node);
        break;
      case "loop":
        this.#lowerLoop(node);
        break;
      case "foreach":
        this.#lowerForeach(node);
        break;
      case "switch":
        this.#lowerSwitch(node);
        break;
      case "try":
        this.#lowerTry(node);
        break;
      case "using":
        if (node.resource) this.#disposeAtEnd(node, lowerValue(out, node.resource), node, node.isAwait);
        for (const each of node.declarators) this.#disposeAtEnd(node, this.#declare(node, each), node, node.isAwait);
        this.lower(node.body);
        break;
      case "lock": {
        const value = this.#saved(node, lowerValue(out, node.gate));
        out.emit(node, { kind: "lock", target: undefined, operands: [value], value }, node.gate);
        this.#holdToEnd(node, "unlock", value);
        this.lower(node.body);
        break;
      }
      case "fixed":
        for (const declarator of node.declarators) this.#holdToEnd(node, "unpin", this.#declare(node, declarator));
        this.lower(node.body);
        break;
      case "return": {
        const value = node.value && lowerValue(out, node.value);
        out.emit(node, { kind: "return", target: value && out.result, operands: value ? [value] : [], value });
        exits.jump({ block: out.exit, depth: 0 });
        break;
      }
      case "yield": {
        const value = lowerValue(out, node.value);
        out.emit(node, { kind: "yield", target: undefined, operands: [value], value });
        break;
      }
      case "break":
      case "continue":
        this.#jump(node, this.#targets[node.kind]);
        break;
      case "goto":
        this.#jump(node, this.#labels.get(node.label));
        break;
      case "gotoCase":
        this.#jump(node, node.section === undefined ? undefined : this.#targets.sections?.[node.section]);
        break;
      case "labeled":
        this.#declareLabels([node]);
        this.#lowerList([node], node);
        break;
      case "localFunction":
        out.functions.add(node.function);
        capturesOf(out, node.function, node);
        break;
    }
    exits.leave(depth);
  }

  /** A `using` declaration lasts until the caller leaves the cleanups that the list entered. */
  #lowerList(statements: readonly BoundStatement[], scope: Span): void {
    for (let statement of statements) {
      for (; statement.kind === "labeled"; statement = statement.statement) {
        const label = this.#labels.get(statement.label);
        if (label) this.#out.start(label.block);
      }
      if (statement.kind !== "declaration" || !statement.using) {
        this.lower(statement);
        continue;
      }
      for (const declarator of statement.declarators) {
        this.#disposeAtEnd(statement, this.#declare(statement, declarator), scope, statement.using === "awaitUsing");
      }
    }
  }

  #declareLabels(statements: readonly BoundStatement[]): void {
    let depth = this.#exits.depth;
    for (let statement of statements) {
      for (; statement.kind === "labeled"; statement = statement.statement) {
        this.#labels.set(statement.label, { block: new OpenBlock(), depth });
      }
      if (statement.kind === "declaration" && statement.using) depth += statement.declarators.length;
    }
  }

  /** Returns the value that the local was given. */
  #declare(node: BoundStatement, declarator: BoundDeclarator): Operand {
    const local = this.#out.variable(declarator.local);
    if (!declarator.value) return operandOf(local, declarator);
    if (declarator.local.isRef && declarator.value.kind === "variable")
      this.#out.variable(declarator.value.variable).isAddressTaken = true;
    const value = lowerValue(this.#out, declarator.value);
    this.#out.copy(node, local, value, declarator);
    return value;
  }

  /** The compiler works on a hidden copy, so assigning the variable later changes nothing. */
  #saved(node: BoundStatement, value: Operand): Operand {
    if (!value.variable?.symbol) return value;
    const copy = this.#out.temporary(value.type);
    this.#out.copy(node, copy, value, value);
    return operandOf(copy, value);
  }

  #disposeAtEnd(node: BoundStatement, resource: Operand, scope: Span, isAwait: boolean): void {
    const value = this.#saved(node, resource);
    this.#exits.enter(node, () =>
      this.#out.emit(
        node,
        { kind: "dispose", target: undefined, operands: [value], value, isAwait },
        lastCharacterOf(scope),
      ),
    );
  }

  #holdToEnd(node: BoundStatement, kind: "unlock" | "unpin", value: Operand): void {
    this.#exits.enter(node, () =>
      this.#out.emit(node, { kind, target: undefined, operands: [value], value }, lastCharacterOf(node)),
    );
  }

  /** A jump to nowhere does not compile, so the path just ends. */
  #jump(node: BoundStatement, destination: Destination | undefined): void {
    if (destination) this.#exits.jump(destination);
    else this.#out.throw(node, [], true);
  }

  #within(targets: JumpTargets, lower: () => void): void {
    const outer = this.#targets;
    this.#targets = { ...outer, ...targets };
    lower();
    this.#targets = outer;
  }

  #lowerIf(node: BoundIf): void {
    const out = this.#out;
    const end = new OpenBlock();
    let rest: BoundStatement | undefined = node;
    for (; rest?.kind === "if"; rest = rest.otherwise) {
      const [consequence, otherwise] = [new OpenBlock(), new OpenBlock()];
      branchOnCondition(out, rest.condition, consequence, otherwise);
      out.start(consequence);
      this.lower(rest.consequence);
      out.jump(end);
      out.start(otherwise);
    }
    if (rest) this.lower(rest);
    out.start(end);
  }

  #lowerLoop(node: BoundLoop): void {
    const out = this.#out;
    const [test, body] = [new OpenBlock(), new OpenBlock()];
    const targets = { break: this.#exits.destination(), continue: this.#exits.destination() };
    for (const initializer of node.initializers) this.lower(initializer);
    out.jump(node.testsFirst ? test : body);
    out.start(test);
    if (node.condition) branchOnCondition(out, node.condition, body, targets.break.block);
    out.start(body);
    this.#within(targets, () => this.lower(node.body));
    out.start(targets.continue.block);
    lowerValues(out, node.steps);
    out.jump(test);
    out.start(targets.break.block);
  }

  /** The enumerator is left out: the compiler disposes it, and it stands for the collection that it holds. */
  #lowerForeach(node: BoundForeach): void {
    const out = this.#out;
    const receiver = this.#saved(node, lowerValue(out, node.collection));
    const body = new OpenBlock();
    const targets = { break: this.#exits.destination(), continue: this.#exits.destination() };
    out.start(targets.continue.block);
    out.fork([body, targets.break.block]);
    out.start(body);
    const target = out.temporary(node.elementType);
    out.emit(
      node,
      { kind: "loadElement", target, operands: [receiver], receiver, isIteration: true, position: undefined },
      node.collection,
    );
    assignTo(out, node.target, operandOf(target, node.target), node.target);
    this.#within(targets, () => this.lower(node.body));
    out.jump(targets.continue.block);
    out.start(targets.break.block);
  }

  #lowerSwitch(node: BoundSwitch): void {
    const out = this.#out;
    const subject = lowerValue(out, node.operand);
    const end = this.#exits.destination();
    const sections = node.sections.map((section) => extended(this.#exits.destination(), { section }));
    for (const { block, section } of sections) {
      for (const label of section.cases) {
        const next = new OpenBlock();
        branchOnCase(out, node, subject, label, block, next);
        out.start(next);
      }
    }
    out.jump((sections.find(({ section }) => section.isDefault) ?? end).block);

    this.#within({ break: end, sections }, () => {
      // A label can be reached from any section.
      this.#declareLabels(node.sections.flatMap((section) => section.statements));
      for (const { block, section } of sections) {
        out.start(block);
        this.#lowerList(section.statements, section);
        this.#exits.jump(end);
        this.#exits.leave(end.depth);
      }
    });
    out.start(end.block);
  }

  #lowerTry(node: BoundTry): void {
    const out = this.#out;
    const { finalizer } = node;
    if (finalizer) this.#exits.enter(node, () => this.lower(finalizer));
    if (node.catches.length === 0) {
      this.lower(node.block);
      return;
    }

    const [outerHandler, dispatch, end] = [out.handler, new OpenBlock(), new OpenBlock()];
    const protectedStart = new OpenBlock();
    dispatch.choosesCatch = true;
    out.handler = dispatch;
    out.start(protectedStart);
    out.start(new OpenBlock());
    this.lower(node.block);
    // Without a call in it, the block can still throw in ways that the graph leaves out, such as a failed cast.
    if (!dispatch.receivesExceptions) out.link(protectedStart, dispatch);
    out.jump(end);
    out.handler = outerHandler;

    out.start(dispatch);
    for (const { exceptionType, local, filter, block } of node.catches) {
      const [caught, handled, next] = [new OpenBlock(), new OpenBlock(), new OpenBlock()];
      const catchesAll = !exceptionType || isNamed(exceptionType, "System.Exception");
      out.fork(catchesAll ? [caught] : [caught, next]);
      out.start(caught);
      if (local)
        out.emit(
          node,
          { kind: "compute", target: out.variable(local), operands: [], operator: "catch" },
          local.nameSpan,
        );
      if (filter) branchOnCondition(out, filter, handled, next);
      out.start(handled);
      this.lower(block);
      out.jump(end);
      out.start(next);
    }
    out.throw(node, [], true, lastCharacterOf(node));
    out.start(end);
  }
}
