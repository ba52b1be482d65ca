import { describe, expect, test } from "vitest";
import { parse } from "../support/parser.ts";
import { expression, onlyBody, print } from "./print.ts";

function printed(source: string) {
  const { file, node } = expression(source);
  return print(file, node);
}

describe("expressions are grouped as the compiler groups them", () => {
  test.each([
    ["s is null || y", "(|| (is s (constant-pattern null)) y)"],
    ["s is not null && y", "(&& (is s (not-pattern (constant-pattern null))) y)"],
    ["s is Stream && y", "(&& (is s (type-pattern Stream)) y)"],
    ["s is A.B | c", "(| (is s (type-pattern A.B)) c)"],
    ["s is T ? a : b", "(conditional (is s (type-pattern T)) a b)"],
    ["s as T? ?? b", "(?? (as s (nullable-type T)) b)"],
    ["a && b?.C", "(&& a (conditional-access b ?.C))"],
    ["!a?.B", "(! (conditional-access a ?.B))"],
    ["await a?.B()", "(await (conditional-access a (invocation ?.B)))"],
    ["(T)a?.B", "(cast T (conditional-access a ?.B))"],
    ["a?.B.C?[0]", "(conditional-access a (conditional-access ?.B.C (element-access ? 0)))"],
    ["a?.B!.C!", "(! (conditional-access a (! ?.B).C))"],
    ["a?.B = c", "(conditional-access a (= ?.B c))"],
    ["c ? [1] : [2]", "(conditional c (collection 1) (collection 2))"],
    ["c ? a?[0] : b", "(conditional c (conditional-access a (element-access ? 0)) b)"],
    ["c ? (x) => 1 : null", "(conditional c (lambda (parameter x) 1) null)"],
    ["a ?? b ?? c", "(?? a (?? b c))"],
    ["a - b - c * d >> 1", "(>> (- (- a b) (* c d)) 1)"],
    ["a >>>= b = c", "(>>>= a (= b c))"],
    ["-a..^b", "(range (- a) (^ b))"],
    ["new Own<M>(s) { A = 1 }", "(object-creation Own<M> s (initializer (= A 1)))"],
    ["F(a < b, c > d)", "(invocation F (< a b) (> c d))"],
    ["F(a < b, c > (d))", "(invocation F (invocation a < b, c > d))"],
    ["(a)[0]", "(element-access (parenthesized a) 0)"],
    ["(A)-b", "(- (parenthesized A) b)"],
    ["(int)-b", "(cast int (- b))"],
    ["(A)(b)", "(cast A (parenthesized b))"],
    ["*p++ = 1", "(= (* (++ p)) 1)"],
    ["F(out var a, out _)", "(invocation F (declaration var a) _)"],
    ["(a * b, int c)", "(tuple (* a b) (declaration int c))"],
    ["new int[2][,]", "(array-creation (array-type (array-type int) 2))"],
    ["[a, ..b]", "(collection a (spread b))"],
    ['$"{a,2:x}{{{b}"', "(interpolated-string (interpolation a 2) (interpolation b))"],
    ['$$"""{a}{{b}}"""', "(interpolated-string (interpolation b))"],
    ["x switch { A when b => c }", "(switch-expression x (switch-arm (type-pattern A) b c))"],
    ["x is not A or B and > 1", "(is x (or (not-pattern (type-pattern A)) (and (type-pattern B) (> 1))))"],
    [
      "x is { A.B: [_, ..] } y",
      "(is x (recursive-pattern (subpattern (list-pattern (discard-pattern) (slice-pattern))) y))",
    ],
    ["from a in b where (a) select a", "(query (from-clause a b) (where-clause (parenthesized a)) (select-clause a))"],
  ])("%s", (source, tree) => {
    expect(printed(source)).toBe(tree);
  });
});

describe("statements", () => {
  test.each([
    ["a * b;", "(local-declaration (variable-declaration (pointer-type a) (variable-declarator b)))"],
    ["F(a, b) = c;", "(expression-statement (= (invocation F a b) c))"],
    ["var (a, b) = c;", "(expression-statement (= (declaration var (tuple-designation a b)) c))"],
    ["await a;", "(expression-statement (await a))"],
    ["async = partial;", "(expression-statement (= async partial))"],
    ["using (a) ;", "(using a (empty))"],
    ["using (T a = b) ;", "(using (variable-declaration T (variable-declarator a b)) (empty))"],
    ["if (a) if (b) ; else { }", "(if a (if b (empty) (block)))"],
    [
      "if (x is (A, B)[] y) ;",
      "(if (is x (type-pattern (array-type (tuple-type (tuple-type-element A) (tuple-type-element B))) y)) (empty))",
    ],
    ["foreach (var a in b) ;", "(foreach (declaration var a) b (empty))"],
    [
      "switch (a) { case A | B: default: break; }",
      "(switch a (switch-section (switch-label (constant-pattern (| A B))) (switch-label) (break)))",
    ],
  ])("%s", (source, tree) => {
    const file = parse(`class C { void M() { ${source} } }`);
    expect(print(file, onlyBody(file))).toBe(`(block ${tree})`);
  });

  test("a using declaration keeps its keywords", () => {
    const body = onlyBody(parse("class C { void M() { await using var a = b; const int c = 1; } }"));
    expect(body.statements).toMatchObject([
      { isAwait: true, isUsing: true, isConst: false },
      { isAwait: false, isUsing: false, isConst: true },
    ]);
  });
});

test.each([
  ["1_000", "int", 1000n],
  ["2147483648", "uint", 2147483648n],
  ["0x1_0000_0000", "long", 0x1_0000_0000n],
  ["0b11u", "uint", 3n],
  ["0x1F", "int", 31n],
  ["1Lu", "ulong", 1n],
  ["1e3", "double", 1000],
  [".5f", "float", 0.5],
  ["2m", "decimal", 2],
  [String.raw`'\''`, "char", "'"],
  [String.raw`"a\t\u0041\\"`, "string", "a\tA\\"],
  [String.raw`@"a""\n"`, "string", 'a"\\n'],
  ['"a"u8', "utf8", "a"],
  ['"""a"b"""', "string", 'a"b'],
  ['"""\r\n  a\r\n\r\n   b\r\n  """', "string", "a\r\n\r\n b"],
])("the literal %j", (source, type, value) => {
  expect(expression(source).node).toMatchObject({ kind: "literal", type, value });
});
