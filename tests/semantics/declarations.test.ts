import { describe, expect, test } from "vitest";
import { bindMember } from "../../server/src/semantics/bodies.ts";
import * as types from "../../server/src/semantics/types.ts";
import { netFramework } from "../support/frameworks.ts";
import { bodyOf, localTypesOf, methodsOf, project, targetsOf } from "./support.ts";

const { displayType, memberId } = types;

function member(compilation, typeName, name) {
  return compilation.typeNamed(typeName).membersNamed(name)[0];
}

describe("types", () => {
  test("the parts of a partial type are one symbol, each with its own usings", () => {
    const compilation = project([
      "namespace N; partial class A : Stream { }",
      "using System.Text; namespace N; sealed partial class A : IComparable { StringBuilder text; class B<T> { } }",
    ]);
    const type = compilation.typeNamed("N.A");
    expect(type.declarations).toHaveLength(2);
    expect(type.isSealed).toBe(true);
    expect([type.baseType, ...type.interfaces].map(displayType)).toEqual(["Stream", "IComparable"]);
    expect(displayType(member(compilation, "N.A", "text").type)).toBe("StringBuilder");
    expect(compilation.typesIn(compilation.files[1]).map((one) => one.fullName)).toEqual(["N.A", "N.A.B`1"]);
  });

  test("files that declare the same name without `partial` each see their own type", () => {
    const compilation = project([
      "class P { static int F() => 0; void First() { var x = P.F(); } }",
      "class P { static string F() => null; void Second() { var x = P.F(); } }",
    ]);
    expect(localTypesOf(bodyOf(compilation, "First"))).toEqual({ x: "int" });
    expect(localTypesOf(bodyOf(compilation, "Second"))).toEqual({ x: "string" });
  });

  test("a base that is not found is Unknown, and is named", () => {
    const compilation = project(
      "using Absent.Package; class A : Widget { } class B : IWidget { } class C : Stream { }",
    );
    const [a, b, c] = ["A", "B", "C"].map((name) => compilation.typeNamed(name));
    expect([a, b, c].map(types.hasUnknownBase)).toEqual([true, true, false]);
    expect([a, b].map((type) => displayType(type.baseType))).toEqual(["?", "object"]);
    expect([...compilation.missingTypes]).toEqual(["Widget", "IWidget"]);
    expect([...compilation.missingNamespaces]).toEqual(["Absent.Package"]);
  });

  test("a partial type with a companion has an unseen part and an unknown base", () => {
    const compilation = project(["partial class Page { }", "partial class Plain { }"], {
      companions: new Set(["File0.cs"]),
    });
    const [page, plain] = ["Page", "Plain"].map((name) => compilation.typeNamed(name));
    expect([page.hasUnseenPart, types.hasUnknownBase(page)]).toEqual([true, true]);
    expect([plain.hasUnseenPart, types.hasUnknownBase(plain)]).toEqual([false, false]);
  });

  test("inheritance is followed through generic bases and constraints", () => {
    const compilation = project("class A<T> : List<T[]> where T : Stream { } class B : A<FileStream> { }");
    const enumerable = types.asInstanceOf(
      compilation.typeNamed("B").selfType,
      "System.Collections.Generic.IEnumerable`1",
    );
    expect(displayType(enumerable)).toBe("IEnumerable<FileStream[]>");
    const [parameter] = compilation.typeNamed("A`1").typeParameters;
    expect(types.inheritsFrom(parameter, "System.IDisposable")).toBe(true);
    expect([types.isReferenceType(parameter), types.isValueType(parameter)]).toEqual([true, false]);
  });

  test.each(["int?", "string[][,]", "(int Id, string)", "Dictionary<int, byte[]>.KeyCollection", "IntPtr", "void*"])(
    "%s is displayed as it is written",
    (written) => expect(displayType(member(project(`unsafe class A { ${written} f; }`), "A", "f").type)).toBe(written),
  );
});

describe("members", () => {
  test("the methods of a file are those with written bodies", () => {
    const compilation = project(`Console.WriteLine();
      abstract class A(int seed) {
        static int shared = 1; int own = seed;
        int Auto { get; set; } int Written { get => 0; set { } }
        ~A() { } public abstract void Abstract(); extern void Extern();
      }`);
    expect(methodsOf(compilation).map((method) => `${method.methodKind} ${method.name}`)).toEqual([
      "topLevel <Main>$",
      "constructor .ctor",
      "initializer shared",
      "getter get_Written",
      "setter set_Written",
      "finalizer Finalize",
    ]);
  });

  test("only the parameters of a primary constructor that members use get a field", () => {
    const type = project(`class A(Stream kept, Stream copied, Stream shadowed, Stream named) {
      Stream copy = copied;
      void M(Stream shadowed) { kept.CopyTo(shadowed); _ = nameof(named); }
    }`).typeNamed("A");
    expect(type.members.filter((one) => one.associated?.kind === "parameter").map((one) => one.name)).toEqual(["kept"]);
  });

  test("a partial method has the body of one part and the attributes of both", () => {
    const compilation = project([
      `static partial class A {
        [Obsolete("old")] static partial void F(); [LibraryImport("c")] public static partial int G();
      }`,
      "static partial class A { static partial void F() { } }",
    ]);
    const [method, ...others] = compilation.typeNamed("A").membersNamed("F");
    expect(others).toEqual([]);
    expect(method.attributes.map((one) => [one.name, one.arguments[0].value])).toEqual([["Obsolete", "old"]]);
    expect(bindMember(method).file).toBe(compilation.files[1]);
    expect(member(compilation, "A", "G").isExtern).toBe(true);
  });

  test("constants are folded across declarations", () => {
    const compilation = project(`enum E : long { A = 1L << 40, B, C = A | B, D = long.MaxValue }
      class K { const string S = "a" + nameof(K); const byte B = unchecked((byte)-1);
        const int X = Y; const int Y = X; }`);
    expect(compilation.typeNamed("E").members.map((one) => one.constant)).toEqual([
      2 ** 40,
      2 ** 40 + 1,
      2 ** 40 + 1,
      2n ** 63n - 1n,
    ]);
    expect(["S", "B", "X"].map((name) => member(compilation, "K", name).constant)).toEqual(["aK", 255, undefined]);
  });
});

describe("dispatch", () => {
  const compilation = project(`using Alias = Virtual;
    class Virtual : IDisposable { public virtual void Dispose() { } }
    class Overriding : Alias { public override void Dispose() { } }
    class Inheriting : Overriding { }
    class Hiding : Virtual { public new void Dispose() { } }
    class Relisting : Virtual, IDisposable { public new void Dispose() { } }
    class Explicit : IDisposable { public void Dispose() { } void IDisposable.Dispose() { } }`);
  const dispose = member(compilation, "System.IDisposable", "Dispose");

  test.each([
    ["Inheriting", "Overriding.Dispose()"],
    ["Hiding", "Virtual.Dispose()"],
    ["Relisting", "Relisting.Dispose()"],
    ["Explicit", "Explicit.System.IDisposable.Dispose()"],
    ["System.IO.FileStream", "System.IO.Stream.Dispose()"],
  ])("disposing a %s runs %s", (type, expected) => {
    expect(memberId(types.dispatch(compilation.typeNamed(type), dispose))).toBe(expected);
  });

  test("heirs and implementations are found, also through an alias", () => {
    const heirs = compilation.derivedTypesOf(compilation.typeNamed("Virtual"));
    expect(heirs.map((type) => type.name).sort()).toEqual(["Hiding", "Inheriting", "Overriding", "Relisting"]);
    expect(compilation.implementationsOf(member(compilation, "Virtual", "Dispose")).map(memberId)).toEqual([
      "Overriding.Dispose()",
    ]);
    const owners = compilation.implementationsOf(dispose).map((method) => method.containingType.name);
    expect(owners.sort()).toEqual(["Explicit", "Overriding", "Relisting", "Virtual"]);
    expect(member(compilation, "Hiding", "Dispose").implemented).toEqual([]);
  });
});

describe("references", () => {
  const LIBRARY = `public class L {
    internal static void F(int x) { } public static void F(object x) { } public static Stream Open() => null;
  }`;

  test.each([
    ["no one", "", [], "L.F(object)"],
    ["an attribute", '[assembly: InternalsVisibleTo("Test, PublicKey=00")]', [], "L.F(int)"],
    ["the project file", "", ["test"], "L.F(int)"],
  ])("internals that %s makes visible", (_, attribute, internalsVisibleTo, expected) => {
    const references = [project(attribute + LIBRARY, { name: "Library", internalsVisibleTo })];
    expect(targetsOf(bodyOf(project("class A { void M() => L.F(1); }", { references })))).toEqual([expected]);
  });

  test("a type of another framework is the same type by its name", () => {
    const references = [project(LIBRARY, { name: "Library" })];
    const text = "class A { void F(Stream s) { } void F(object o) { } void M() => F(L.Open()); }";
    const compilation = project(text, { references, framework: netFramework(), languageVersion: 7.3 });
    expect(targetsOf(bodyOf(compilation))).toEqual(["A.F(System.IO.Stream)", "L.Open()"]);
  });

  test("projects share the symbols of their framework, and source wins over it", () => {
    const [plain, shadowing] = [project(""), project("namespace System.IO { class File { } }")];
    expect(plain.typeNamed("System.IO.Stream")).toBe(shadowing.typeNamed("System.IO.Stream"));
    expect([plain, shadowing].map((one) => one.typeNamed("System.IO.File").origin)).toEqual(["framework", "source"]);
  });
});
