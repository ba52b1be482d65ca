import { describe, expect, test } from "vitest";
import { walk } from "../../server/src/syntax/walk.ts";
import { parse } from "../support/parser.ts";
import { memberStates, onlyBody } from "./print.ts";

const withBody = (body: string) => parse(`class C {\n  void M() { ${body} }\n  void Next() { }\n}`);

describe("a flat chain of any length is lowered and walked", () => {
  test.each([
    ["binary", 20_000, `x = a${" + a".repeat(20_000)};`],
    ["binary", 20_000, `Use(() => { }, a${" ?? a".repeat(20_000)});`],
    ["binary", 5_000, `x = a${" < a".repeat(5_000)};`],
    ["if", 3_001, `if (a) { }${" else if (a) { }".repeat(3_000)}`],
    ["invocation", 5_000, `a${".B()".repeat(5_000)};`],
    ["invocation", 5_000, `a${".B(() => { })".repeat(5_000)};`],
    ["member-access", 5_000, `x = a${".B".repeat(5_000)};`],
    ["conditional-access", 5_000, `a${"?.B".repeat(5_000)} = 1;`],
    ["conditional", 3_000, `x = ${"a ? 1 : ".repeat(3_000)}0;`],
    ["binary-pattern", 3_000, `x = a is 0${" or 1".repeat(3_000)};`],
    ["switch-label", 3_000, `switch (a) { ${"case 1: ".repeat(3_000)} break; }`],
  ])("%s × %i", (kind, count, body) => {
    let seen = 0;
    walk(onlyBody(withBody(body)), (node) => {
      if (node.kind === kind) seen++;
    });
    expect(seen).toBe(count);
  });
});

describe.each<[string, (depth: number) => string]>([
  ["parentheses", (n) => `x = ${"(".repeat(n)}1${")".repeat(n)};`],
  ["calls", (n) => `${"F(".repeat(n)}${")".repeat(n)};`],
  ["blocks", (n) => `${"{".repeat(n)}${"}".repeat(n)}`],
  ["ifs with braces", (n) => `${"if (a) {".repeat(n)}${"}".repeat(n)}`],
  ["ifs without braces", (n) => `${"if (a) ".repeat(n)};`],
  ["finally blocks", (n) => `${"try { } finally {".repeat(n)}${"}".repeat(n)}`],
  ["negations", (n) => `x = ${"!".repeat(n)}a;`],
  ["casts", (n) => `x = ${"(T)".repeat(n)}a;`],
  ["lambdas", (n) => `x = ${"a => ".repeat(n)}1;`],
  ["assignments", (n) => `${"a = ".repeat(n)}1;`],
  ["initializers", (n) => `int[] x = ${"{".repeat(n)}${"}".repeat(n)};`],
  ["type arguments", (n) => `${"List<".repeat(n)}int${">".repeat(n)} x;`],
  ["patterns", (n) => `x = a is ${"not ".repeat(n)}null;`],
  ["interpolations", (n) => `x = ${'$"{'.repeat(n)}1${'}"'.repeat(n)};`],
])("nested %s", (_, nest) => {
  test("are lowered below the limit", () => {
    expect(memberStates(withBody(nest(490)))).toBe("M ok, Next ok");
  });

  test.each([510, 5_000])("skip their member at depth %i", (depth) => {
    expect(memberStates(withBody(nest(depth)))).toBe("M too-deep, Next ok");
  });
});

test("top-level statements that are too deep say so", () => {
  const file = parse(`var x = ${"(".repeat(5_000)}1${")".repeat(5_000)};\nclass C { void M() { } }`);
  expect(file.body(file.unit.topLevel)).toEqual({ skipped: "too-deep" });
  expect(memberStates(file)).toBe("M ok");
});

test("types nested thousands deep keep the outer members", () => {
  const file = parse(`class A { void M() { } ${"class B {".repeat(3_000)}${"}".repeat(3_000)} }`);
  expect(memberStates(file)).toBe("M ok");
  expect(file.hasSyntaxErrors).toBe(true);
});

test("a file that could exhaust tree-sitter's memory is refused, and the parser lives on", () => {
  expect(() => parse(`class C { int a${",a".repeat(1_500_000)}; }`)).toThrow("too many declarations");
  expect(memberStates(withBody(""))).toBe("M ok, Next ok");
});
