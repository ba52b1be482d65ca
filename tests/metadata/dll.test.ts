import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAssembly } from "../../server/src/metadata/dll/assembly.ts";
import { MetadataError } from "../../server/src/metadata/dll/bytes.ts";
import { readStreams } from "../../server/src/metadata/dll/image.ts";
import { readMetadata } from "../../server/src/metadata/dll/tables.ts";
import { printHeader, printMember } from "../../server/src/metadata/snapshot/printer.ts";
import { seeded } from "../support/fuzzing.ts";
import { listing, sampleBytes } from "./listing.ts";

const NAMESPACE = "Acme.Shapes.Deep";
const assembly = readAssembly(sampleBytes(), (error) => {
  throw error;
});
const type = (path: string) => assembly.findTypeByFullName(`${NAMESPACE}.${path}`);
const short = (line: string) => line.replace(/(?:\w+\.)+(?=[A-Z])/g, "");

describe("an assembly", () => {
  it("has a name and friends", () => {
    expect(assembly.name).toBe("Sample");
    expect(assembly.internalsVisibleTo).toEqual(["Sample.Tests"]);
  });

  it("knows namespaces that only enclose others", () => {
    expect(
      ["Acme", "Acme.Shapes", NAMESPACE, "Acme.Sha", "Deep"].filter((name) => assembly.hasNamespace(name)),
    ).toEqual(["Acme", "Acme.Shapes", NAMESPACE]);
  });

  it("finds a type by its name and arity, as one object", () => {
    expect(assembly.findType(NAMESPACE, "Outer", 1)?.findNestedType("Inner", 1)).toBe(type("Outer`1+Inner`1"));
    expect(type("Outer`1+Inner`1")).toMatchObject({ name: "Inner", namespace: NAMESPACE, assemblyName: "Sample" });
    expect(type("Outer`1+Inner`1").declaringType).toBe(type("Outer`1"));
    expect(assembly.findType(NAMESPACE, "Outer", 0)).toBeUndefined();
    expect(assembly.findType("", "InGlobalNamespace", 0)?.fullName).toBe("InGlobalNamespace");
  });

  it("hides what is private or generated", () => {
    expect(
      type("Outer`1")
        .nestedTypes()
        .map(({ name }) => name),
    ).toEqual(["Inner", "Guarded"]);
    expect(type("Extensions").nestedTypes()).toEqual([]);
    const hidden = ["Hidden", ".cctor", "Finalize", "get_Size", "add_Changed", "Dispose"];
    expect(hidden.flatMap((name) => type("Resource").membersNamed(name))).toEqual([]);
  });

  it("finds the classes that declare an extension", () => {
    const found = ["Drain", "IsEmpty", "Second", "Nothing", "Plain", "close"].filter(
      (name) => assembly.extensionContainers(NAMESPACE, name)[0] === type("Extensions"),
    );
    expect(found).toEqual(["Drain", "IsEmpty", "Second", "Nothing"]);
    expect(assembly.extensionContainers("Acme", "Drain")).toEqual([]);
  });

  it("says which assembly a referenced type is expected in", () => {
    expect(type("Resource").baseType).toMatchObject({ fullName: "System.Object", assembly: "System.Runtime" });
    expect(type("File").baseType.assembly).toBeUndefined();
  });
});

describe("a declaration", () => {
  it.each([
    ["Resource", "class abstract finalizer extends object implements IDisposable, IComparable`1<Resource>"],
    ["File", "class sealed [MustDisposeResource(true)] extends Resource"],
    ["Calls", "class static extends object"],
    ["Color", "enum sealed [Flags()] extends Enum : byte"],
    ["Map`2", "delegate sealed <T in allowsRef, TResult out> extends MulticastDelegate"],
    ["IZero`1", "interface abstract <T : IZero`1<!0>>"],
    ["Cursor", "struct sealed ref readonly extends ValueType"],
    ["Four", "struct sealed [InlineArray(4)] extends ValueType"],
    [
      "Outer`1",
      'class [CollectionBuilder("Calls", "Create")] <T> extends List`1<ValueTuple`2<!0, dynamic>{Value,Tag}>',
    ],
    ["Outer`1+Inner`1", "class <U> extends object"],
    ["Outer`1+Guarded", "struct protected sealed extends ValueType"],
  ])("of the type %s", (path, expected) => {
    expect(short(printHeader(type(path)))).toBe(`${path} ${expected}`);
  });

  it.each([
    ["Resource", "System.IDisposable.Dispose", "method () : void implements IDisposable"],
    ["Resource", "CompareTo", "method (Resource other) : int"],
    ["Resource", "Clone", "method abstract () : Resource"],
    ["Resource", "ForFriends", "method internal () : void"],
    ["Resource", "Size", "property protectedInternal virtual get : int"],
    ["Resource", "Changed", "event virtual : EventHandler`1<int>"],
    ["File", ".ctor", "constructor ([TakesOwnership()] Stream stream, optional bool leaveOpen = false) : void"],
    ["File", "Clone", "method override () : File"],
    ["File", "Flush", "method override sealed () : void"],
    ["File", "op_Implicit", "operator static (File file) : nint"],
    ["File", "Peek", "method [MustDisposeResource(false)] () : Stream"],
    ["File", "this[]", 'property get set (int index, optional string key = "k") : char'],
    ["File", "WriteOnly", "property set : string"],
    ["Calls", "close", "method static extern (int descriptor) : int"],
    ["Calls", "References", "method static (ref int a, out int b, in int c, refReadonly int d, ref int e) : void"],
    ["Calls", "Slot", "method static (int[] values) : refReadonly int"],
    ["Calls", "Many", "method static (params ReadOnlySpan`1<string> values) : void"],
    ["Calls", "Bare", "method static (optional object value) : void"],
    ["Calls", "Tuple", "method static () : ValueTuple`2<int, ValueTuple`2<string, int>{Key,}>{Count,Pair}"],
    ["Calls", "Check", 'method static [Conditional("TRACE")] ([DoesNotReturnIf(false)] bool condition) : void'],
    ["Calls", "TryGet", "method static [OverloadResolutionPriority(-1)] ([NotNullWhen(true)] out string value) : bool"],
    ["Calls", "Constrained", "method static <T class new : IDisposable, U struct, V : !!0> () : void"],
    [
      "Calls",
      "Shapes",
      "method static (int[][,] grid, void** pointer, unmanaged*<in int, out long, ref byte, void> callback) : void",
    ],
    [
      "Calls",
      "Late",
      "method static (Dictionary`2<object, dynamic[]> map, ref dynamic slot, Dictionary`2+Enumerator<int, string> e) : dynamic",
    ],
    ["IZero`1", "Rank", "method static virtual () : int"],
    ["Cursor", "Current", "field readonly : ref int"],
    ["Outer`1+Inner`1", "Pair", "method <V> (!!0 value) : KeyValuePair`2<!0, !1>"],
    ["Extensions", "Second", "method static extension <T class> (IEnumerable`1<!!0> source) : !!0"],
    ["Extensions", "IsEmpty", "property get : bool extends <T class> (IEnumerable`1<!0> source)"],
  ])("of the member %s.%s", (path, name, expected) => {
    expect(type(path).membersNamed(name).map(printMember).map(short)).toContain(`${short(name)} ${expected}`);
  });

  it("names the elements of a tuple that is long enough to nest", () => {
    const { tupleNames, typeArguments } = type("Calls").membersNamed("LongTuple")[0].type;
    expect(tupleNames).toEqual([..."ABCDEFGHI"]);
    expect(typeArguments[7].typeArguments[1].tupleNames).toEqual(["X", "Y"]);
  });

  it("has the values of constants and defaults", () => {
    const fields = type("Constants")
      .members()
      .filter(({ kind }) => kind === "field");
    expect(Object.fromEntries(fields.map(({ name, constantValue }) => [name, constantValue]))).toStrictEqual({
      Text: 'é "q", (x)\n',
      Letter: 65,
      Small: -2,
      Huge: 2n ** 64n - 1n,
      NotANumber: Number.NaN,
      Price: 19.99,
      Nothing: null,
      Fixed: undefined,
      Busy: undefined,
    });
    const { parameters } = type("Calls").membersNamed("Defaults")[0];
    expect(parameters.map(({ defaultValue }) => defaultValue)).toEqual([null, -1, 200, -1.5, null]);
  });
});

describe("a damaged file", () => {
  const bytes = sampleBytes();
  const metadataStart = Buffer.from(bytes).indexOf("BSJB");
  const metadataEnd = Buffer.from(bytes).lastIndexOf("_CorDllMain");

  /** Asks everything, and returns the errors that were thrown or reported. */
  function errorsOf(damaged: Uint8Array): unknown[] {
    const errors: unknown[] = [];
    let opened: ReturnType<typeof readAssembly>;
    try {
      opened = readAssembly(damaged, (error) => errors.push(error));
    } catch (error) {
      return [error];
    }
    listing(opened);
    opened.extensionContainers(NAMESPACE, "Drain");
    return errors;
  }

  it.each([
    ["empty", new Uint8Array(), "the file is not a .NET assembly"],
    ["text", Buffer.from("version https://git-lfs"), "the file is not a .NET assembly"],
    ["cut in its header", bytes.subarray(0, 70), "the file is truncated"],
    ["cut in its metadata", bytes.subarray(0, metadataStart + 500), "the file ends inside the metadata"],
  ])("that is %s says so", (_, damaged, message) => {
    expect(() => readAssembly(damaged)).toThrow(new MetadataError(message));
  });

  it("that is native says so", () => {
    const native = bytes.slice();
    const cliDirectory = new DataView(native.buffer).getUint32(0x3c, true) + 24 + 96 + 14 * 8;
    native.fill(0, cliDirectory, cliDirectory + 8);
    expect(() => readAssembly(native)).toThrow("the file is a native library, not a .NET assembly");
  });

  it("is whole although a reference has a nil scope", () => {
    const { TypeRef, string } = readMetadata(readStreams(bytes));
    const rows = Array.from({ length: TypeRef.rowCount }, (_, index) => index + 1);
    const row = rows.find((each) => string(TypeRef.get(each, "name")) === "Object");
    const cells = Uint16Array.from(["scope", "name", "namespace"], (column) => TypeRef.get(row, column));
    const merged = bytes.slice();
    const noAssemblyRef = [2, 0];
    merged.set(noAssemblyRef, Buffer.from(bytes).indexOf(Buffer.from(cells.buffer), metadataStart));
    const { baseType } = readAssembly(merged).findType(NAMESPACE, "Resource", 0);
    expect([baseType.fullName, baseType.assembly]).toEqual(["System.Object", undefined]);
    expect(errorsOf(merged)).toEqual([]);
  });

  it("loses only the damaged member", () => {
    const damaged = bytes.slice();
    // The signature of `static int close(int)`: its length, convention, count, result and parameter.
    damaged[Buffer.from(bytes).indexOf(Buffer.from([4, 0, 1, 8, 8]), metadataStart) + 4] = 0x7f;
    const errors: string[] = [];
    const calls = readAssembly(damaged, (error) => errors.push(error.message)).findType(NAMESPACE, "Calls", 0);
    expect(calls.membersNamed("close")).toEqual([]);
    expect(calls.membersNamed("Fail")).toHaveLength(1);
    expect(errors).toEqual(["a signature is malformed"]);
  });

  it("gives at most one error, and never crashes, whichever bytes change", () => {
    const edit = fc.tuple(fc.integer({ min: 0, max: metadataEnd }), fc.integer({ min: 0, max: 255 }));
    const property = fc.property(fc.noBias(fc.array(edit, { minLength: 1, maxLength: 12 })), (edits) => {
      const damaged = bytes.slice();
      for (const [at, value] of edits) damaged[at] = value;
      const errors = errorsOf(damaged);
      expect(errors.length).toBeLessThanOrEqual(1);
      expect(errors.filter((error) => !(error instanceof MetadataError))).toEqual([]);
    });
    fc.assert(property, seeded(600));
  });
});
