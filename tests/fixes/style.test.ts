import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { seeded } from "../support/fuzzing.ts";
import { fixAll, fixAllFiles, fixesIn, goldenFixtures, type Options } from "./support.ts";

const OWNER = 'using System.IO;\npublic class Log { private readonly FileStream File1 = File.Create("a"); }\n';
const method = (...lines: string[]) =>
  `class C\n{\n    void M(string path)\n    {\n${lines.map((line) => (line.startsWith("#") ? `${line}\n` : `        ${line}\n`)).join("")}    }\n}\n`;

describe("line ends", () => {
  const fixtures = goldenFixtures.filter(({ name }) => /(?:Using|Pattern|MonoStyle)\.cs/.test(name));

  it.each(fixtures)("$name gets the same fixes with CRLF and CR", ({ text, options }) => {
    const expected = fixAll(text, options);
    for (const end of ["\r\n", "\r"]) {
      expect(fixAll(text.replaceAll("\n", end), options)).toBe(expected.replaceAll("\n", end));
    }
  });

  it("keeps the end of each line that it moves into a block", () => {
    const text = method("var file = File.Create(path);", "file.WriteByte(1);\r", "file.WriteByte(2);");
    expect(fixAll(text, { editorConfig: { csharp_prefer_simple_using_statement: "false" } })).toContain(
      "{\n            file.WriteByte(1);\r\n            file.WriteByte(2);\n        }",
    );
  });
});

it("follows any unit of indentation", () => {
  const { text, options } = goldenFixtures.find(({ name }) => name.endsWith("KeepAlive.cs"));
  const expected = fixAll(text, options);
  const indented = (code: string, unit: string) =>
    code.replace(/^(?: {4})+/gm, (margin) => unit.repeat(margin.length / 4));
  fc.assert(
    fc.property(
      fc.oneof(
        fc.constant("\t"),
        fc.integer({ min: 1, max: 8 }).map((width) => " ".repeat(width)),
      ),
      (unit) => {
        expect(fixAll(indented(text, unit), options)).toBe(indented(expected, unit));
      },
    ),
    seeded(4, 6),
  );
});

describe(".editorconfig", () => {
  const editorConfig = {
    indent_style: "tab",
    csharp_new_line_before_open_brace: "none",
    csharp_prefer_braces: "false:suggestion",
    dotnet_style_qualification_for_field: "true",
    "dotnet_naming_rule.fields.symbols": "private_fields",
    "dotnet_naming_rule.fields.style": "prefixed",
    "dotnet_naming_symbols.private_fields.applicable_kinds": "field",
    "dotnet_naming_style.prefixed.required_prefix": "m_",
  };

  it("decides what the file does not show", () => {
    const fixed = fixAll(OWNER, { editorConfig, codes: ["DL206"] });
    expect(fixed).toContain("\tprivate bool m_disposed;\n");
    expect(fixed).toContain(
      "\tprotected virtual void Dispose(bool disposing) {\n\t\tif (this.m_disposed)\n\t\t\treturn;\n",
    );
  });

  it("gives way to what the file does", () => {
    const text =
      'public class Log\n{\n  private readonly FileStream _file = File.Create("a");\n\n  public void Flush()\n  {\n    _file.Flush();\n  }\n}\n';
    expect(fixAll(text, { editorConfig, codes: ["DL206"] })).toContain(
      "  public void Dispose()\n  {\n    Dispose(true);",
    );
  });
});

describe("language and nullability", () => {
  const branches = method(
    "FileStream file;",
    'if (path == "") file = File.Create("a");',
    "else file = File.Create(path);",
    "file.Flush();",
  );

  it("annotates a variable only where the project or the file enables that", () => {
    expect(fixAll(branches, { codes: ["DL201"], nullable: true })).toContain("FileStream? file = null;");
    expect(fixAll(`#nullable disable\n${branches}`, { codes: ["DL201"], nullable: true })).toContain(
      "FileStream file = null;",
    );
  });

  it("tests for null by hand before C# 6", () => {
    expect(fixAll(`using System.IO;\n${branches}`, { codes: ["DL201"], languageVersion: 5 })).toContain(
      "if (file != null) file.Dispose();",
    );
  });

  it("keeps to what the oldest target of the project has", () => {
    const text =
      "class C { async Task M(string path)\n{\nvar writer = new StreamWriter(path);\nawait writer.WriteAsync(path);\n} }";
    const titles = (options: Options) => fixesIn(text, "DL201", options).map(({ title }) => title);
    expect(titles({})[0]).toBe("Dispose 'writer' with an 'await using' declaration");
    expect(titles({ oldestLanguageVersion: 7.3, oldestRuntimeVersion: 0 })).toEqual([
      "Dispose 'writer' with a 'using' block",
    ]);
  });
});

describe("conditional code", () => {
  it("puts no brace in another branch than its partner", () => {
    const text = method(
      "#if !LEGACY",
      "var file = File.Create(path);",
      "#else",
      "var file = Legacy(path);",
      "#endif",
      "file.Flush();",
    );
    expect(fixesIn(text, "DL201").map(({ title }) => title)).toEqual(["Dispose 'file' with a 'using' declaration"]);
  });

  it("calls a fix unsafe when code that it cannot read uses the variable", () => {
    const lines = ["var file = File.Create(path);", "file.Flush();"];
    expect(fixesIn(method(...lines), "DL201")[0].safety).toBe("safe");
    expect(fixesIn(method(...lines, "#if LEGACY", "Keep(file);", "#endif"), "DL201")[0].safety).toBe("unsafe");
  });

  it("adds no Dispose beside one that another build has", () => {
    expect(fixesIn(OWNER.replace(" }", "\n#if LEGACY\npublic void Dispose() { }\n#endif\n}"), "DL206")).toEqual([]);
  });
});

it("disposes a member of a form in the designer's Dispose, and writes a new one only outside the designer file", () => {
  const field =
    'public partial class Main : System.ComponentModel.Component\n{\n    private readonly FileStream _file = File.Create("a");\n}\n';
  const designer =
    "partial class Main\n{\n    protected override void Dispose(bool disposing)\n    {\n        base.Dispose(disposing);\n    }\n}\n";
  const options = { codes: ["DL205"] };
  const fixed = fixAllFiles({ "Main.cs": field, "Main.Designer.cs": designer }, options);
  expect(fixed["Main.cs"]).toBe(field);
  expect(fixed["Main.Designer.cs"]).toContain(
    "if (disposing)\n        {\n            _file.Dispose();\n        }\n\n        base.Dispose",
  );

  const swapped = fixAllFiles({ "Main.Designer.cs": field, "Main.cs": "partial class Main\n{\n}\n" }, options);
  expect(swapped["Main.Designer.cs"]).toBe(field);
  expect(swapped["Main.cs"]).toContain("protected override void Dispose(bool disposing)");
});
