import { describe, expect, it } from "vitest";
import { findingsIn } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";

describe("objects that are kept alive too long", () => {
  testFixtures("rooting", /^DL5/);
});

describe("a forced collection", () => {
  it.each([
    ["GC.Collect();", /pauses every thread/],
    ["var x = new Probe(); x = null; GC.Collect();", /'x': Debug builds and first calls/],
    ["var x = new object(); var weak = new WeakReference(x); GC.Collect();", /'x': Debug builds and first calls/],
    ["var x = new Probe(); var y = x; x = null; GC.Collect(); Console.WriteLine(y);", /still rooted by a later use/],
    ["var x = new Probe(); Kept = x; x = null; GC.Collect();", /'x' while it is still rooted/],
  ])("is explained in %s", (body, message) => {
    const findings = findingsIn(
      `class Probe { static Probe Kept; ~Probe() => Console.WriteLine(); static void Run() { ${body} } }`,
    );
    expect(findings.find(({ rule }) => rule.code === "DL504")?.message).toMatch(message);
  });
});

it("takes a watcher that raises events for rooted on .NET Framework, and nowhere else", () => {
  const watching =
    'class C { void Watch() { var watcher = new FileSystemWatcher("."); watcher.EnableRaisingEvents = true; } }';
  const found = (framework) =>
    findingsIn(watching, { framework }).map(({ rule, severity }) => `${rule.code} ${severity}`);
  expect(found("net")).toEqual(["DL104 warning"]);
  expect(found("netframework")).toEqual(["DL201 info"]);
});
