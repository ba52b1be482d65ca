import { describe, expect, it } from "vitest";
import { findingsIn, projectOf } from "../support/check.ts";
import { testFixtures } from "../support/fixtures.ts";

describe("the ownership rules", () => {
  testFixtures("ownership", /^DL2/);
});

describe("a leak of a handle in a helper", () => {
  const helper = "class Helper { void Run() { var done = new ManualResetEvent(false); } }";
  const tests = (name: string) => `class ${name} { [Fact] void Works() { } }`;
  const severitiesWith = (...others: string[]) => findingsIn([helper, ...others]).map(({ severity }) => severity);

  it("is a warning in a program that has a test", () => {
    expect(severitiesWith(tests("A"))).toEqual(["warning"]);
  });

  it("is info in a project of tests", () => {
    expect(severitiesWith(tests("A"), tests("B"))).toEqual(["info"]);
  });
});

describe("a small leak", () => {
  const methods = (count: number, body: string) =>
    Array.from({ length: count }, (_, index) => `void M${body.length}_${index}() { ${body} }`).join("\n");
  const severitiesOf = (creation: string, { disposed, lost, test = "[Fact] void Works() { }" }, declarations = "") =>
    findingsIn([
      `class Careful { ${test} ${methods(disposed, `using var x = ${creation};`)} } ${declarations}`,
      `class Careless { ${test} ${methods(lost, `var x = ${creation};`)} }`,
    ])
      .filter(({ rule }) => rule.code === "DL201")
      .map(({ severity }) => severity);

  it("of the project's own type is info where it is dropped as a rule, but not that of a file", () => {
    const lease = "sealed class Lease(SemaphoreSlim gate) : IDisposable { public void Dispose() => gate.Release(); }";
    const opener = 'static class Files { public static FileStream Get() => File.OpenRead("a"); }';
    const log =
      'sealed class Log : IDisposable { Stream _f = File.Create("a"); public void Dispose() => _f.Dispose(); }';
    const kinds = (creation, disposed, lost) => [
      ...new Set(severitiesOf(creation, { disposed, lost, test: "" }, lease + opener + log)),
    ];
    expect(kinds("new Lease(null)", 0, 8)).toEqual(["info"]);
    expect(kinds("new Lease(null)", 0, 7)).toEqual(["warning"]);
    expect(kinds("new Lease(null)", 1, 8)).toEqual(["warning"]);
    expect(kinds("Files.Get()", 0, 8)).toEqual(["warning"]);
    expect(kinds("new Log()", 0, 8)).toEqual(["warning"]);
  });

  it("of a dialog stays a warning, however often the project drops one", () => {
    const dialog = "class Prompt : System.Windows.Forms.Form { }";
    const shown = methods(8, "new Prompt().ShowDialog();");
    expect(findingsIn(`${dialog} class C { ${shown} }`).map(({ severity }) => severity)).toEqual(
      Array(8).fill("warning"),
    );
  });

  it("in a test is a warning where two thirds of its kind are disposed", () => {
    const timed = "new CancellationTokenSource(1000)";
    expect(severitiesOf(timed, { disposed: 2, lost: 1 })).toEqual(["warning"]);
    expect(severitiesOf(timed, { disposed: 1, lost: 1 })).toEqual(["info"]);
    expect(severitiesOf(timed, { disposed: 3, lost: 2 })).toEqual(["info", "info"]);
  });

  it("of next to nothing is a warning where three in four are disposed", () => {
    expect(severitiesOf("new SemaphoreSlim(1)", { disposed: 3, lost: 1, test: "" })).toEqual(["warning"]);
    expect(severitiesOf("new SemaphoreSlim(1)", { disposed: 5, lost: 2, test: "" })).toEqual(["info", "info"]);
  });

  it("of next to nothing in a test is a warning only as the one slip", () => {
    expect(severitiesOf("new SemaphoreSlim(1)", { disposed: 3, lost: 1 })).toEqual(["warning"]);
    expect(severitiesOf("new SemaphoreSlim(1)", { disposed: 30, lost: 2 })).toEqual(["info", "info"]);
  });

  it("in a test stays info where as many are only stopped as are disposed", () => {
    const server = `class Host { public void End() { } }
      sealed class Server : IDisposable {
        readonly Host _host = new();
        public void Stop() => _host.End();
        public void Dispose() => _host.End();
      }`;
    const stoppers = `class Stopping { [Fact] void Works() { } ${methods(2, "new Server().Stop();")} }`;
    expect(severitiesOf("new Server()", { disposed: 2, lost: 1 }, server)).toEqual(["warning"]);
    expect(severitiesOf("new Server()", { disposed: 2, lost: 1 }, server + stoppers)).toEqual(["info"]);
  });

  it("of nothing at all stays info", () => {
    const flag = "sealed class Flag : IDisposable { public bool Done; public void Dispose() => Done = true; }";
    expect(severitiesOf("new Flag()", { disposed: 20, lost: 1, test: "" }, flag)).toEqual(["info"]);
  });
});

describe("a member that holds next to nothing", () => {
  const owners = (count: number, name: string, disposal: string) =>
    Array.from(
      { length: count },
      (_, index) =>
        `sealed class ${name}${index} : IDisposable {
          readonly SemaphoreSlim _gate = new(1);
          public void Dispose() { ${disposal} }
        }`,
    );
  const severitiesOf = (disposed: number, lost: number) =>
    findingsIn([...owners(disposed, "Careful", "_gate.Dispose();"), ...owners(lost, "Careless", "")])
      .filter(({ rule }) => rule.code === "DL205")
      .map(({ severity }) => severity);

  it("is a warning where three in four such members are disposed", () => {
    expect(severitiesOf(3, 1)).toEqual(["warning"]);
    expect(severitiesOf(2, 1)).toEqual(["info"]);
    expect(severitiesOf(5, 2)).toEqual(["info", "info"]);
  });
});

describe("with a package absent", () => {
  const severitiesIn = (source: string) =>
    findingsIn(source)
      .filter(({ rule }) => rule.code === "DL201")
      .map(({ severity }) => severity);

  it("an object is still needed if the package is given a member that it would dispose", () => {
    const given = (member: string) => `
      sealed class Telemetry : IDisposable {
        public Absent.Channel Channel { get; }
        public Absent.Options Options { get; }
        public void Dispose() => Channel.Dispose();
      }
      class Start { void Run() { var telemetry = new Telemetry(); Absent.Logging.Use(telemetry.${member}); } }`;
    expect(severitiesIn(given("Channel"))).toEqual(["info"]);
    expect(severitiesIn(given("Options"))).toEqual(["warning"]);
  });

  it("a call that is given a handle keeps it, if only its failure leads to a release", () => {
    const testing = (condition: string) => `
      sealed class Pin(object target) : IDisposable {
        GCHandle _handle = GCHandle.Alloc(target);
        public IntPtr Address => GCHandle.ToIntPtr(_handle);
        public void Dispose() => _handle.Free();
      }
      class User { void Run() { var pin = new Pin(this); if (!${condition}) pin.Dispose(); } }`;
    const header = "using System.Runtime.InteropServices;";
    expect(severitiesIn(header + testing("Absent.Set(pin.Address)"))).toEqual([]);
    expect(severitiesIn(header + testing("Absent.IsReady()"))).toEqual(["warning"]);
  });

  it("a constructor that cannot be chosen may leave the object empty", () => {
    const madeFrom = (argument: string) => `
      sealed class Payload : IDisposable {
        readonly Action _release;
        public Payload(int size) { }
        public Payload(Action release) => _release = release;
        public void Dispose() { if (_release != null) _release(); }
      }
      class User { void Run(Action release) { var payload = new Payload(${argument}); } }`;
    expect(severitiesIn(madeFrom("Absent.Value"))).toEqual(["info"]);
    expect(severitiesIn(madeFrom("release"))).toEqual(["warning"]);
  });
});

describe("a wrapper of a raw handle", () => {
  const severitiesReturning = (result: string) =>
    findingsIn(`using System.Runtime.InteropServices;
      sealed class NativeText(string text) : IDisposable {
        IntPtr _text = Marshal.StringToHGlobalUni(text);
        public IntPtr Handle => _text;
        public void Dispose() => Marshal.FreeHGlobal(_text);
      }
      class User { IntPtr Run() { var name = new NativeText("a"); return ${result}; } }`)
      .filter(({ rule }) => rule.code === "DL201")
      .map(({ severity }) => severity);

  it("is still needed when its handle is given out", () => {
    expect(severitiesReturning("name.Handle")).toEqual(["info"]);
    expect(severitiesReturning("name.Handle == 0 ? 0 : 1")).toEqual(["warning"]);
  });
});

describe("a service that outlives its provider", () => {
  const findingsOf = (test: string, ...statements: string[]) =>
    findingsIn(`using Microsoft.Extensions.DependencyInjection;
      class Model { }
      class Maker { ${test}
        ${statements.map((start, index) => `Model M${index}(ServiceCollection all) { ${start} provider = all.BuildServiceProvider(); return provider.GetService<Model>(); }`).join("")}
      }`)
      .filter(({ rule }) => /^DL2(01|10)$/.test(rule.code))
      .map(({ rule, severity }) => `${rule.code} ${severity}`);

  it("is a warning, but a remark in a test", () => {
    expect(findingsOf("", "using var")).toEqual(["DL210 warning"]);
    expect(findingsOf("[Fact] void Works() { }", "using var")).toEqual(["DL210 info"]);
  });

  it("excuses a missing using, whatever the project's habit", () => {
    expect(findingsOf("", ...Array(12).fill("using var"), "var").at(-1)).toBe("DL201 info");
  });
});

describe("a result that a test ignores", () => {
  const service = projectOf(`public class Files { public Stream Get() => File.OpenRead("a"); }`).compilation;
  const severitiesOf = (body: string) =>
    findingsIn(`class C { [Fact] void M(Files files) { ${body} } }`, { references: [service] }).map(
      ({ severity }) => severity,
    );

  it("is info if the code under test gives it", () => {
    expect(severitiesOf("files.Get();")).toEqual(["info"]);
  });

  it("is a warning if the test opens it, or reads it", () => {
    expect(severitiesOf(`File.OpenRead("a");`)).toEqual(["warning"]);
    expect(severitiesOf("files.Get().ReadByte();")).toEqual(["warning"]);
  });
});

it("tells apart the members of many types that share a name", () => {
  const owners = Array.from(
    { length: 120 },
    (_, index) => `class Owner${index} : IDisposable { internal Stream Content = File.OpenRead("a");
      public void Dispose() => Closer.Close(this); }`,
  );
  const closers = owners.map((_, index) =>
    index === 7
      ? "public static void Close(Owner7 owner) => owner.Content.Flush();"
      : `public static void Close(Owner${index} owner) => owner.Content.Dispose();`,
  );
  const findings = findingsIn(`${owners.join("\n")} static class Closer { ${closers.join("\n")} }`);
  expect(findings.filter(({ rule }) => rule.code === "DL205").map(({ message }) => message)).toEqual([
    expect.stringContaining("'Owner7'"),
  ]);
});
