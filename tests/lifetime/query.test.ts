import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Program } from "../../server/src/lifetime/program.ts";
import { defineQuery } from "../../server/src/lifetime/query.ts";
import { seeded } from "../support/fuzzing.ts";

const SIZE = 8;
const index = fc.integer({ min: 0, max: SIZE - 1 });

// The nodes that can be reached from a node, as bits. Every other step goes through a query that is not recursive.
const reachable = defineQuery(
  (program, node) =>
    node.next.reduce((bits, next) => bits | (next.id % 2 ? relay : reachable)(program, next), 1 << node.id),
  { initial: 0, unknown: -1, equals: (left, right) => left === right },
);
const relay = defineQuery((program, node) => reachable(program, node));

describe("a query", () => {
  it("solves cycles to the same answers in whatever order it is asked", () => {
    const edges = fc.array(fc.tuple(index, index), { maxLength: 16 });
    const property = fc.property(edges, fc.array(index, { minLength: 1 }), (pairs, order) => {
      const nodes = Array.from({ length: SIZE }, (_, id) => ({ id, next: [] }));
      for (const [from, to] of pairs) nodes[from].next.push(nodes[to]);
      const program = new Program();
      for (const start of order) {
        const seen = new Set([nodes[start]]);
        for (const node of seen) for (const next of node.next) seen.add(next);
        const expected = [...seen].reduce((bits, { id }) => bits | (1 << id), 0);
        expect((start % 3 ? reachable : relay)(program, nodes[start])).toBe(expected);
      }
    });
    fc.assert(property, seeded(1000));
  });

  it("gives up on a cycle that never settles", () => {
    const flips = defineQuery((program, key) => (flips(program, key) === "yes" ? "no" : "yes"), {
      initial: "no",
      unknown: "unknown",
      equals: (left, right) => left === right,
    });
    expect(flips(new Program(), {})).toBe("unknown");
  });

  it("gives up on a tree that is too wide, and not on the next question", () => {
    let runs = 0;
    const leaves = defineQuery(
      (program, { depth }) => {
        runs++;
        return depth === 0 ? 1 : leaves(program, { depth: depth - 1 }) + leaves(program, { depth: depth - 1 });
      },
      { initial: 0, unknown: Number.NaN, equals: Object.is },
    );
    const program = new Program();
    expect(leaves(program, { depth: 60 })).toBeNaN();
    expect(runs).toBeLessThan(10_000);
    expect(leaves(program, { depth: 5 })).toBe(32);
  });

  it("can be asked again after it has thrown", () => {
    let attempts = 0;
    const flaky = defineQuery(() => {
      if (++attempts === 1) throw new Error("first");
      return attempts;
    });
    const [program, key] = [new Program(), {}];
    expect(() => flaky(program, key)).toThrow("first");
    expect([flaky(program, key), flaky(program, key)]).toEqual([2, 2]);
  });
});
