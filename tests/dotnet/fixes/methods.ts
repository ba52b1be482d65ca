// Writes random methods over the types of test-fixtures/fixes/Probe.cs, with every shape that a fix must cut around.
import fc from "fast-check";

interface Scope {
  /** The locals that have a probe, those of them that may be assigned, and expressions that give a number. */
  probes: string[];
  variables: string[];
  numbers: string[];
  depth: number;
  isInLoop?: boolean;
  mayReturn?: boolean;
  mayAwait?: boolean;
}

type Form = (scope: Scope, id: number) => string | false;

export function randomBodies(options: { seed: number; numRuns: number }): string[] {
  return fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), options).map((choices) => {
    const scope = { probes: [], variables: [], numbers: [], depth: 2, mayReturn: true, mayAwait: true };
    const writer = new Writer(() => choices.next().value);
    return `${writer.statements(scope, 8)}\nreturn ${writer.number(scope)};`;
  });
}

class Writer {
  #ids = 0;

  constructor(readonly random: () => number) {}

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random() % items.length];
  }

  /** A form that does not fit the scope gives false. */
  any(forms: readonly Form[], scope: Scope): string {
    const id = ++this.#ids;
    return this.pick(forms)(scope, id) || this.any(forms, scope);
  }

  number(scope: Scope): string {
    return this.any(this.numbers, scope);
  }

  condition(scope: Scope) {
    return this.pick([() => "Probe.Choose()", () => `Probe.Choose() && ${this.number(scope)} > 3`])();
  }

  statements(scope: Scope, most: number): string {
    const forms = scope.depth > 0 ? [...this.simple, ...this.simple, ...this.nested] : this.simple;
    return Array.from({ length: 1 + (this.random() % most) }, () => this.any(forms, scope)).join("\n");
  }

  block(scope: Scope, changes: Partial<Scope> = {}) {
    const inner = structuredClone({ ...scope, depth: scope.depth - 1, ...changes });
    return `{\n${this.statements(inner, 3)}\n}`;
  }

  /** For the forms that need a probe. */
  withProbe(write: (probe: string, scope: Scope, id: number) => string): Form {
    return (scope, id) => scope.probes.length > 0 && write(this.pick(scope.probes), scope, id);
  }

  readonly numbers: Form[] = [
    (_, id) => `${id}`,
    (scope) => scope.numbers.length > 0 && this.pick(scope.numbers),
    (scope) => scope.numbers.length > 0 && `${this.pick(scope.numbers)} + ${this.number(scope)}`,
    this.withProbe((probe) => `${probe}.Read()`),
    this.withProbe((probe) => `Probe.Use(${probe})`),
    (scope, id) =>
      this.pick([
        `new Probe(${id}).Read()`,
        `Probe.Use(new Probe(${id}))`,
        `new Wrapper(new Probe(${id})).Read()`,
        `new Probe(${id}).Rows().Sum()`,
        `(Probe.Maybe(${id})?.Read() ?? 0)`,
        scope.mayAwait && `await new Probe(${id}).ReadAsync()`,
      ]),
  ];

  readonly simple: Form[] = [
    (scope) => `Probe.Step(${this.number(scope)});`,
    (scope, id) => opens(scope, `p${id}`, `var p${id} = new Probe(${id});`),
    (scope, id) => opens(scope, `p${id}`, `var p${id} = new Probe(${id}) { Value = ${this.number(scope)} };`),
    (scope, id) => opens(scope, `p${id}`, `Probe p${id} = new Probe(${id}), q${id} = new Probe(-${id});`),
    (scope, id) => scope.mayReturn && opens(scope, `p${id}`, `if (!Probe.TryOpen(${id}, out var p${id})) return 0;`),
    (scope, id) => scope.variables.length > 0 && `${this.pick(scope.variables)} = new Probe(${id});`,
    (scope, id) => gives(scope, `n${id}`, `var n${id} = ${this.number(scope)};`),
    (scope, id) => gives(scope, `n${id}`, `int n${id};\nProbe.Step(${this.number(scope)});\nn${id} = ${id};`),
    (scope, id) => gives(scope, `n${id}`, `int.TryParse($"{(${this.number(scope)})}", out var n${id});`),
    (scope, id) => gives(scope, `f${id}()`, `var f${id} = () => ${this.number({ ...scope, mayAwait: false })};`),
    (scope, id) => gives(scope, `F${id}()`, `int F${id}() => ${this.number({ ...scope, mayAwait: false })};`),
    this.withProbe((probe, scope, id) => gives(scope, `v${id}.Read()`, `var v${id} = ${probe}.Split();`)),
    this.withProbe((probe, scope, id) => gives(scope, `w${id}.Read()`, `var w${id} = new Wrapper(${probe});`)),
    this.withProbe((probe, scope, id) => gives(scope, `r${id}.Sum()`, `var r${id} = ${probe}.Rows();`)),
    this.withProbe((probe, scope) => {
      scope.probes = scope.probes.filter((other) => other !== probe);
      return this.pick([`${probe}.Dispose();`, `${probe}.Dispose();`, `Probe.Kept = ${probe};`]);
    }),
    (scope) => scope.mayReturn && `if (${this.condition(scope)}) return ${this.number(scope)};`,
    (scope) => scope.isInLoop && `if (${this.condition(scope)}) ${this.pick(["break", "continue"])};`,
  ];

  readonly nested: Form[] = [
    (scope) => `if (${this.condition(scope)})\n${this.block(scope)}\nelse\n${this.block(scope)}`,
    (scope, id) => `for (var i${id} = 0; i${id} < 2; i${id}++)\n${this.block(scope, { isInLoop: true })}`,
    (scope, id) => `foreach (var x${id} in new Probe(${id}).Rows())\n${this.block(scope, { isInLoop: true })}`,
    (scope) => `try\n${this.block(scope)}\ncatch (IOException)\n${this.block(scope)}`,
    (scope) => `try\n${this.block(scope)}\nfinally\n${this.block(scope, { mayReturn: false, isInLoop: false })}`,
    (scope) => `lock (Probe.Log)\n${this.block(scope, { mayAwait: false })}`,
    (scope, id) => `using (var u${id} = new Probe(${id}))\n${this.block(scope, { probes: [`u${id}`] })}`,
    (scope, id) => `if (Probe.TryOpen(${id}, out var o${id}))\n${this.block(scope, { probes: [`o${id}`] })}`,
    (scope) => `switch (Probe.Choose())\n{\ncase true:\n${this.block(scope).slice(2, -1)}break;\n}`,
    (scope, id) => scope.mayReturn && `if (Probe.Choose()) goto L${id};\n${this.block(scope)}\nL${id}:\nProbe.Step(0);`,
  ];
}

function opens(scope: Scope, probe: string, statement: string) {
  scope.probes.push(probe);
  scope.variables.push(probe);
  return statement;
}

function gives(scope: Scope, number: string, statement: string) {
  scope.numbers.push(number);
  return statement;
}
