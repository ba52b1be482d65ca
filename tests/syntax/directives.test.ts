import fc from "fast-check";
import { expect, test } from "vitest";
import { LineMap } from "../../server/src/syntax/line-map.ts";
import { seeded } from "../support/fuzzing.ts";
import { parse } from "../support/parser.ts";
import { memberStates } from "./print.ts";

const textsOf = (file, spans) => spans.map((span) => file.text.slice(span.start, span.end));
const typeNames = (file) => file.unit.members.map((type) => type.name.text).join(" ");

test.each([
  ["A", true],
  ["B", false],
  ["!B && (A || false)", true],
  ["A || B && B", true],
  ["A == B", false],
  ["A != B // B", true],
])("#if %s", (condition, isActive) => {
  const file = parse(`#if ${condition}\nclass Yes { }\n#else\nclass No { }\n#endif`, { symbols: ["A"] });
  expect(typeNames(file)).toBe(isActive ? "Yes" : "No");
  expect(file.hasSyntaxErrors).toBe(false);
});

test.each(["\n", "\r\n", "\r"])("only the first true branch is active, with the line end %j", (lineEnd) => {
  const lines = ["#if X", "#if A", '"open', "#endif", "  # elif A", "class B { }", "#elif A", "class C { }", "#endif"];
  const file = parse(lines.join(lineEnd), { symbols: ["A"] });
  expect(typeNames(file)).toBe("B");
  expect(file.directives.map(({ name }) => name)).toEqual(["if", "elif", "elif", "endif"]);
  expect(textsOf(file, file.inactiveRegions)).toEqual([
    ["#if A", '"open', "#endif", ""].join(lineEnd),
    `class C { }${lineEnd}`,
  ]);
});

test("#define and #undef apply to their own file only", () => {
  const text = "\uFEFF#define B\n#undef A\n#if B && !A\nclass C { }\n#endif";
  expect(typeNames(parse(text, { symbols: ["A"] }))).toBe("C");
  expect(typeNames(parse("#if B\nclass C { }\n#endif"))).toBe("");
});

test("a directive may split an expression, and is mere text in a string or a comment", () => {
  const file = parse('class C { int a = 1 +\n#if X\n2\n#else\n3\n#endif\n; string b = @"\n#if X\n"; /*\n#if X\n*/ }');
  expect(memberStates(file)).toBe("a ok, b ok");
  expect(file.directives).toHaveLength(3);
});

test.each(["#if A", "#endif", "#if (A\n#endif", "/* open"])("%j is an error", (text) => {
  expect(parse(`class C { }\n${text}`).hasSyntaxErrors).toBe(true);
});

test("comments, pragmas and nullable directives of active code are listed", () => {
  const file = parse(`// one
#pragma warning disable DL201, 168 // two
#nullable enable warnings
#if X
// inactive
#pragma warning disable DL202
#endif
#region not // a comment
class C { string s = $"// no {1 /* three */}"; }
#endregion
#pragma warning restore`);
  expect(textsOf(file, file.comments)).toEqual(["// one", "// two", "/* three */"]);
  expect(file.pragmas).toMatchObject([
    { action: "disable", codes: ["DL201", "168"] },
    { action: "restore", codes: [] },
  ]);
  expect(file.nullableDirectives).toMatchObject([{ action: "enable", target: "warnings" }]);
});

test("the line map agrees with splitting the text", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "\n", "\r", "\r\n") });
  const agrees = (text: string) => {
    const lines = new LineMap(text);
    const expected = text.split(/\r\n|\r|\n/);
    expect(lines.count).toBe(expected.length);
    expected.forEach((content, line) => {
      expect(text.slice(lines.lineStart(line), lines.lineEnd(line))).toBe(content);
      expect(lines.positionAt(lines.offsetAt({ line, column: 99 }))).toEqual({ line, column: content.length });
    });
  };
  fc.assert(fc.property(texts, agrees), seeded(100));
});
