import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { failsOnDisposed, hasRole, rowOf } from "../../server/src/lifetime/library/table.ts";
import { runProgram, useCompiler } from "./support/compiler.ts";

const { compile } = useCompiler();
let program: string;

beforeAll(() => {
  const source = readFileSync(new URL("../../test-fixtures/library/Observe.cs", import.meta.url), "utf8");
  program = compile(source, { target: "program" });
});

function observe(what: "wrappers" | "afterDispose") {
  const { stdout, stderr } = runProgram(program, [what]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

function typeOf(lineage) {
  return lineage.reduceRight(
    (base, fullName) => ({ kind: "named", symbol: { fullName, baseType: base, interfaces: [] } }),
    undefined,
  );
}

/** As much of a method's symbol as the table looks at. */
function symbolOf({ name, isStatic, parameters, lineage }) {
  return {
    name,
    isStatic,
    methodKind: name === ".ctor" ? "constructor" : name.startsWith("get_") ? "getter" : "ordinary",
    parameters: parameters.map((each) => ({ name: each })),
    containingType: typeOf(lineage).symbol,
  };
}

const signature = ({ name, parameters, lineage }) => `${lineage[0]}.${name}(${parameters.join(", ")})`;

const namesOf = (facts) => facts.map(({ receiver, method }) => `${receiver[0]}.${method.name}`);

describe("on the real runtime", () => {
  it("a result disposes the stream that it was given exactly when the table says so", () => {
    const facts = observe("wrappers");
    const wrong = facts.filter(({ method, parameter, flags, disposes }) => {
      const { parameters = {} } = rowOf(symbolOf(method));
      const effect = parameters[parameter] ?? parameters["*"];
      if (effect === "unknown") return false;
      const hasFlag = (flag) => method.parameters.includes(flag);
      const wraps =
        effect?.wrappedBy === "result" && !(hasFlag(effect.unless) && flags) && !(hasFlag(effect.when) && !flags);
      return wraps !== disposes;
    });
    expect(facts.length).toBeGreaterThan(100);
    expect(
      wrong.map(({ method, flags, disposes }) => `${signature(method)} flags=${flags} disposes=${disposes}`),
    ).toEqual([]);
  });

  it("no member that the table allows after Dispose throws ObjectDisposedException", () => {
    const facts = observe("afterDispose");
    const allowed = facts.filter(({ method }) => hasRole(symbolOf(method), "worksAfterDispose"));
    expect(allowed.length).toBeGreaterThan(100);
    const throwing = allowed.filter(({ exception }) => exception === "ObjectDisposedException");
    // `ToString` is allowed on any object, though that of a `ThreadLocal<T>` reads its value.
    expect(namesOf(throwing.filter(({ method }) => method.name !== "ToString"))).toEqual([]);
  });

  it("every member of which we say that it will fail after Dispose does", () => {
    const failing = observe("afterDispose").filter(
      ({ method, receiver }) =>
        !/^(Dispose|Close)/.test(method.name) && failsOnDisposed(symbolOf(method), typeOf(receiver)),
    );
    expect(failing.length).toBeGreaterThan(100);
    expect(namesOf(failing.filter(({ exception }) => !exception))).toEqual([]);
  });
});
