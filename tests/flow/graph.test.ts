import { describe, expect, it } from "vitest";
import { printGraph } from "../../server/src/flow/print.ts";
import { projectOf } from "../support/check.ts";

function graphOf(body: string) {
  const { program, compilation, file } = projectOf(`class C {
    void M(bool a, bool b, Stream s) { ${body} }
    static void F() { } static void G() { } C Next() => this;
  }`);
  return program.graphOf(compilation.methodsIn(file)[0]);
}

const callsTo = (name: string, body: string) => graphOf(body).instructions.filter((each) => each.method?.name === name);

describe("the graph of a body", () => {
  it("splits a condition so that each edge knows one fact", () => {
    expect(printGraph(graphOf("if (s is null || !a) F();"))).toMatchInlineSnapshot(`
      "b0:
        test s
        -> b2 if s is null
        -> b1 if s is not null
      b1:
        test a
        -> b3 if a is true
        -> b2 if a is not true
      b2: on exception failure
        call.F
        -> b3
      b3:
        return
        -> exit"
    `);
  });

  it("disposes at the end of a using, and on the way of an exception", () => {
    expect(printGraph(graphOf("using (s) F();"))).toMatchInlineSnapshot(`
      "b0:
        t5 = copy s
        -> b1
      b1: on exception b4
        call.F
        -> b2
      b2: on exception failure
        dispose t5
        -> b3
      b3:
        return
        -> exit
      b4: on exception failure
        dispose t5
        -> b5
      b5: on exception failure
        throw"
    `);
  });

  it("has a copy of a finally for each way out", () => {
    const body = "while (a) { try { F(); if (b) break; if (s == null) return; } finally { G(); } }";
    expect(callsTo("G", body)).toHaveLength(4);
  });

  it("leaves out what a constant or a call that never returns rules out", () => {
    expect(callsTo("F", "const bool on = false; if (on) F();")).toHaveLength(0);
    expect(callsTo("F", "Environment.Exit(1); F();")).toHaveLength(0);
  });

  it("follows a goto through the cleanups that it leaves", () => {
    const { instructions } = graphOf("using (s) { goto end; } F(); end: G();");
    expect(instructions.map((each) => each.method?.name ?? each.kind)).toEqual(["copy", "dispose", "G", "return"]);
  });

  it("reaches a catch even when its try makes no call", () => {
    expect(callsTo("F", "try { a = (bool)(object)s; } catch { F(); }")).toHaveLength(1);
  });

  it.each([
    ["added terms", `var n = s.Length${" + s.Length".repeat(20_000)}; F();`],
    ["chained calls", `this${".Next()".repeat(5000)}; F();`],
    ["conditions", `if (a${" && b".repeat(5000)}) F();`],
    ["else ifs", `if (a) { }${" else if (b) { }".repeat(3000)} F();`],
    ["finally blocks in one another", `${"try { G(); } finally { ".repeat(100)}${"}".repeat(100)} F();`],
  ])("is built for thousands of %s", (_, body) => {
    expect(callsTo("F", body).length).toBeGreaterThan(0);
  });
});
