import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { finish } from "../../server/src/rules/steps.ts";
import { folderWith, items, properties, references, sdkProject } from "./support.ts";

const chain = () => ({
  "App/App.csproj": sdkProject(references("Mid")),
  "App/App.cs": "public class App {}",
  "Mid/Mid.csproj": sdkProject(references("Core")),
  "Mid/Mid.cs": "public class Mid {} class MidSecret {}",
  "Core/Core.csproj": sdkProject(items('<InternalsVisibleTo Include="App" />')),
  "Core/Core.cs": "public class Core {} class CoreSecret {}",
  "Other/Other.csproj": sdkProject(),
  "Other/Other.cs": "public class Other {}",
});

describe("projects", () => {
  test("one sees its references, theirs, and the internals of its friends", async () => {
    const { sees } = await folderWith(chain()).open();
    const seen = ["Mid", "Core", "CoreSecret", "MidSecret", "Other"].filter((type) => sees("App/App.cs", type));
    expect(seen).toEqual(["Mid", "Core", "CoreSecret"]);
  });

  test.each(['PrivateAssets="all"', 'Aliases="Old"', 'ReferenceOutputAssembly="false"'])(
    "a reference with %s stops there",
    async (mark) => {
      const project = sdkProject(items(`<ProjectReference Include="../Core/Core.csproj" ${mark} />`));
      const { sees } = await folderWith({ ...chain(), "Mid/Mid.csproj": project }).open();
      expect(sees("App/App.cs", "Core")).toBe(false);
    },
  );

  test("a file reads only the projects that it needs", async () => {
    const read: string[] = [];
    const folder = folderWith({ ...chain(), "Other/Other.csproj": "<broken" });
    const { context, problems } = await folder.open(["."], { onProgress: (name) => read.push(name) });
    context("Mid/Mid.cs");
    expect([read, problems()]).toEqual([["Core", "Mid"], []]);
  });

  test("a reference is read for the target that suits its user", async () => {
    const { sees } = await folderWith({
      "App/App.csproj": sdkProject(references("Lib"), "net48"),
      "App/App.cs": "",
      "Lib/Lib.csproj": sdkProject("", "net8.0;netstandard2.0"),
      "Lib/Lib.cs": "#if NETSTANDARD\npublic class Old {}\n#endif",
    }).open();
    expect([sees("App/App.cs", "Old"), sees("Lib/Lib.cs", "Old")]).toEqual([true, false]);
  });

  test("the target comes from the option, then from the setting; symbols can be added", async () => {
    const folder = folderWith({
      ".editorconfig": "[*]\ndisposal.framework = net48",
      "A.csproj": sdkProject("", "net48;net6.0;net8.0"),
      "A.cs": "#if NET48\nclass Old {}\n#elif NET6_0 && EXTRA\nclass Six {}\n#endif",
    });
    expect((await folder.open()).sees("A.cs", "Old")).toBe(true);
    expect((await folder.open(["."], { framework: "net6.0", defines: ["EXTRA"] })).sees("A.cs", "Six")).toBe(true);
  });

  test.each(["App/App.cs", "Core/Core.cs"])(
    "a cycle gets one message and is cut alike, starting at %s",
    async (first) => {
      const { context, reported, problems, sees } = await folderWith({
        ...chain(),
        "Core/Core.csproj": sdkProject(references("App")),
        "App/App.csproj": sdkProject(references("Core")),
      }).open();
      context(first);
      expect(reported()).toHaveLength(4);
      expect(problems()).toEqual([expect.stringMatching(/^Core\/Core.csproj: .*App.csproj closes a cycle/)]);
      expect([sees("App/App.cs", "Core"), sees("Core/Core.cs", "App")]).toEqual([true, false]);
    },
  );

  test("a longer cycle gets one message too", async () => {
    const { reported, problems } = await folderWith({
      ...chain(),
      "Core/Core.csproj": sdkProject(references("App")),
    }).open();
    expect(reported()).toHaveLength(4);
    expect(problems()).toEqual([expect.stringMatching(/closes a cycle/)]);
  });

  test("hundreds may declare the same type", async () => {
    const folders = Array.from({ length: 700 }, (_, index) => `P${index}`);
    const files = folders.flatMap((name) => [
      [`${name}/P.csproj`, sdkProject()],
      [`${name}/A.cs`, `class A { void ${name}() { new A().${name}(); } }`],
    ]);
    const { list, unresolvedCalls } = await folderWith(Object.fromEntries(files)).open();
    expect(list().map(unresolvedCalls)).toEqual(folders.map(() => 0));
  });
});

describe("solutions", () => {
  const entry = (path: string) => `Project("{FAE04EC0}") = "Name", "${path}", "{1}"\r\nEndProject\r\n`;
  const solutions = {
    "All.sln": `\ufeff\r\nMicrosoft Visual Studio Solution File\r\n${["mid\\Mid.csproj", "Folder", "Gone\\Gone.csproj"].map(entry).join("")}`,
    "All.slnx":
      '<Solution><Folder><Project Path="Mid/Mid.csproj" /></Folder><Project Path="Gone\\Gone.csproj" /></Solution>',
    "All.slnf": JSON.stringify({ solution: { path: "All.sln", projects: ["Mid\\Mid.csproj", "Gone\\Gone.csproj"] } }),
  };

  test.each(Object.keys(solutions))("%s stands for the projects that it lists", async (name) => {
    const { list, sees, problems } = await folderWith({ ...chain(), ...solutions }).open([name]);
    expect(list()).toEqual(["Mid/Mid.cs"]);
    expect(sees("Mid/Mid.cs", "Core")).toBe(true);
    expect(problems()).toEqual([`${name}: lists the project 'Gone\\Gone.csproj', which does not exist`]);
  });

  test.each(Object.keys(solutions))("a malformed %s gets one message", async (name) => {
    const { list, problems } = await folderWith({ [name]: "nonsense" }).open([name]);
    expect([list(), problems()]).toEqual([[], [expect.stringMatching(/^All.sln.?: is not/)]]);
  });
});

describe("the project of a file", () => {
  const link = items('<Compile Include="../Shared/S.cs" />');
  const linked = {
    "All.slnx": '<Solution><Project Path="A/A.csproj" /><Project Path="B/B.csproj" /></Solution>',
    "A/A.csproj": sdkProject(link, "net48"),
    "B/B.csproj": sdkProject(link),
    "Shared/S.cs": "",
  };

  test.each([
    [".", "B/B.csproj"],
    ["Shared/S.cs", "B/B.csproj"],
    ["A/A.csproj", "A/A.csproj"],
  ])("a linked file is checked once: under %s, in %s", async (root, project) => {
    const folder = folderWith(linked);
    const { list, context } = await folder.open([root]);
    expect([list(), context("Shared/S.cs").projectPath]).toEqual([["Shared/S.cs"], folder.at(project)]);
  });

  test("a named file is read with its project", async () => {
    const { list, sees } = await folderWith(chain()).open(["App/App.cs"]);
    expect([list(), sees("App/App.cs", "Core")]).toEqual([["App/App.cs"], true]);
  });

  test("a file that its project leaves out is not checked, and naming it says why", async () => {
    const folder = folderWith({
      "A.csproj": sdkProject(items('<Compile Remove="B.cs" />')),
      "A.cs": "public class A {}",
      "B.cs": "class B {}",
    });
    const whole = await folder.open();
    expect([whole.list(), whole.sees("A.cs", "B"), whole.problems()]).toEqual([["A.cs"], false, []]);
    expect([whole.context("B.cs").isReported, whole.sees("B.cs", "A")]).toEqual([false, true]);
    const named = await folder.open(["B.cs"]);
    expect([named.list(), named.problems()]).toEqual([[], ["B.cs: skipped: A.csproj does not compile it"]]);
  });

  test("loose files form one scope with the whole framework, but a program stands alone", async () => {
    const { sees, unresolvedCalls } = await folderWith({
      ...chain(),
      "one/A.cs": "class A {}",
      "two/B.cs": "class B {}",
      "Program.cs": "#:sdk Microsoft.NET.Sdk.Web\nWebApplication.CreateBuilder(args).Build();\nclass Own {}",
    }).open();
    const types = ["B", "Own", "Core", "System.Windows.Forms.Form", "Microsoft.AspNetCore.Http.HttpContext"];
    expect(types.map((type) => sees("one/A.cs", type))).toEqual([true, false, false, true, true]);
    expect(types.map((type) => sees("Program.cs", type))).toEqual([false, true, false, true, true]);
    expect(unresolvedCalls("Program.cs")).toBe(0);
  });
});

describe("what is read but not reported on", () => {
  const generated = {
    "A.csproj": sdkProject(),
    ".editorconfig": "[Set.cs]\ngenerated_code = true\n[Mine.g.cs]\ngenerated_code = false",
    "A.cs": "class A {} // <auto-generated>",
    "Form.Designer.cs": "class ByName {}",
    "Header.cs": "#pragma warning disable\n// Licence\n// <auto-generated />\nclass ByHeader {}",
    "Set.cs": "class BySetting {}",
    "Mine.g.cs": "",
    "obj/Debug/net10.0/Protos/Greet.cs": "class ByBuild {}",
  };

  test("generated files", async () => {
    const folder = folderWith(generated);
    const { reported, sees } = await folder.open();
    expect(reported()).toEqual(["A.cs", "Mine.g.cs"]);
    expect(["ByName", "ByHeader", "BySetting", "ByBuild"].filter((type) => !sees("A.cs", type))).toEqual([]);
    expect((await folder.open(["."], { includeGenerated: true })).reported()).toHaveLength(5);
  });

  test.each([["Legacy"], ["src/Legacy/"], ["**/Legacy/**"], ["B.cs"], ["src/*/*.cs"]])("--exclude %s", async (glob) => {
    const { list, sees } = await folderWith({ "src/A.cs": "", "src/Legacy/B.cs": "class B {}" }).open(["."], {
      excludes: [glob],
    });
    expect([list(), sees("src/A.cs", "B")]).toEqual([["src/A.cs"], true]);
  });

  test("what Git ignores, unless it is asked for", async () => {
    const folder = folderWith({
      ".git/HEAD": "",
      ".gitignore": "/src/out/\n*.tmp.cs",
      "src/.gitignore": "!Kept.tmp.cs",
      "src/A.csproj": sdkProject(),
      "src/Kept.tmp.cs": "",
      "src/Local.tmp.cs": "class Local {}",
      "src/out/B.cs": "",
      "bin/C.cs": "",
      "node_modules/D.cs": "",
    });
    for (const root of [".", "src"]) expect((await folder.open([root])).list()).toEqual(["src/Kept.tmp.cs"]);
    expect((await folder.open()).sees("src/Kept.tmp.cs", "Local")).toBe(true);
    expect((await folder.open(["src/out", "src/Local.tmp.cs"])).list()).toEqual(["src/Local.tmp.cs", "src/out/B.cs"]);
  });
});

test("a type with markup beside it has a part that we cannot see", async () => {
  const { context } = await folderWith({
    "A.csproj": sdkProject(),
    "Page.razor.cs": "partial class Page {}",
    "Counter.razor": "",
    "Counter.cs": "partial class Counter {}",
    "Plain.cs": "partial class Plain {}",
  }).open();
  const { compilation } = context("Plain.cs");
  expect(["Page", "Counter", "Plain"].map((name) => compilation.typeNamed(name)?.hasUnseenPart)).toEqual([
    true,
    true,
    false,
  ]);
});

test("NoWarn reaches the settings of the project's files", async () => {
  const { context } = await folderWith({
    "A.csproj": sdkProject(properties({ NoWarn: "$(NoWarn);1591, DL201" })),
    "A.cs": "",
  }).open();
  const { severityOf } = context("A.cs").settings.rules;
  expect([
    severityOf({ code: "DL201", peers: [] } as never),
    severityOf({ code: "DL202", peers: [] } as never),
  ]).toEqual(["off", undefined]);
});

test("a file that cannot be read is named once, and its neighbours are checked", async () => {
  const { reported, problems } = await folderWith({ "A.csproj": sdkProject(), "A.cs": "", "B.cs": "\0\0" }).open();
  expect([reported(), problems()]).toEqual([["A.cs"], ["B.cs: skipped: it is not a text file"]]);
});

test.skipIf(process.platform === "win32").each([{}, { "src/A.csproj": sdkProject() }])(
  "symbolic links neither loop nor repeat a file",
  async (project) => {
    const { at, open } = folderWith({ ...project, "src/real/A.cs": "", "outside/B.cs": "" });
    const links = {
      alias: "real",
      "real/up": "..",
      top: "../..",
      self: "self",
      "Dead.cs": "nowhere",
      out: "../outside",
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, at(`src/${path}`));
    expect((await open(["src"])).reported()).toEqual(["src/out/B.cs", "src/real/A.cs"]);
  },
);

test("untitled buffers and files outside the roots are checked", async () => {
  const folder = folderWith({ ...chain(), "root/A.cs": "" });
  const { workspace, sees } = await folder.open(["root"]);
  workspace.setOverlay("untitled:Untitled-1", "class A { void M() { Console.WriteLine(); } }");
  expect(finish(workspace.check("untitled:Untitled-1"))).toMatchObject({ calls: 1, unresolvedCalls: 0 });
  expect(sees("App/App.cs", "Core")).toBe(true);
});
