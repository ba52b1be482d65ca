import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { hasRole, rowOf } from "../../server/src/lifetime/library/table.ts";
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

/** As much of a method's symbol as the table looks at. */
function symbolOf({ name, isStatic, parameters, lineage }) {
  const type = lineage.reduceRight(
    (base, fullName) => ({ kind: "named", symbol: { fullName, baseType: base, interfaces: [] } }),
    undefined,
  );
  return {
    name,
    isStatic,
    methodKind: name === ".ctor" ? "constructor" : "ordinary",
    parameters: parameters.map((each) => ({ name: each })),
    containingType: type.symbol,
  };
}

const signature = ({ name, parameters, lineage }) => `${lineage[0]}.${name}(${parameters.join(", ")})`;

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
    expect(allowed.filter(({ throws }) => throws).map(({ receiver, method }) => `${receiver}.${method.name}`)).toEqual(
      [],
    );
  });
});
