// Random methods in which `Probe(n)` asks the runtime which objects it has collected so far.
import fc from "fast-check";

/** Every use is a call that is not inlined, and every condition is opaque, so the optimizer can remove neither. */
export const PRELUDE = `
using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
public sealed class Item : IDisposable {
  public static readonly Dictionary<int, int> Latest = new();
  public static readonly HashSet<int> Finalized = new();
  static int s_serial;
  readonly int _serial;
  public Item(int id) { Latest[id] = _serial = ++s_serial; }
  ~Item() { lock (Finalized) Finalized.Add(_serial); }
  [MethodImpl(MethodImplOptions.NoInlining)] public void Dispose() => GC.KeepAlive(this);
}
public sealed class Box { public object Content; }
public static partial class Program {
  static readonly Random s_random = new(1);
  [MethodImpl(MethodImplOptions.NoInlining)] static bool Flip() => s_random.Next(2) == 0;
  [MethodImpl(MethodImplOptions.NoInlining)] static void Use(object value) => GC.KeepAlive(value);
  [MethodImpl(MethodImplOptions.NoInlining)] static void Probe(int probe) {
    GC.Collect();
    GC.WaitForPendingFinalizers();
    foreach (var (id, serial) in Item.Latest) Console.WriteLine($"{probe} {id} {Item.Finalized.Contains(serial)}");
  }
  static void Main() {
    foreach (var method in typeof(Program).GetMethods()) {
      for (int run = 0; run < 3 && method.IsStatic; run++) { Item.Latest.Clear(); method.Invoke(null, null); }
    }
  }
}`;

const SIMPLE = ["new", "using", "use", "use", "alias", "list", "array", "box", "closure", "reassign"] as const;
const COMPOUND = ["if", "ifElse", "while", "finally", "lock", "return"] as const;

interface Step {
  kind: (typeof SIMPLE)[number] | (typeof COMPOUND)[number];
  pick: number;
  blocks?: Step[][];
}

function steps(depth: number): fc.Arbitrary<Step[]> {
  const simple = fc.record({ kind: fc.constantFrom(...SIMPLE), pick: fc.nat(50) });
  if (depth === 0) return fc.array(simple, { maxLength: 3 });
  const blocks = fc.array(steps(depth - 1), { minLength: 2, maxLength: 2 });
  const compound = fc.record({ kind: fc.constantFrom(...COMPOUND), pick: fc.nat(50), blocks });
  return fc.array(fc.oneof({ arbitrary: simple, weight: 3 }, compound), {
    minLength: depth * 3 - 2,
    maxLength: depth * 5,
  });
}

export function generateMethods(count: number, seed: number): string {
  let serial = 0;
  const print = (block: Step[], outer: string[]): string => {
    const names = [...outer];
    const own: string[] = [];
    const declare = (text: (name: string) => string) => {
      const name = `v${++serial}`;
      names.push(name);
      return text(name);
    };
    const printStep = ({ kind, pick, blocks = [] }: Step): string => {
      const some = names[pick % names.length];
      const inner = (index: number) => `{\n${print(blocks[index], names)}\n}`;
      if (some === undefined || kind === "new") return declare((name) => `var ${name} = new Item(${serial});`);
      switch (kind) {
        case "using":
          return declare((name) => `using var ${name} = new Item(${serial});`);
        case "use":
          return `Use(${some});`;
        case "alias":
          own.push(`v${serial + 1}`);
          return declare((name) => `object ${name} = ${some};`);
        case "list":
          return declare((name) => `var ${name} = new List<object>(); ${name}.Add(${some});`);
        case "array":
          return declare((name) => `var ${name} = new object[] { ${some} };`);
        case "box":
          return declare((name) => `var ${name} = new Box { Content = ${some} };`);
        // A variable that is captured or belongs to an outer block would hold one object on some runs and another on others.
        case "closure":
          own.length = 0;
          return declare((name) => `Action ${name} = () => Use(${some});`);
        case "reassign":
          return own.length > 0 ? `${own[pick % own.length]} = null;` : "";
        case "if":
          return `if (Flip()) ${inner(0)}`;
        case "ifElse":
          return `if (Flip()) ${inner(0)} else ${inner(1)}`;
        case "while":
          return `while (Flip()) ${inner(0)}`;
        case "finally":
          return `try ${inner(0)} finally { Use(${some}); }`;
        case "lock":
          return `lock (${some} ?? new object()) ${inner(0)}`;
        case "return":
          return `if (Flip()) { Use(${some}); Probe(${++serial}); return; }`;
      }
    };
    return block.map((step) => `${printStep(step)}\nProbe(${++serial});`).join("\n");
  };
  const bodies = fc.sample(steps(2), { numRuns: count, seed });
  const methods = bodies.map((body, index) => `public static void M${index}() {\n${print(body, [])}\n}`);
  return `using System;\nusing System.Collections.Generic;\npublic static partial class Program {\n${methods.join("\n")}\n}`;
}
