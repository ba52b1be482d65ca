import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bindMember } from "../../server/src/semantics/bodies.ts";
import { displayType, memberId } from "../../server/src/semantics/types.ts";
import { seeded } from "../support/fuzzing.ts";
import { bodyOf, localTypesOf, methodsOf, nodesOf, project, targetsOf } from "./support.ts";

function bind(statements, members = "", options = {}) {
  return bodyOf(project(`class A { ${members} void M() { ${statements} } }`, options));
}

function usedVariables(body) {
  return nodesOf(body, "variable").map((node) => node.variable.name);
}

describe("what is not found", () => {
  test("an unresolved call keeps its arguments, its lambdas and what it writes", () => {
    const body = bind("int a = 0, b = 0, c = 0; Absent.Call(a, x => b, ref c, out var d);");
    expect(usedVariables(body)).toEqual(["a", "b", "c", "d"]);
    expect(nodesOf(body, "unresolved")[0].written.map((node) => node.variable.name)).toEqual(["c", "d"]);
    expect([body.calls, body.unresolvedCalls]).toEqual([1, 1]);
  });

  test("a query over an Unknown source keeps the source", () => {
    expect(usedVariables(bind("Absent rows = null; _ = from row in rows where row.Ok select row.Id;"))).toEqual([
      "rows",
      "row",
      "row",
    ]);
  });

  test("an Unknown argument takes the only overload that can apply, and never one of several", () => {
    const members = `long One(int a) => 0; long One(int a, int b) => 0;
      long Same(int a) => 0; long Same(string a) => 0; long Mixed(int a) => 0; string Mixed(string a) => null;`;
    const body = bind(
      "Absent x = null; var one = One(x); var same = Same(x); var mixed = Mixed(x); var made = new StreamReader(x);",
      members,
    );
    expect(targetsOf(body)).toEqual(["A.One(int)", "?Same", "?Mixed"]);
    expect(localTypesOf(body)).toEqual({ x: "?", one: "long", same: "long", mixed: "?", made: "StreamReader" });
    expect([body.calls, body.unresolvedCalls]).toEqual([4, 3]);
  });

  test("an unresolved call lists the overloads that remain", () => {
    const body = bind("Absent x = null; F(1, x);", "void F(int a, int b) { } void F(int a, string b) { } void F() { }");
    const [{ overloads, operands }] = nodesOf(body, "unresolved");
    expect(overloads.methods.map(memberId)).toEqual(["A.F(int, int)", "A.F(int, string)"]);
    expect(overloads.receiver).toBe(operands[0]);
  });

  test("a name that an unknown base may declare uses `this`", () => {
    const compilation = project("class A : Absent { void M() => Track(1); } class B { void N() => Log.Track(1); }");
    expect(nodesOf(bodyOf(compilation, "M"), "this")).toHaveLength(1);
    expect(nodesOf(bodyOf(compilation, "N"), "this")).toHaveLength(0);
  });

  test("a type's name that is used as a value may be a property of an unknown base", () => {
    const body = bodyOf(
      project("class A : Absent { void M() { Stream.Dispose(); _ = Stream.Length; _ = Stream.Null; } }"),
    );
    expect(targetsOf(body)).toEqual(["?Dispose", "?Length"]);
    expect(nodesOf(body, "this")).toHaveLength(2);
  });

  test("a member with a syntax error is skipped, and its neighbour is not", () => {
    const compilation = project("class A { void Broken() { var x = ; } void M() { Broken(); } }");
    expect(bodyOf(compilation, "Broken")).toEqual({ skipped: "syntax-error" });
    expect(targetsOf(bodyOf(compilation))).toEqual(["A.Broken()"]);
  });
});

describe("functions", () => {
  test("a lambda that is tried for several overloads counts once", () => {
    const body = bind(
      "F(x => x.Trim(nameof(x)[0]));",
      "void F(Func<string, string> f) { } void F(Func<int, string> f) { }",
    );
    expect([body.calls, body.unresolvedCalls, body.functions.length]).toEqual([2, 0, 1]);
  });

  test("captures reach through nested lambdas and called local functions", () => {
    const body = bind(
      `int a = 0, b = 0;
      Func<int, Func<int>> outer = p => () => p + a;
      Func<int> calling = () => Local();
      Func<string> none = () => nameof(a);
      int Local() { var own = b; return own + Size; }`,
      "int Size;",
    );
    const captures = body.functions.map((fn) =>
      [...fn.captured.map((one) => one.name), ...(fn.capturesThis ? ["this"] : [])].join(),
    );
    expect(captures).toEqual(["a", "p,a", "b,this", "", "b,this"]);
  });

  test("a query is calls with lambdas", () => {
    const body = bind("var q = from s in new string[0] let n = s.Length where n > 0 select s;");
    expect(nodesOf(body, "call").map((node) => node.method.name)).toEqual(["Select", "Where", "Select"]);
    expect(localTypesOf(body)).toEqual({ q: "IEnumerable<string>" });
  });
});

describe("the shape of the tree", () => {
  test("a primary constructor stores, initializes and then calls its base", () => {
    const body = bodyOf(
      project("class A(Stream kept, int size) : MemoryStream(size) { int twice = size * 2; Stream S => kept; }"),
      ".ctor",
    );
    const steps = body.block.statements.map(
      ({ expression }) => expression.target?.field.name ?? expression.method.name,
    );
    expect(steps).toEqual(["kept", "twice", ".ctor"]);
  });

  test("a record's constructor and an auto-property use the backing field", () => {
    const compilation = project("record R(Stream S);");
    const [property] = compilation.typeNamed("R").membersNamed("S");
    for (const body of [bodyOf(compilation, ".ctor"), bindMember(property.getter), bindMember(property.setter)]) {
      expect(nodesOf(body, "field").map((node) => node.field)).toEqual([property.backingField]);
    }
  });

  test("an event is subscribed to, and read as its field", () => {
    const body = bind("Changed += M; Changed?.Invoke();", "event Action Changed;");
    expect(nodesOf(body, "subscription", "methodDelegate", "field", "invoke").map((node) => node.kind)).toEqual([
      "subscription",
      "methodDelegate",
      "field",
      "invoke",
    ]);
  });

  test("a user-defined conversion is a call, but a test for null is not", () => {
    const members = `public static implicit operator IntPtr(A a) => 0;
      public static bool operator ==(A a, A b) => true; public static bool operator !=(A a, A b) => false;`;
    const body = bind("IntPtr p = this; _ = this == null; _ = this != this; _ = (long)p;", members);
    expect(nodesOf(body, "call").map((node) => node.method.name)).toEqual(["op_Implicit", "op_Inequality"]);
  });

  test("`goto case` finds its section", () => {
    const body = bind(
      "const int Two = 2; switch (0) { case 1: goto case Two; case 2: goto default; default: goto case 1; }",
    );
    expect(nodesOf(body, "gotoCase").map((node) => node.section)).toEqual([1, 2, 0]);
  });

  test("a target type reaches `new()` in a branch", () => {
    const body = bind("MemoryStream s = GetType() is null ? new() : new(1);");
    expect(nodesOf(body, "new").map((node) => `${displayType(node.type)} ${node.arguments.length}`)).toEqual([
      "MemoryStream 0",
      "MemoryStream 1",
    ]);
  });

  test.each([
    [13, "System.Linq.Enumerable"],
    [14, "System.MemoryExtensions"],
  ])("in C# %d an array's Contains is in %s", (languageVersion, owner) => {
    const [call] = nodesOf(bind("new int[0].Contains(1);", "", { languageVersion }), "call");
    expect(call.method.containingType.fullName).toBe(owner);
  });
});

describe("the fixtures", () => {
  const folder = new URL("../../test-fixtures/binder/", import.meta.url);
  const texts = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), "utf8"));
  const bindAll = (sources) => methodsOf(project(sources, { globalUsings: [] })).map(bindMember);
  const allTargets = (sources) => bindAll(sources).flatMap(targetsOf).sort();

  test("resolve completely, in any order of files", () => {
    const expected = allTargets(texts);
    expect(expected.filter((target) => target.startsWith("?"))).toEqual([]);
    const orders = fc.shuffledSubarray(texts, { minLength: texts.length });
    fc.assert(
      fc.property(orders, (order) => void expect(allTargets(order)).toEqual(expected)),
      seeded(3),
    );
  });

  test("bind without a crash or a lost lambda when words are swapped", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 5, maxLength: 40 });
    const property = fc.property(fc.constantFrom(...texts), edits, (text, swaps) => {
      const pieces = text.split(/\b([A-Z]\w*)/);
      const word = (index) => 1 + 2 * (index % (pieces.length >> 1));
      for (const [to, from] of swaps) pieces[word(to)] = pieces[word(from)];
      for (const body of bindAll(pieces.join("")).filter((one) => !one.skipped)) {
        expect(nodesOf(body, "lambda", "localFunction")).toHaveLength(body.functions.length);
      }
    });
    fc.assert(property, seeded(25));
  });
});
