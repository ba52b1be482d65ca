import { describe, expect, test } from "vitest";
import { parse } from "../support/parser.ts";
import { memberStates } from "./print.ts";

function between(member: string) {
  const lines = member.split("\n").map((line) => `        ${line}`);
  return parse(`namespace N
{
    class C
    {
        void Before() { Use(); }
${lines.join("\n")}
        void After()
        {
            Use();
        }
    }

    class D
    {
        int Last => 1;
    }
}`);
}

describe("a broken body costs only its own member", () => {
  test.each([
    ["a missing semicolon", "void M()\n{\n    var a = Open()\n    a.Use();\n}"],
    ["a missing value", "void M()\n{\n    var a = ;\n}"],
    ["a half-typed member access", "void M()\n{\n    a.\n    return;\n}"],
    ["a missing parenthesis", "void M()\n{\n    Use(a;\n}"],
    ["a missing inner closing brace", "void M()\n{\n    if (a) {\n    Use();\n}"],
    ["a missing last brace", "void M()\n{\n    Use();"],
    ["a missing inner opening brace", "void M()\n{\n    if (a)\n        Use();\n    }\n    int b = 1;\n}"],
    ["an initializer without its opening brace", "void M()\n{\n    var a = new C A = 1 };\n    int b = 1;\n}"],
    ["a missing first brace", "void M()\n    Use();\n    int b = 1;\n}"],
    ["an open string", 'void M()\n{\n    Use("a);\n}'],
    ["an open hole", 'void M()\n{\n    Use($"a{b);\n}'],
    ["an open lambda", "void M()\n{\n    Run(() => {\n}"],
    ["no body yet", "void M()"],
    ["an expression body without its semicolon", "int M() => Count()"],
    ["a property with an open accessor", "int M\n{\n    get { return 1;\n}"],
    ["an attribute on its own line", "[Note]\nvoid M()\n{\n    Use(a;\n}"],
    ["a field without its semicolon", "Stream M = Open()"],
    ["a field without a value", "Stream M ="],
    ["a try without a catch", "void M() { try { } }"],
    ["a keyword as a name", "void M() { int class = 1; }"],
    ["a stray character", "void M() { Use(a ` b); }"],
  ])("%s", (_, member) => {
    const file = between(member);
    expect(memberStates(file)).toBe("Before ok, M syntax-error, After ok, Last ok");
    expect(file.hasSyntaxErrors).toBe(true);
    expect(file.unit.members[0].members.map((type) => [type.name.text, type.isIncomplete])).toEqual([
      ["C", false],
      ["D", false],
    ]);
  });
});

test.each([
  ["half a statement", "int M\n{\n    get { a. return 1; }\n    private set { }\n}"],
  ["an open block", "int M\n{\n    get\n    {\n        if (a) {\n    }\n    private set { }\n}"],
  ["half an expression", "int M\n{\n    get => Count(\n    private set => Use();\n}"],
  ["one line", "int M { get { a. } private set { } }"],
])("a broken accessor leaves its property and the other accessor as they are: %s", (_, member) => {
  const file = between(member);
  const { accessors } = file.unit.members[0].members[0].members[1];
  expect(accessors.map(({ keyword, body }) => `${keyword} ${file.body(body).skipped ?? "ok"}`)).toEqual([
    "get syntax-error",
    "set ok",
  ]);
});

describe("a broken header loses the member and marks the type incomplete", () => {
  test.each(["void M(int a, { }", "void M(int) { }", "private Stream", "void (", "[Note(", "int 1 = 2;", "Stream"])(
    "%s",
    (member) => {
      const file = between(member);
      expect(memberStates(file)).toBe("Before ok, After ok, Last ok");
      expect(file.unit.members[0].members.map((type) => type.isIncomplete)).toEqual([true, false]);
    },
  );
});

test("on one line, an access modifier shows where the next member starts", () => {
  const file = parse("class C { void A() { if (x) { Use(); } public void B() { } }");
  expect(memberStates(file)).toBe("A syntax-error, B ok");
});

test("a half-typed base list keeps the members", () => {
  const file = parse("class C : { void A() { } }");
  expect(memberStates(file)).toBe("A ok");
  expect(file.unit.members[0].isIncomplete).toBe(true);
});

test("a type that is never closed ends at the next one", () => {
  const file = parse("class C\n{\n    void A() { }\n\nclass D\n{\n    void B() { }\n}\n");
  expect(file.unit.members.map((type) => type.name.text)).toEqual(["C", "D"]);
  expect(memberStates(file)).toBe("A ok, B ok");
});

test("a half-typed using directive keeps the others and makes no top-level statements", () => {
  const file = parse("using A;\nusing B.\nusing C;\nnamespace N;\nclass D { void M() { } }");
  expect(file.unit.usings.map((using) => using.target.name.text)).toEqual(["A", "C"]);
  expect(file.unit.topLevel).toBeUndefined();
  expect(memberStates(file)).toBe("M ok");
});

test.each(["var a = Open();\nUse(a;\n", "Use(;\nvar a = Open();\n", "var a = Open();\nif (a) {\n"])(
  "one broken top-level statement skips them all: %j",
  (statements) => {
    const file = parse(`${statements}class C\n{\n    void M() { }\n}`);
    expect(file.body(file.unit.topLevel)).toEqual({ skipped: "syntax-error" });
    expect(memberStates(file)).toBe("M ok");
  },
);

test("a type may follow a method of top-level statements that is broken", () => {
  const file = parse("Run();\nvoid Run()\n{\n    if (a) {\n}\nclass C\n{\n    void M() { }\n}");
  expect(file.body(file.unit.topLevel)).toEqual({ skipped: "syntax-error" });
  expect(memberStates(file)).toBe("M ok");
});

test("odd indentation in one member does no harm while another lacks a brace", () => {
  const file = parse("class C\n{\n  void A()\n  {\nagain:\n    Use();\n  }\n  void B()\n  {\n    if (a) {\n  }\n}");
  expect(memberStates(file)).toBe("A ok, B syntax-error");
});

test("code that only looks like a repeated member is still shown to the grammar", () => {
  const members = "int[] a = { new A { B = 1 }.B, 2 }, b;\n C() : this(new A { B = 1 }) { }";
  const file = parse(`class C { ${members} } class D { ${members} }`);
  expect(file.hasSyntaxErrors).toBe(false);
  expect(memberStates(file)).toBe("a ok, b ok, C ok, a ok, b ok, C ok");
  const attributed = "[return: A(new B { })] int M() { return 1; }";
  expect(memberStates(parse(`class C { ${attributed} ${attributed} }`))).toBe("M ok, M ok");
});

test("reads an expression body with an array of tuples in a pattern", () => {
  expect(memberStates(between("bool M(object x) => x is (A, B)[] y && y.Length > 0;"))).toEqual(
    memberStates(between("bool M(object x) => x is A[] y && y.Length > 0;")),
  );
});
