// Each of these would overflow the stack, or not end, if the binder recursed or searched without a bound.
import { expect, test } from "vitest";
import { bindMember } from "../../server/src/semantics/bodies.ts";
import { hasUnknownBase } from "../../server/src/semantics/types.ts";
import { bodyOf, methodsOf, nodesOf, project } from "./support.ts";

function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index)).join("");
}

test.each([
  ["added terms", 20_000, (count) => `var x = s${" + F()".repeat(count)};`],
  ["interpolated terms", 20_000, (count) => `Take($""${' + $"{F()}"'.repeat(count - 1)});`],
  ["chained calls", 5000, (count) => `this${".F()".repeat(count)};`],
  ["conditional calls", 5000, (count) => `this${"?.F()".repeat(count)};`],
  ["fallbacks", 5000, (count) => `var x = ${"F() ?? ".repeat(count)}this;`],
  ["conditionals", 5000, (count) => `var x = ${times(count, (index) => `s == "${index}" ? F() : `)}null;`],
  ["else ifs", 3000, (count) => `${times(count, (index) => `if (F() is A a${index}) { } else `)}{ }`],
  ["calls that grow a type", 5000, (count) => `this${".Twice()".repeat(count)};`],
])("%s: %d", (_, count, statement) => {
  const body = bodyOf(
    project(`class A { A F() => this; void Take(string s) { } void Take(int i) { }
        void M(string s) { ${statement(count)} } }
      static class E { public static (T, T) Twice<T>(this T value) => default; }`),
  );
  expect(body.calls).toBe(count);
  expect(nodesOf(body, "call", "unresolved")).toHaveLength(count);
});

test("deeply nested overloaded lambdas end, and lose no lambda", () => {
  const overloads = ["int", "string", "long", "Stream"].map((type) => `int F(Func<${type}, int> f) => 0;`).join("");
  const body = bodyOf(
    project(`class A { ${overloads} int M() => ${times(30, (index) => `F(x${index} => `)}0${")".repeat(30)}; }`),
  );
  expect([body.calls, body.functions.length]).toEqual([30, 30]);
});

test("nested lambdas with a clear overload all resolve", () => {
  const nested = `${times(25, (index) => `items.Sum(x${index} => `)}0${")".repeat(25)}`;
  expect(bodyOf(project(`class A { int M(int[] items) => ${nested}; }`)).unresolvedCalls).toBe(0);
});

test("cyclic and ever-expanding bases are Unknown", () => {
  const compilation = project(`
    class A : B { public override void F() { } } class B : A { public override void F() { } }
    class N : N.Inner.Deeper { } record R(int X) : S(X); record S(int X) : R(X);
    interface I<T> : I<I<T>>, I<(T, T)> { } class G<T> : G<G<T>> { }
    interface IIn<in T> { } class C<T> : IIn<IIn<C<C<T>>>> { }
    class U { void M<T, V>(A a, N n, I<int> i, G<int> g, C<int> c, T t, R r) where T : V where V : T {
      a.F(); n.F(); i.F(); g.F(); t.F(); IIn<C<int>> x = c; IDisposable d = g; _ = r.X;
    } }`);
  expect(["A", "N", "I`1", "G`1"].map((name) => hasUnknownBase(compilation.typeNamed(name)))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(
    methodsOf(compilation)
      .map(bindMember)
      .filter((body) => body.skipped),
  ).toEqual([]);
});

test("long enums and chains of constants end", () => {
  const compilation = project(`enum E { First = 1, ${times(20_000, (index) => `M${index}, `)} }
    class K { const int C0 = 0; ${times(5000, (index) => `const int C${index + 1} = C${index} + 1;`)}
      int M() => C5000; }`);
  expect(compilation.typeNamed("E").members.at(-1).constant).toBe(20_001);
  expect(bodyOf(compilation).skipped).toBeUndefined();
});
