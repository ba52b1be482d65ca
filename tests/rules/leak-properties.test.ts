import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findingsIn } from "../support/check.ts";
import { seeded } from "../support/fuzzing.ts";

const FLAGS = ["a", "b", "c"];

// Statements over one open stream and three flags. `run` is the truth: what happens for one choice of the flags.
const { statement } = fc.letrec((again) => ({
  statement: fc.oneof(
    { maxDepth: 4, depthSize: "medium" },
    fc.constantFrom(
      { text: "file.ReadByte();", run: () => "next" },
      { text: "file.Dispose();", run: (world) => close(world) },
      { text: "Release(file);", run: (world) => close(world) },
      { text: "return;", run: () => "return" },
    ),
    fc.tuple(again("statement"), again("statement")).map(([first, second]) => ({
      text: `${first.text} ${second.text}`,
      run: (world) => (first.run(world) === "return" ? "return" : second.run(world)),
    })),
    fc.tuple(fc.constantFrom(...FLAGS), again("statement"), again("statement")).map(([flag, yes, no]) => ({
      text: `if (${flag}) { ${yes.text} } else { ${no.text} }`,
      run: (world) => (world[flag] ? yes : no).run(world),
    })),
    fc.tuple(fc.constantFrom(...FLAGS), again("statement")).map(([flag, body]) => ({
      text: `try { ${body.text} } finally { if (${flag}) file.Dispose(); }`,
      run: (world) => {
        const outcome = body.run(world);
        if (world[flag]) close(world);
        return outcome;
      },
    })),
  ),
}));

function close(world) {
  world.isOpen = false;
  return "next";
}

function leaks({ run }) {
  return Array.from({ length: 2 ** FLAGS.length }).some((_, bits) => {
    const world = { isOpen: true, ...Object.fromEntries(FLAGS.map((flag, index) => [flag, (bits >> index) & 1])) };
    run(world);
    return world.isOpen;
  });
}

function isReported({ text }) {
  const source = `class C {
    void M(bool a, bool b, bool c) { var file = File.OpenRead("a"); ${text} }
    static void Release(IDisposable resource) => resource.Dispose();
  }`;
  return findingsIn(source).some(({ rule }) => rule.code === "DL201");
}

describe("not-disposed, on generated methods", () => {
  it("reports every method in which some run leaks", () => {
    fc.assert(
      fc.property(statement, (body) => !leaks(body) || isReported(body)),
      seeded(300, 2),
    );
  });

  it("is quiet where no run leaks", () => {
    const falseAlarms = fc
      .sample(statement, { seed: 3, numRuns: 300 })
      .filter((body) => !leaks(body) && isReported(body));
    expect(falseAlarms.map(({ text }) => text)).toEqual([]);
  });
});
