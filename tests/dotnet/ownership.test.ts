// What we say of objects that pass through random helpers, against what becomes of them in the runtime.
import { beforeAll, expect, it } from "vitest";
import { fixAllFiles } from "../fixes/support.ts";
import { findingsIn, IMPLICIT_USINGS } from "../support/check.ts";
import { seeded } from "../support/fuzzing.ts";
import { randomRelays } from "./ownership/relays.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";

const { compile } = useCompiler();
const relays = randomRelays(seeded(400)).map((members, index) => `static class C${index}\n{\n${members}\n}\n`);

const HELPERS = `
  class Box { public Item Value; }
  static class Dice { public static Random Source; public static bool Roll() => Source.Next(2) == 0; }`;

/** The checker sees an item that holds a file, and the runtime one that reports on itself. */
const CHECKED_ITEM = `${HELPERS}
  sealed class Item : IDisposable {
    readonly FileStream _file = File.OpenRead("a");
    public void Use() => _file.ReadByte();
    public void Dispose() => _file.Dispose();
  }`;

const DRIVER = `${IMPLICIT_USINGS.map((name) => `global using ${name};`).join("\n")}
  Action[] relays = [${relays.map((_, index) => `C${index}.Run`).join(", ")}];
  foreach (var relay in relays) {
    (Item.Made, Item.WasUsedLate, Dice.Source) = ([], false, new Random(1));
    for (var run = 0; run < 200; run++) relay();
    GC.Collect();
    var isLost = Item.Made.Any(made => !made.Item.IsAlive && !made.IsGone[0]);
    var isBroken = Item.WasUsedLate || Item.Made.Any(made => made.Item.IsAlive && made.IsGone[0]);
    Console.WriteLine($"{(isLost ? "lost" : "")} {(isBroken ? "broken" : "")}.");
  }
  ${HELPERS}
  sealed class Item : IDisposable {
    public static List<(WeakReference Item, bool[] IsGone)> Made;
    public static bool WasUsedLate;
    readonly bool[] _isGone = [false];
    public Item() => Made.Add((new WeakReference(this), _isGone));
    public void Use() => WasUsedLate |= _isGone[0];
    public void Dispose() => _isGone[0] = true;
  }`;

function outcomesOf(texts: readonly string[]) {
  const program = compile({ "Relays.cs": texts.join(""), "Driver.cs": DRIVER }, { target: "program" });
  return runProgram(program).stdout.trim().split(/\r?\n/);
}

let outcomes: string[];
beforeAll(() => {
  outcomes = outcomesOf(relays);
});

it("a leak is a warning only where some run loses an object", () => {
  // A helper may be behind a branch that no run takes.
  const warnsOfRun = (text: string) =>
    findingsIn([text, CHECKED_ITEM]).some(
      ({ severity, container, rule }) => severity === "warning" && container?.name === "Run" && rule.code !== "DL209",
    );
  const warned = relays.flatMap((text, index) => (warnsOfRun(text) ? { text, outcome: outcomes[index] } : []));
  expect(warned.length).toBeGreaterThan(relays.length / 10);
  expect(warned.filter(({ outcome }) => !outcome.includes("lost")).slice(0, 1)).toEqual([]);
});

it("a safe fix disposes nothing that is still in use", () => {
  const fixed = relays.map(
    (text) => fixAllFiles({ "Item.cs": CHECKED_ITEM, "C.cs": text }, { isSafeOnly: true })["C.cs"],
  );
  const broken = outcomesOf(fixed).flatMap((after, index) =>
    after.includes("broken") && !outcomes[index].includes("broken") ? fixed[index] : [],
  );
  expect(fixed).not.toEqual(relays);
  expect(broken.slice(0, 1)).toEqual([]);
});
