// The loop's guards, tried with fixes that are wrong on purpose.
import fc from "fast-check";
import { expect, test } from "vitest";
import { finish } from "../../server/src/rules/steps.ts";
import { applyEdits, EditSet } from "../../server/src/workspace/edit-set.ts";
import { fixAll, fixAllInFile } from "../../server/src/workspace/fix-all.ts";
import { openWorkspace } from "../../server/src/workspace/host.ts";
import { seeded } from "../support/fuzzing.ts";
import { leak, Project, withUsing } from "./support/command.ts";

/** Runs the loop over A.cs and B.cs, with the edits of each fix in A.cs replaced. */
async function fixWith(editsFor) {
  const project = new Project({ "A.cs": leak("A"), "B.cs": leak("B") });
  const workspace = await openWorkspace({ roots: [project.root] });
  const check = workspace.check.bind(workspace);
  const fileOf = (name) => finish(workspace.contextOf(project.path(name))).file;
  workspace.check = function* (path) {
    const checked = yield* check(path);
    if (path !== project.path("A.cs")) return checked;
    const fixes = () => [{ title: "Wrong", safety: "safe", edits: () => editsFor(fileOf) }];
    return { ...checked, findings: checked.findings.map((finding) => ({ ...finding, fixes })) };
  };
  const outcome = finish(fixAll(workspace, finish(workspace.listFiles()), { unsafe: false }));
  const texts = ["A.cs", "B.cs"].map((name) => fileOf(name).text);
  workspace.dispose();
  return { texts, problems: outcome.problems.map(({ message }) => message), fixed: outcome.fixed.length };
}

const insertion = (file, text) => ({ file, start: 0, end: 0, text });

test("a fix whose result does not parse is undone", async () => {
  expect(await fixWith((fileOf) => [insertion(fileOf("A.cs"), "class {")])).toEqual({
    texts: [leak("A"), withUsing(leak("B"))],
    problems: [expect.stringContaining("would not parse")],
    fixed: 1,
  });
});

test("a fix that breaks one file is undone in the other too", async () => {
  const { texts } = await fixWith((fileOf) => [
    insertion(fileOf("A.cs"), "// A\n"),
    insertion(fileOf("B.cs"), "class {"),
  ]);
  expect(texts).toEqual([leak("A"), leak("B")]);
});

test("a fix that leaves its finding is applied only once", async () => {
  const { texts } = await fixWith((fileOf) => [insertion(fileOf("A.cs"), "// A\n")]);
  expect(texts[0]).toBe(`// A\n${leak("A")}`);
});

test("a fix that crashes costs only itself", async () => {
  const outcome = await fixWith(() => {
    throw new Error("boom");
  });
  expect(outcome).toMatchObject({ problems: [expect.stringContaining("boom")], fixed: 1 });
});

test("fixing an open file gives edits against its text, and leaves the workspace as it was", async () => {
  const project = new Project({ "A.cs": "" });
  const [path, text] = [project.path("A.cs"), leak("A") + leak("B")];
  const workspace = await openWorkspace({ roots: [project.root] });
  workspace.setOverlay(path, text);
  const edits = fixAllInFile(workspace, path, { unsafe: false });
  expect(edits).toHaveLength(2);
  expect(applyEdits(text, edits)).toBe(withUsing(leak("A")) + withUsing(leak("B")));
  expect(finish(workspace.check(path)).findings).toHaveLength(2);
  workspace.dispose();
});

test("the fixes that a set takes give the same text together as one after another", () => {
  const text = "abcdefghijklmnopqrstuvwxyz";
  const edit = fc
    .tuple(fc.nat(20), fc.nat(5), fc.string({ maxLength: 3 }))
    .map(([start, length, text]) => ({ path: "A.cs", start, end: start + length, text }));
  fc.assert(
    fc.property(fc.array(edit), (edits) => {
      const set = new EditSet();
      const backwards = edits.filter((each) => set.add([each])).sort((left, right) => right.start - left.start);
      const oneByOne = backwards.reduce(
        (all, each) => all.slice(0, each.start) + each.text + all.slice(each.end),
        text,
      );
      expect(applyEdits(text, set.editsIn("A.cs"))).toBe(oneByOne);
    }),
    seeded(100),
  );
});
