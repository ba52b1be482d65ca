import { describe, expect, it } from "vitest";
import { readAssembly } from "../../server/src/metadata/dll/assembly.ts";
import { Frameworks } from "../../server/src/metadata/snapshot/frameworks.ts";
import { parseMember } from "../../server/src/metadata/snapshot/parser.ts";
import { writeAssembly, writeIndex } from "../../server/src/metadata/snapshot/writer.ts";
import { frameworks, loadSnapshotFile } from "../support/frameworks.ts";
import { allTypes, listing, sampleBytes } from "./listing.ts";

describe("a snapshot of an assembly", () => {
  const dll = readAssembly(sampleBytes());
  const types = allTypes(dll).map((type) => ({ header: type, members: type.members() }));
  const { text, placed } = writeAssembly("net/Sample.txt", types);
  const files = { "net/Sample.txt": text, "net/index.txt": writeIndex(["Sample"], placed) };
  const snapshot = new Frameworks((path) => Buffer.from(files[path])).open("net");

  /** Only a DLL says in which assembly it expects a type. */
  function plainData(value) {
    if (Array.isArray(value)) return value.map(plainData);
    if (value === null || typeof value !== "object") return value;
    const entries = Object.entries(value).filter(([key, each]) => key !== "assembly" && typeof each !== "function");
    return Object.fromEntries(entries.map(([key, each]) => [key, plainData(each)]));
  }

  it("declares exactly what the assembly does", () => {
    expect(snapshot.typeNames().toSorted()).toEqual(dll.typeNames().toSorted());
    for (const original of allTypes(dll)) {
      const copy = snapshot.findTypeByFullName(original.fullName);
      expect(plainData(copy)).toEqual(plainData(original));
      expect(copy.nestedTypes()).toHaveLength(original.nestedTypes().length);
      expect(copy.members()).toHaveLength(original.members().length);
      expect(plainData(copy.members())).toEqual(expect.arrayContaining(plainData(original.members())));
    }
  });

  it("indexes extension methods and properties", () => {
    const found = ["Drain", "IsEmpty", "Plain"].map(
      (name) => snapshot.extensionContainers("Acme.Shapes.Deep", name).length,
    );
    expect(found).toEqual([1, 1, 0]);
  });

  it("says where a line is damaged", () => {
    expect(() => parseMember("Read method (int count : int")).toThrow("damaged at column 24");
  });
});

describe("the bundled frameworks", () => {
  const find = (name, fullName: string) => frameworks.open(name).findTypeByFullName(fullName);

  it("read an assembly's file only when one of its types is needed, and once", () => {
    const loaded: string[] = [];
    const net = new Frameworks((path) => {
      loaded.push(path);
      return loadSnapshotFile(path);
    }).open("net");
    expect(net.hasNamespace("System.Net")).toBe(true);
    expect(net.findType("System.Linq", "Missing", 0)).toBeUndefined();
    expect(net.extensionContainers("System.Linq", "Missing")).toEqual([]);
    expect(loaded).toEqual(["net/index.txt"]);
    expect(net.findType("System.IO", "Stream", 0)?.assemblyName).toBe("System.Runtime");
    expect(net.findType("System", "String", 0)?.isSealed).toBe(true);
    expect(loaded).toEqual(["net/index.txt", "net/System.Runtime.txt"]);
  });

  it.each(["net", "aspnetcore", "netframework"] as const)("parse every line of %s back to itself", (name) => {
    // A private copy, so that the shared one does not keep every declaration for the rest of the run.
    const framework = new Frameworks(loadSnapshotFile).open(name);
    const files = new Set(allTypes(framework).map((type) => `${name}/${type.assemblyName}.txt`));
    const lines = [...files].flatMap((file) => Buffer.from(loadSnapshotFile(file)).toString().trimEnd().split("\n"));
    const printed = listing(framework);
    const stored = new Set(lines.map((line) => line.trimStart()));
    expect(printed.filter((line) => !stored.has(line))).toEqual([]);
    expect(printed).toHaveLength(lines.length);
  });

  it.each([
    ["net", "System.Runtime.InteropServices.SafeHandle", true],
    ["net", "System.Runtime.InteropServices.CriticalHandle", true],
    ["net", "System.Runtime.InteropServices.PosixSignalRegistration", true],
    ["net", "System.Object", false],
    ["net", "System.IO.MemoryStream", false],
    ["netframework", "System.Runtime.InteropServices.SafeHandle", true],
    ["windowsforms", "System.Drawing.Image", true],
  ])("know whether %s's %s has a finalizer", (name, fullName, expected) => {
    expect(find(name, fullName).hasFinalizer).toBe(expected);
  });

  it("find extension methods by namespace and name", () => {
    const names = frameworks
      .open("net")
      .extensionContainers("System.Linq", "Where")
      .map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(["Enumerable", "Queryable"]));
  });

  it("have the extension methods of both assemblies that declare a class of the same name", () => {
    const extensions = find("aspnetcore", "Microsoft.Extensions.Logging.LoggingBuilderExtensions");
    expect(extensions.members().map(({ name }) => name)).toEqual(
      expect.arrayContaining(["AddConfiguration", "AddProvider"]),
    );
  });

  it("list assemblies that only forward their types", () => {
    expect(frameworks.assemblyNames("net")).toEqual(expect.arrayContaining(["System.Runtime", "netstandard"]));
  });

  it.each(["aspnetcore", "windowsforms"] as const)(
    "add %s to .NET without repeating a type or lacking a base",
    (name) => {
      const types = allTypes(frameworks.open(name));
      expect(types.map((type) => type.fullName).filter((fullName) => find("net", fullName))).toEqual([]);
      const supertypes = types
        .flatMap((type) => [type.baseType ?? [], type.interfaces].flat())
        .map((each) => each.fullName);
      expect(supertypes.filter((fullName) => !find(name, fullName) && !find("net", fullName))).toEqual([]);
    },
  );
});
