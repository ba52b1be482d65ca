// The runtime, optimizing and collecting as eagerly as it can, is the judge of what we say about lifetimes.
import { expect, it } from "vitest";
import { lifetimeAt } from "../../server/src/lifetime/collection/view.ts";
import { findingsIn, projectOf } from "../support/check.ts";
import { fixturesIn } from "../support/fixtures.ts";
import { generateMethods, PRELUDE } from "./collection/generate.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";

const { compile } = useCompiler();

function run(sources: Parameters<typeof compile>[0]) {
  const { exitCode, stdout, stderr } = runProgram(compile(sources, { target: "program" }));
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: "" });
  return stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(" "));
}

it("reports in exactly the scenarios that lose their object", () => {
  const [{ text }] = fixturesIn("collection/runtime");
  const findings = findingsIn(text).filter(({ rule }) => rule.code.startsWith("DL1"));
  const scenarioOf = (offset: number) => [...text.slice(0, offset).matchAll(/ class (\w+)/g)].at(-1)?.[1];
  const lost = run(text).flatMap(([name, wasLost]) => (wasLost === "True" ? [name] : []));

  expect(findings.map(({ span }) => scenarioOf(span.start))).toEqual(lost);
  const codes = new Set(findings.map(({ rule }) => rule.code));
  expect([...codes].sort()).toEqual(["DL101", "DL102", "DL103", "DL104", "DL105", "DL106"]);
});

it("never calls an object live where the runtime has collected it", () => {
  const text = generateMethods(150, 20_261);
  const context = projectOf([text, PRELUDE]);
  const offsets = (pattern: RegExp) => new Map([...text.matchAll(pattern)].map((match) => [match[1], match.index]));
  const probes = offsets(/Probe\((\d+)\)/g);
  const lifetimes = new Map([...offsets(/new Item\((\d+)\)/g)].map(([id, at]) => [id, lifetimeAt(context, at)]));
  expect([...lifetimes.values()].filter((lifetime) => lifetime?.state !== "collectable")).toEqual([]);

  const observations = run({ "Methods.cs": text, "Prelude.cs": PRELUDE }).map(([probe, id, isCollected]) => {
    const at = probes.get(probe) ?? -1;
    const isLive = lifetimes.get(id)?.liveRanges.some(({ start, end }) => start <= at && at < end);
    return { probe, id, isLive, isCollected: isCollected === "True" };
  });
  const count = (isLive: boolean, isCollected: boolean) =>
    observations.filter((each) => each.isLive === isLive && each.isCollected === isCollected).length;

  expect(observations.filter(({ isLive, isCollected }) => isLive && isCollected)).toEqual([]);
  // Calling nothing live would pass the first test.
  expect(count(true, false)).toBeGreaterThan(1000);
  expect(count(false, true)).toBeGreaterThan(4 * count(false, false));
});
