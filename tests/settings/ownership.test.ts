import { expect, test } from "vitest";
import { Project, projectFile } from "../cli/support/command.ts";

const LIBRARY = `namespace Acme;
public class Lease : IDisposable
{
    readonly FileStream file = File.OpenRead("lock");
    public void Touch() => file.ReadByte();
    public void Dispose() => file.Dispose();
}
public class LongLease : Lease { }
public class Pool<T>
{
    static readonly Lease cached = new();
    public Pool() { }
    public Pool(Lease lease) => lease.Touch();
    public Lease Rent() => new Lease();
    public Lease Peek() => cached;
    public void Track(Lease lease) => lease.Touch();
    public void Track(Lease lease, int times) => lease.Touch();
}`;

const USES = {
  plain: "var lease = new Lease(); lease.Touch();",
  derived: "var lease = new LongLease(); lease.Touch();",
  rented: "var lease = pool.Rent(); lease.Touch();",
  peeked: "var lease = pool.Peek(); lease.Touch();",
  tracked: "var lease = new Lease(); pool.Track(lease);",
  trackedTwice: "var lease = new Lease(); pool.Track(lease, 2);",
  wrapped: "var lease = new Lease(); _ = new Pool<int>(lease);",
};
const USUAL = Object.keys(USES).filter((name) => name !== "peeked");
const without = (...names) => USUAL.filter((name) => !names.includes(name));

const LEAKS_BY_SETTING = [
  ["", USUAL],
  ["disposal.harmless_types = Other.Type, Acme.Lease", ["derived"]],
  ["disposal.harmless_types = cme.Lease | Other.Lease", USUAL],
  ["disposal.harmless_types = *Lease", []],
  ["disposal.takes_ownership = Pool.Track", without("tracked", "trackedTwice")],
  ["disposal.takes_ownership = Acme.Pool<T>.Track(Lease, int)", without("trackedTwice")],
  ["disposal.takes_ownership = M:Acme.Pool`1.Track(Acme.Lease)", without("tracked")],
  ["disposal.takes_ownership = Acme.Pool", without("wrapped")],
  ["disposal.takes_ownership = M:Acme.Pool`1.#ctor(Acme.Lease)", without("wrapped")],
  ["disposal.returns_shared = Acme.Pool.Rent", without("rented")],
  ["disposal.returns_owned = Acme.Pool.Peek", Object.keys(USES)],
  ["dotnet_code_quality.CA2000.dispose_ownership_transfer_at_constructor = true", without("wrapped")],
  ["dotnet_code_quality.dispose_ownership_transfer_at_method_call = true", without("tracked", "trackedTwice")],
  ["dotnet_code_quality.CA2000.excluded_symbol_names = plain|M:App.Uses.rented()", without("plain", "rented")],
  ["dotnet_code_quality.CA2000.excluded_symbol_names = N:App", []],
  ["dotnet_code_quality.CA1062.excluded_symbol_names = plain", USUAL],
  ["dotnet_code_quality.DL201.excluded_type_names_with_derived_types = Root", []],
  ["dotnet_code_quality.CA2000.excluded_type_names_with_derived_types = T:Acme.Lease", []],
];

test("each setting changes which objects leak", () => {
  const methods = Object.entries(USES).map(([name, body]) => `void ${name}() { ${body} }`);
  const uses = `using Acme; namespace App; class Root { } class Uses(Pool<int> pool) : Root {\n${methods.join("\n")}\n}`;
  const solution = new Project();
  for (const [index, [setting]] of LEAKS_BY_SETTING.entries()) {
    solution.write(`${index}/Part.csproj`, projectFile());
    solution.write(`${index}/Acme.cs`, LIBRARY);
    solution.write(`${index}/Uses.cs`, uses);
    solution.write(`${index}/.editorconfig`, `[*.cs]\n${setting}\n`);
  }
  solution.remove("App.csproj");
  const { findings, stderr } = solution.report();
  const leaksIn = (folder) =>
    findings.filter(({ path }) => path === `${folder}/Uses.cs`).map(({ line }) => Object.keys(USES)[line - 2]);
  expect(stderr).toBe("");
  expect(LEAKS_BY_SETTING.map(([setting], index) => [setting, leaksIn(index)])).toEqual(LEAKS_BY_SETTING);
});

test("disposal.retains_callback marks a native method whose name does not give it away", () => {
  const project = new Project({
    "Engine.cs": `using System.Runtime.InteropServices;
delegate void Tick();
class Engine
{
    int ticks;
    [DllImport("engine")] static extern void Prime(Tick tick);
    void Start() => Prime(() => ticks++);
}`,
  });
  expect(project.findings()).toEqual([]);
  project.write(".editorconfig", "[*.cs]\ndisposal.retains_callback = Engine.Prime\n");
  expect(project.findings()).toEqual(["Engine.cs:7 DL103 warning"]);
});
