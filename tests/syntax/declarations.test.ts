import { expect, test } from "vitest";
import { parse } from "../support/parser.ts";
import { print } from "./print.ts";

const textOf = (file, span) => file.text.slice(span.start, span.end);

test("a type keeps the places that a fix edits", () => {
  const file = parse("[A] public sealed class C<T>(int a) : B(a), I where T : class, I, new() { int x; };");
  const [type] = file.unit.members;
  expect(textOf(file, type)).toBe(file.text);
  expect(file.text.slice(type.headerStart, type.signatureEnd)).toBe("public sealed class C<T>(int a)");
  expect(textOf(file, type.baseList)).toBe(": B(a), I");
  expect(textOf(file, type.braces)).toBe("{ int x; }");
  expect(type.modifiers.map((modifier) => modifier.keyword)).toEqual(["public", "sealed"]);
  expect(type.typeParameters[0]).toMatchObject({
    constraintKeywords: ["class", "new"],
    constraintTypes: [{ name: { text: "I" } }],
  });
  expect(print(file, file.body(type.baseList.arguments))).toBe("(constructor-initializer a)");
});

test("bodies are references, and constants are lowered at once", () => {
  const file = parse(`class C {
    const int A = 1 + 2;
    int b = F<int, int>(1), c;
    int D { get => 1; private set { } } = 2;
    C(int e = 3) : this() => Use();
  }`);
  const [constant, field, property, creator] = file.unit.members[0].members;
  expect(print(file, constant.declarators[0].constantValue)).toBe("(+ 1 2)");
  expect(field.declarators.map((declarator) => textOf(file, declarator))).toEqual(["b = F<int, int>(1)", "c"]);
  const refs = [...property.accessors.map(({ body }) => body), property.initializer, creator.initializer, creator.body];
  expect(refs.map((ref) => textOf(file, ref))).toEqual(["=> 1;", "{ }", "2", ": this()", "=> Use();"]);
  expect(file.body(creator.initializer).target).toBe("this");
  expect(creator.parameters[0].defaultValue.value).toBe(3n);
});

test.each([
  ["void I<T>.M<U>() { }", "(method M void I<T> (type-parameter U))"],
  ["int A.I.this[int i] => 0;", "(indexer this int A.I (parameter i int))"],
  ["event E Changed { add { } }", "(event Changed E (accessor))"],
  ["ref readonly int P => ref p;", "(property P (ref-type int))"],
  ["static C operator >>>(C a) => a;", "(operator >>> C (parameter a C))"],
  ["static implicit operator int(C a) => 0;", "(operator implicit int (parameter a C))"],
  ["~C() { }", "(finalizer C)"],
  ["extension<T>(T self) { int P => 1; }", "(extension (type-parameter T) (parameter self T) (property P int))"],
  ["enum E : byte { A = 1, B }", "(enum E byte (enum-member A 1) (enum-member B))"],
  ["partial record struct R(int @class);", "(struct R (parameter class int))"],
  ["bool partial, \\u0061sync;", "(field bool (field-declarator partial) (field-declarator async))"],
])("the member %s", (member, tree) => {
  const file = parse(`class C { ${member} }`);
  expect(print(file, file.unit.members[0].members[0])).toBe(tree);
});

test("parameters keep how they are passed", () => {
  const file = parse("class C { void M(this ref int a, scoped ref readonly S b, out int c, params int[] d) { } }");
  expect(file.unit.members[0].members[0].parameters).toMatchObject([
    { refKind: "ref", isThis: true },
    { refKind: "ref readonly", isThis: false },
    { refKind: "out", isParams: false },
    { refKind: "none", isParams: true },
  ]);
});

test("a file-scoped namespace holds what follows it", () => {
  const file = parse("global using static A; [assembly: B] namespace C.D; using E = int; class F { }");
  expect(file.unit).toMatchObject({
    usings: [{ isGlobal: true, isStatic: true }],
    attributes: [{ target: "assembly" }],
    members: [
      { name: [{ text: "C" }, { text: "D" }], usings: [{ alias: { text: "E" } }], members: [{ kind: "class" }] },
    ],
    topLevel: undefined,
  });
});

test("top-level statements are one body", () => {
  const file = parse("using System;\nusing var a = b;\nvoid F() { }\nclass C { }");
  expect(file.body(file.unit.topLevel).statements.map(({ kind }) => kind)).toEqual([
    "local-declaration",
    "local-function",
  ]);
  expect(file.unit.members).toHaveLength(1);
});
