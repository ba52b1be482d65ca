import { describe, expect, it } from "vitest";
import { findingsIn, projectOf } from "../support/check.ts";

describe("a method of a referenced project", () => {
  const library = projectOf(`public static class Files {
    public static Stream Load() => File.OpenRead("a");
    public static void Finish(Stream file) => file.Dispose();
  }`).compilation;
  const codesIn = (body: string) =>
    findingsIn(`class C { void M() { ${body} } }`, { references: [library] }).map(({ rule }) => rule.code);

  it("gives what its caller must dispose", () => {
    expect(codesIn("var file = Files.Load();")).toEqual(["DL201"]);
  });

  it("disposes for its caller", () => {
    expect(codesIn("Files.Finish(Files.Load());")).toEqual([]);
  });
});

describe("the result of an interface's method", () => {
  const library = projectOf(`public interface IResolver { Stream Resolve(); }
    public class Opener : IResolver { public Stream Resolve() => File.OpenRead("a"); }`).compilation;
  const severitiesOf = (bodies: string[], references = [library]) =>
    findingsIn(`class C { ${bodies.map((body, index) => `void M${index}(IResolver r) { ${body} }`).join("")} }`, {
      references,
    }).map(({ severity }) => severity);
  const LOST = "var found = r.Resolve();";

  it("is shared if any project that the caller sees caches it", () => {
    const caching = projectOf("public class Cache : IResolver { Stream _kept; public Stream Resolve() => _kept; }", {
      references: [library],
    }).compilation;
    expect(severitiesOf([LOST])).toEqual(["warning"]);
    expect(severitiesOf([LOST], [library, caching])).toEqual([]);
  });

  it("is shared if an override that only the caller sees keeps what a helper gives", () => {
    const factories = projectOf(`
      public class Factory {
        public Stream Create() => Create("a");
        public virtual Stream Create(string path) => File.Create(path);
      }`).compilation;
    const collector = `class Collector : Factory {
      readonly List<Stream> _made = new();
      public override Stream Create(string path) { var made = File.Create(path); _made.Add(made); return made; }
    }`;
    const leaksFrom = (factory: string) =>
      findingsIn([`${collector} class User { void M(Factory given) { var made = ${factory}.Create(); } }`], {
        references: [factories],
      }).filter(({ rule }) => rule.code === "DL201");
    expect(leaksFrom("given")).toEqual([]);
    expect(leaksFrom("new Factory()")).toHaveLength(1);
  });

  it("is info if many callers take it as lent, and none disposes it", () => {
    expect(severitiesOf([LOST, LOST, LOST])).toEqual(["info", "info", "info"]);
    expect(severitiesOf([LOST, LOST, LOST, `using ${LOST}`])).toEqual(["warning", "warning", "warning"]);
  });
});

describe("an override that a referenced project cannot see", () => {
  const library = projectOf(`
    public class Part : IDisposable {
      protected readonly Stream Given;
      public Part(Stream given = null) => Given = given;
      public void Dispose() => Dispose(true);
      protected virtual void Dispose(bool disposing) { }
      public void Write(Stream data) => WriteCore(data);
      public void WriteAll(Stream[] all) { foreach (var data in all) WriteCore(data); }
      protected virtual void WriteCore(Stream data) => data.ReadByte();
    }
    public interface ISource { Task<Stream> GetAsync(); }
    public class Files : ISource { public async Task<Stream> GetAsync() => File.OpenRead("a"); }
    public static class Sources { public static async Task<Stream> FromAsync(ISource source) => await source.GetAsync(); }
  `).compilation;
  const warningsIn = (types: string, body: string) =>
    findingsIn(`${types} class User { async Task M() { ${body} } }`, { references: [library] })
      .filter(({ severity }) => severity === "warning")
      .map(({ rule }) => rule.code);

  it.each([
    {
      what: "disposes its own member",
      type: (end: string) =>
        `sealed class Own(Stream inner) : Part { protected override void Dispose(bool disposing) => inner.${end}(); }`,
      body: `using var own = new Own(File.OpenRead("a"));`,
    },
    {
      what: "disposes an inherited member",
      type: (end: string) =>
        `sealed class Own(Stream inner) : Part(inner) { protected override void Dispose(bool disposing) => Given.${end}(); }`,
      body: `using var own = new Own(File.OpenRead("a"));`,
    },
    {
      what: "disposes an argument",
      type: (end: string) =>
        `sealed class Own : Part { protected override void WriteCore(Stream data) => data.${end}(); }`,
      body: `using var own = new Own(); own.Write(File.OpenRead("a"));`,
    },
    {
      what: "disposes an element of an argument",
      type: (end: string) =>
        `sealed class Own : Part { protected override void WriteCore(Stream data) => data.${end}(); }`,
      body: `using var own = new Own(); own.WriteAll([File.OpenRead("a")]);`,
    },
  ])("counts when it $what", ({ type, body }) => {
    expect(warningsIn(type("Dispose"), body)).toEqual([]);
    expect(warningsIn(type("ReadByte"), body)).toHaveLength(1);
  });

  it("counts when a helper returns its result", () => {
    const source = (value: string) =>
      `class Own : ISource { static Stream s_kept; public async Task<Stream> GetAsync() => ${value}; }`;
    const body = "var found = await Sources.FromAsync(new Own());";
    expect(warningsIn(source("s_kept"), body)).toEqual([]);
    expect(warningsIn(source(`File.OpenRead("b")`), body)).toEqual(["DL201"]);
  });
});

describe("a project that its users read for different target frameworks", () => {
  const core = `
    public class Factory { public virtual Stream Open() => File.OpenRead("a"); public Stream OpenDefault() => Open(); }
    public class Holder { public Stream File; }`;
  const helpers = `
    public class Collector : Factory {
      readonly List<Stream> _made = new();
      public override Stream Open() { var made = File.OpenRead("a"); _made.Add(made); return made; }
    }
    public static class Holders {
      public static void Close(Holder holder) => holder.File.Dispose();
      public static Holder Around(Stream file) => new Holder { File = file };
      public static void Read(Stream file) => file.ReadByte();
    }`;
  const [forUser, forHelpers] = [0, 1].map(() => projectOf(core, { name: "Core" }).compilation);
  const references = [forUser, projectOf(helpers, { name: "Helpers", references: [forHelpers] }).compilation];

  it.each([
    ["var file = factory.Open();", []],
    ["var file = factory.OpenDefault();", []],
    ['var holder = new Holder { File = File.OpenRead("a") }; Holders.Close(holder);', []],
    ['Holder holder = Holders.Around(File.OpenRead("a")); holder.File.Dispose();', []],
    ['Holders.Read(File.OpenRead("a"));', ["DL202"]],
  ])("is one project to them: %s", (body, codes) => {
    const findings = findingsIn(`class C { void M(Factory factory) { ${body} } }`, { references });
    expect(findings.map(({ rule }) => rule.code)).toEqual(codes);
  });
});
