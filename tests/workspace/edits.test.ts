// Edits keep most of what is known, and nobody can tell: every answer is the one that a fresh start gives.
import fc from "fast-check";
import { expect, test } from "vitest";
import { collectionMarks, lanesOfFile, lifetimeAt } from "../../server/src/lifetime/collection/view.ts";
import { defineQuery } from "../../server/src/lifetime/query.ts";
import { finish } from "../../server/src/rules/steps.ts";
import type { Workspace } from "../../server/src/workspace/workspace.ts";
import { seeded } from "../support/fuzzing.ts";
import { edited, FIXTURES, filesOf, rewrite } from "../support/mutations.ts";
import { folderWith, items, properties, references, sdkProject } from "./support.ts";

const UNSAFE = properties({ ImplicitUsings: "enable", AllowUnsafeBlocks: "true" });
const PROJECTS = {
  "Lib/Lib.csproj": sdkProject(UNSAFE + items('<InternalsVisibleTo Include="App" />')),
  "App/App.csproj": sdkProject(UNSAFE + references("Lib")),
};

async function solution(sources: Record<string, string>) {
  const folder = folderWith({ ...PROJECTS, ...sources });
  const opened = await folder.open();
  const texts = { ...sources };
  for (const [path, text] of Object.entries(texts)) opened.workspace.setOverlay(folder.at(path), text);
  return {
    ...opened,
    edit(path: string, from: string, to: string) {
      texts[path] = texts[path].replace(from, to);
      opened.workspace.setOverlay(folder.at(path), texts[path]);
    },
    codes: (path: string) => finish(opened.workspace.check(folder.at(path)))?.findings.map(({ rule }) => rule.code),
    method(path: string) {
      const { compilation, file } = opened.context(path);
      return compilation.methodsIn(file)[0];
    },
  };
}

const SINK = "public static class Sink\n{\n  public static void Take(Stream s)\n  {\n    s.Flush();\n  }\n}\n";
const USER = 'class User { void Run() { var file = File.Create("a"); Sink.Take(file); } }';

test.each([
  ["a new statement", "s.Flush();", "s.Flush(); s.Flush();"],
  ["half a statement", "s.Flush();", "s.Flush(); if (s."],
  ["a comment on a declaration", "  public static void", "  /// <summary>Flushes.</summary>\n  public static void"],
])("%s keeps the symbols, and the graphs of other files", async (_name, from, to) => {
  const { context, edit, method } = await solution({ "Lib/Sink.cs": SINK, "App/User.cs": USER });
  const graphOf = (path: string) => context(path).program.graphOf(method(path));
  const [take, run] = [method("Lib/Sink.cs"), graphOf("App/User.cs")];
  edit("Lib/Sink.cs", from, to);
  expect(method("Lib/Sink.cs")).toBe(take);
  expect(graphOf("App/User.cs")).toBe(run);
  const { file, name } = take.declaration;
  expect([file === context("Lib/Sink.cs").file, file.text.slice(name.start, name.end)]).toEqual([true, "Take"]);
});

test("a caller is redone only if the summary of the edited body has changed", async () => {
  const { context, edit, method, codes } = await solution({ "Lib/Sink.cs": SINK, "App/User.cs": USER });
  const [take, run] = [method("Lib/Sink.cs"), method("App/User.cs")];
  const summary = defineQuery((program, callee) => program.bodyOf(callee).file.text.includes("Dispose"));
  let runs = 0;
  const caller = defineQuery((program) => [++runs, summary(program, take)]);
  const ask = () => [...caller(context("App/User.cs").program, run), codes("App/User.cs")];

  expect(ask()).toEqual([1, false, ["DL201"]]);
  edit("Lib/Sink.cs", "s.Flush();", "s.Flush(); s.Flush();");
  expect(ask()).toEqual([1, false, ["DL201"]]);
  edit("Lib/Sink.cs", "s.Flush();", "s.Dispose();");
  expect(ask()).toEqual([2, true, []]);
});

test.each([
  ["a parameter of the primary constructor", "class A(Stream s) { object M() => null; }", "s"],
  ["`field`", "class A { object P => null; }", "field"],
])("a body that starts to use %s gives its type a field", async (_name, text, use) => {
  const { context, edit } = await solution({ "App/A.cs": text });
  const { members } = context("App/A.cs").compilation.typeNamed("A");
  edit("App/A.cs", "null", use);
  expect(context("App/A.cs").compilation.typeNamed("A").members).toHaveLength(members.length + 1);
});

test("a name that was only half typed is not remembered as missing", async () => {
  const { edit, codes, missing } = await solution({ "App/A.cs": "class A { Absent M() { Strea s; return null; } }" });
  codes("App/A.cs");
  expect(missing()).toEqual(["type Absent", "type Strea"]);
  edit("App/A.cs", "Strea", "Stream");
  codes("App/A.cs");
  expect(missing()).toEqual(["type Absent"]);
});

const edit = fc.record({
  rewrite: fc.option(rewrite, { nil: "undo", freq: 12 }),
  file: fc.nat(),
  pick: fc.nat(),
  // What is asked afterwards, and so is there to go stale.
  asked: fc.constantFrom("nothing", "a little", "one file", "everything", "everything"),
});

/** Files stand for themselves by their text, so a place in an older version shows. */
const placeOf = ({ file, span }) => [file.path, file.text.length, span.start, span.end];

function answersOn(workspace: Workspace, path: string) {
  const { findings, context, calls, unresolvedCalls, skipped, crashes } = finish(workspace.check(path));
  const lanes = lanesOfFile(context);
  const offsets = [...context.file.text.matchAll(/\b(?:var |new |this\b|IntPtr )/g)].map(
    (at) => at.index + at[0].length,
  );
  return {
    counts: [calls, unresolvedCalls],
    skipped: skipped.map(({ span, cause }) => [span.start, span.end, cause]),
    crashes: crashes.map(({ error }) => String(error)),
    findings: findings.map((finding) => ({
      what: [finding.rule.code, finding.severity, finding.message, ...placeOf(finding)],
      related: finding.related.map((related) => [related.message, ...placeOf(related)]),
      fixes: finding.fixes().map(({ title, safety, edits }) => ({
        title,
        safety,
        edits: edits().map((edit) => [edit.text, ...placeOf({ file: edit.file, span: edit })]),
      })),
    })),
    marks: collectionMarks(context),
    lanes: lanes.map(({ name, span, lanes }) => [name, span.start, span.end, lanes.length]),
    hovers: offsets.map((offset) => lifetimeAt(context, offset)?.lines),
  };
}

/** A signature is resolved when a body first uses it, and what it lacks stays missing after that use is gone. */
function missingIn(workspace: Workspace, paths: string[]) {
  for (const path of paths) {
    const { compilation, file } = finish(workspace.contextOf(path));
    for (const member of compilation.typesIn(file).flatMap((type) => type.members))
      if (member.kind === "method") void [member.returnType, member.parameters];
      else void member.type;
  }
  return workspace.unresolvedReferences();
}

test("any sequence of edits gives the findings, fixes and hovers of a fresh start", async () => {
  const plan = fc.record({
    fixture: fc.nat(FIXTURES.length - 1),
    inLib: fc.nat(4),
    edits: fc.array(edit, { minLength: 1, maxLength: 16, size: "max" }),
  });
  const property = fc.asyncProperty(fc.noBias(plan), async ({ fixture, inLib, edits }) => {
    const sources = filesOf(FIXTURES[fixture].text, inLib);
    const folder = folderWith({ ...PROJECTS, ...sources });
    const originals = new Map(Object.entries(sources).map(([name, text]) => [folder.at(name), text]));
    const [paths, texts] = [[...originals.keys()], new Map(originals)];
    const everything = (workspace: Workspace) => ({
      files: Object.fromEntries(paths.map((path) => [folder.nameOf(path), answersOn(workspace, path)])),
      missing: missingIn(workspace, paths),
    });
    const opened = async () => {
      const { workspace } = await folder.open();
      for (const [path, text] of texts) workspace.setOverlay(path, text);
      return workspace;
    };

    const live = await opened();
    everything(live);
    for (const step of edits) {
      const path = paths[step.file % paths.length];
      texts.set(path, step.rewrite === "undo" ? originals.get(path) : edited(texts.get(path), step.rewrite));
      live.setOverlay(path, texts.get(path));
      if (step.asked === "everything" || step === edits.at(-1)) {
        const fresh = await opened();
        expect(everything(live), FIXTURES[fixture].name).toEqual(everything(fresh));
        fresh.dispose();
      } else if (step.asked === "one file") {
        answersOn(live, paths[step.pick % paths.length]);
      } else if (step.asked === "a little") {
        const work = live.check(path);
        for (let count = 0; count < 4; count++) work.next();
      }
    }
    live.dispose();
  });
  // Shrinking opens thousands of workspaces, and runs out of memory before it shows the failure.
  await fc.assert(property, { ...seeded(40), endOnFailure: true });
});
