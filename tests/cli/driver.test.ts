import { afterEach, expect, test, vi } from "vitest";
import { findRule } from "../../server/src/rules/catalogue.ts";
import { finish } from "../../server/src/rules/steps.ts";
import { openWorkspace } from "../../server/src/workspace/host.ts";
import { Project } from "./support/command.ts";

const method = (name) => `void ${name}() { var s = File.OpenRead("f"); s.ReadByte(); File.OpenRead("g").ReadByte(); }`;

async function check(isWanted) {
  const project = new Project({ "A.cs": `class A {\n${method("Fine")}\n${method("Cursed")}\n}` });
  const workspace = await openWorkspace({ roots: [project.root] });
  const { findings, crashes } = finish(workspace.check(project.path("A.cs"), isWanted));
  return { found: findings.map(({ rule, container }) => `${rule.code} ${container.name}`), crashes };
}

afterEach(() => vi.restoreAllMocks());

test("a crash costs one rule on one member, with what it had reported there", async () => {
  const rule = findRule("DL201");
  const { checkBody } = rule;
  vi.spyOn(rule, "checkBody").mockImplementation(function* (context) {
    yield* checkBody(context);
    if (context.member.name === "Cursed") throw new Error("boom");
  });
  const { found, crashes } = await check();
  expect(found).toEqual(["DL201 Fine", "DL202 Fine", "DL202 Cursed"]);
  expect(crashes).toMatchObject([{ rule: { code: "DL201" }, symbol: { name: "Cursed" }, error: { message: "boom" } }]);
});

test("a rule that is not wanted runs only if it can win over one that is", async () => {
  const [winner, unwanted] = ["DL104", "DL202"].map((code) => vi.spyOn(findRule(code), "checkBody"));
  expect((await check(({ code }) => code === "DL201")).found).toEqual(["DL201 Fine", "DL201 Cursed"]);
  expect(winner).toHaveBeenCalled();
  expect(unwanted).not.toHaveBeenCalled();
});
