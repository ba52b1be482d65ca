// Libraries that the real compiler builds, found in each of the ways in which a project can name one.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import {
  type Files,
  folderWith,
  items,
  nuspec,
  oldProject,
  properties,
  references,
  sdkProject,
} from "../workspace/support.ts";
import { useCompiler } from "./support/compiler.ts";

const { compile } = useCompiler();
let core: Buffer;
let vendor: Buffer;
let facade: Buffer;

// Vendor was built when `Handle` was in Facade, which now forwards it to Core.
beforeAll(() => {
  const handle =
    "namespace Acme; public class Handle : System.IDisposable { public void Use() {} public void Dispose() {} }";
  const oldFacade = compile(handle, { name: "Facade" });
  const corePath = compile(handle, { name: "Core" });
  const forwarder = "[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Acme.Handle))]";
  const factory = "namespace Acme; public static class Factory { public static Handle Open() => new(); }";
  core = readFileSync(corePath);
  facade = readFileSync(compile(forwarder, { name: "Facade", references: [corePath] }));
  vendor = readFileSync(compile(factory, { name: "Vendor", references: [oldFacade] }));
});

const USER = "class User { void M() { using (var handle = Acme.Factory.Open()) handle.Use(); } }";
const PACKAGE = items('<PackageReference Include="Acme.Vendor" Version="1.0.0" />');
const hints = (folder: string) =>
  items(
    ...["Vendor", "Facade", "Core"].map(
      (name) => `<Reference Include="${name}"><HintPath>${folder}\\${name}.dll</HintPath></Reference>`,
    ),
  );
const dllsIn = (folder: string) => ({
  [`${folder}/Vendor.dll`]: vendor,
  [`${folder}/Facade.dll`]: facade,
  [`${folder}/Core.dll`]: core,
});

const cache = (folder: string): Files => ({
  [`${folder}/acme.vendor/1.0.0/acme.vendor.nuspec`]: nuspec(
    '<dependencies><group targetFramework="net8.0"><dependency id="Acme.Core" version="2.0.0" exclude="Build,Analyzers" /></group></dependencies>',
  ),
  [`${folder}/acme.vendor/1.0.0/lib/net8.0/Vendor.dll`]: vendor,
  [`${folder}/acme.vendor/1.0.0/lib/netstandard2.0/Vendor.dll`]: "not the nearest",
  [`${folder}/acme.core/2.0.0/ref/netstandard2.0/Core.dll`]: core,
  [`${folder}/acme.core/2.0.0/lib/net8.0/Core.dll`]: "not for compiling",
});

const assets = (target: string, packageFolder: string) =>
  JSON.stringify({
    version: 3,
    targets: {
      [target]: {
        "Acme.Core/2.0.0": {
          type: "package",
          compile: { "ref/netstandard2.0/Core.dll": {} },
          runtime: { "lib/net8.0/Core.dll": {} },
        },
        "Acme.Vendor/1.0.0": {
          type: "package",
          dependencies: { "Acme.Core": "2.0.0" },
          compile: { "lib/net8.0/Vendor.dll": {} },
        },
        "Empty/1.0.0": { type: "package", compile: { "lib/net8.0/_._": {} } },
        "Lib/1.0.0": { type: "project", compile: { "bin/placeholder/Lib.dll": {} } },
      },
    },
    libraries: {
      "Acme.Core/2.0.0": { type: "package", path: "acme.core/2.0.0" },
      "Acme.Vendor/1.0.0": { type: "package", path: "acme.vendor/1.0.0" },
    },
    packageFolders: { [packageFolder]: {} },
  });

const LAYOUTS: Record<string, (root: string) => Files> = {
  "a HintPath in another letter case": () => ({ "App/App.csproj": sdkProject(hints("..\\LIB")), ...dllsIn("lib") }),
  "packages.config": () => ({
    "App.sln": "",
    "App/App.csproj": oldProject(
      items('<Compile Include="User.cs" />') + hints("$(SolutionDir)packages\\Acme.1.0\\lib\\net45"),
    ),
    "App/packages.config": '<packages><package id="Acme" version="1.0" /></packages>',
    ...dllsIn("packages/Acme.1.0/lib/net45"),
  }),
  "packages.config with the package in the cache only": () => ({
    "App/App.csproj": oldProject(items('<Compile Include="User.cs" />') + hints("..\\packages\\Acme.1.0\\lib\\net45")),
    "App/packages.config": '<packages><package id="Acme" version="1.0" /></packages>',
    ...dllsIn(".nuget/acme/1.0.0/lib/net45"),
  }),
  "an assets file": (root) => ({
    "App/App.csproj": sdkProject(PACKAGE),
    "App/obj/project.assets.json": assets("net10.0", `${root}/.restored/`),
    ...cache(".restored"),
  }),
  "an assets file from another machine, with the target's long name": () => ({
    "App/App.csproj": sdkProject(PACKAGE, "net48"),
    "App/obj/project.assets.json": assets(".NETFramework,Version=v4.8", "C:\\Users\\ci\\.nuget\\packages\\"),
    ...cache(".nuget"),
  }),
  "the cache, without a restore": () => ({ "App/App.csproj": sdkProject(PACKAGE), ...cache(".nuget") }),
  "the package of a referenced project": () => ({
    "App/App.csproj": sdkProject(references("Lib")),
    "Lib/Lib.csproj": sdkProject(PACKAGE),
    ...cache(".nuget"),
  }),
  "an installed reference pack": () => ({
    "App/App.csproj": sdkProject(properties({ UseWPF: "true" }), "net8.0-windows"),
    ...dllsIn(".dotnet/packs/Microsoft.WindowsDesktop.App.Ref/8.0.11/ref/net8.0"),
    ".dotnet/packs/Microsoft.WindowsDesktop.App.Ref/9.0.0/ref/net9.0/Vendor.dll": "not the target's",
  }),
  "the reference assemblies of .NET Framework": () => ({
    "App/App.csproj": oldProject(
      items('<Compile Include="User.cs" /><Reference Include="Vendor" /><Reference Include="Core" />'),
    ),
    ...dllsIn(".nuget/microsoft.netframework.referenceassemblies.net472/1.0.3/build/.NETFramework/v4.7.2"),
  }),
  "a built F# project": () => ({
    "App/App.csproj": sdkProject(
      items('<ProjectReference Include="../F/Vendor.fsproj" /><Reference Include="../F/bin/Debug/Core.dll" />'),
    ),
    "F/Vendor.fsproj": "<Project />",
    ...dllsIn("F/bin/Debug"),
  }),
};

test.each(Object.entries(LAYOUTS))("calls resolve through %s", async (_, layout) => {
  const folder = folderWith({ "App/User.cs": USER });
  folder.write(layout(folder.root));
  const { unresolvedCalls, missing, problems } = await folder.open(["App"]);
  expect([unresolvedCalls("App/User.cs"), missing(), problems()]).toEqual([0, [], []]);
});

test("a truncated library gets one message, and is read again when it is mended", async () => {
  const folder = folderWith({
    "App/User.cs": USER,
    "App/App.csproj": sdkProject(hints("..\\lib")),
    ...dllsIn("lib"),
    "lib/Core.dll": core.subarray(0, 700),
  });
  const { workspace, unresolvedCalls, problems } = await folder.open(["App"]);
  expect(unresolvedCalls("App/User.cs")).toBe(1);
  expect(problems()).toEqual([expect.stringMatching(/^lib\/Core.dll: cannot be read as a .NET assembly/)]);

  folder.write({ "lib/Core.dll": core });
  expect(workspace.pathsChanged([folder.at("lib/Core.dll")])).toBe(true);
  expect([unresolvedCalls("App/User.cs"), problems()]).toEqual([0, []]);
});
