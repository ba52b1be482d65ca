// Objects, delegates, tuples, reflection and memory: mostly members that take any object.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  aliasOf,
  BORROWS,
  each,
  FLUENT,
  FRESH,
  FRESH_HARMLESS,
  FRESH_LIGHTWEIGHT,
  FRESH_OUT,
  MAY_KEEP,
  role,
  SHARED,
  TAKES_OVER,
  takes,
  types,
  UNOWNED,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const IDENTITY: MemberRow = { ...BORROWS, roles: ["comparesIdentity"] };
const STORES_IN_RESULT: MemberRow = takes("*", { storedIn: "result" });
const ELEMENT: MemberRow = { result: { elementOf: "receiver" } };
const TUPLE_ARITIES = "1 2 3 4 5 6 7 8";

export const coreRows: readonly TypeRow[] = [
  { type: "System.String", members: each("Contains EndsWith Equals IsNullOr* StartsWith op_*", role("isPureTest")) },
  { type: "System.Enum", members: { HasFlag: role("isPureTest") } },
  { type: "System.OperatingSystem", members: { "Is*": role("isPureTest") } },
  ...withTrait("plainValue", "System", "DateOnly DateTime DateTimeOffset Guid TimeOnly TimeSpan"),
  ...withTrait(
    "keepsNoCallback",
    "System",
    "Array MemoryExtensions String Text.RegularExpressions.Regex Threading.SpinWait Threading.Tasks.Parallel",
  ),
  ...withTrait("keepsNoCallback", "System.Linq", "Enumerable ParallelEnumerable"),
  ...withTrait(
    "keepsNoCallback",
    "System.Collections",
    "Generic.List`1 Generic.HashSet`1 Concurrent.ConcurrentDictionary`2",
  ),
  {
    type: "System.Object",
    members: {
      ReferenceEquals: IDENTITY,
      MemberwiseClone: role("copiesFields"),
      ...each("Equals GetHashCode GetType ToString", { ...BORROWS, ...WORKS_AFTER_DISPOSE }),
      // Unsubscribing from a disposed publisher is ordinary clean-up.
      "remove_*": WORKS_AFTER_DISPOSE,
    },
  },
  { type: "System.Delegate", members: each("Invoke DynamicInvoke", { ...MAY_KEEP, ...UNOWNED }) },
  {
    type: "System.IObservable`1",
    members: { Subscribe: { ...FRESH_LIGHTWEIGHT, ...MAY_KEEP, ...role("subscribes") } },
  },
  { type: "System.IObserver`1", members: { OnNext: MAY_KEEP } },
  { type: "System.IProgress`1", members: { Report: MAY_KEEP } },

  // These only look at their arguments.
  { type: "System.String", members: each("Concat Format Join", BORROWS) },
  { type: "System.Text.StringBuilder", members: { "Append*": BORROWS } },
  { type: "System.Convert", members: { ToString: BORROWS } },
  { type: "System.HashCode", members: each("Add Combine", BORROWS) },
  { type: "System.GC", members: { "*": BORROWS } },
  ...types("System", "ArgumentNullException ObjectDisposedException", {
    "ThrowIf*": { ...BORROWS, ...role("throwsIf") },
  }),
  ...types("System.Diagnostics", "Debug Trace", { "*": BORROWS }),
  { type: "System.Runtime.CompilerServices.DefaultInterpolatedStringHandler", members: { AppendFormatted: BORROWS } },

  // .NET Framework has no [DoesNotReturn].
  { type: "System.Environment", members: each("Exit FailFast", role("neverReturns")) },
  { type: "System.Runtime.ExceptionServices.ExceptionDispatchInfo", members: { Throw: role("neverReturns") } },

  {
    type: "System.Nullable`1",
    members: {
      ".ctor": aliasOf("value"),
      ...each("get_Value GetValueOrDefault", FLUENT),
      get_HasValue: role("testsForValue"),
    },
  },
  {
    type: "System.Lazy`1",
    members: {
      ".ctor": [{ having: ["valueFactory"], roles: ["returnsCallbackResult"] }, takes("value", { storedIn: "result" })],
      get_Value: ELEMENT,
    },
  },
  ...types("System", "Tuple ValueTuple", { Create: STORES_IN_RESULT }),
  ...types("System", TUPLE_ARITIES.replace(/\d/g, "Tuple`$&"), { ".ctor": STORES_IN_RESULT, "get_Item*": ELEMENT }),
  ...types("System", TUPLE_ARITIES.replace(/\d/g, "ValueTuple`$&"), { ".ctor": STORES_IN_RESULT }),
  ...types("System", "WeakReference WeakReference`1", { ".ctor": MAY_KEEP }),
  { type: "System.AppDomain", members: { SetData: TAKES_OVER } },
  { type: "System.AppContext", members: { SetData: TAKES_OVER } },
  ...types("System.Runtime.Remoting.Messaging", "CallContext LogicalCallContext", { SetData: TAKES_OVER }),
  { type: "System.Runtime.Remoting.Messaging.CallContext", members: { LogicalSetData: TAKES_OVER } },
  {
    type: "System.Runtime.CompilerServices.ConditionalWeakTable`2",
    members: { ...each("Add AddOrUpdate TryAdd", takes("value", "handedOver")), "Get*": SHARED },
  },
  { type: "System.Runtime.CompilerServices.StrongBox`1", members: { ".ctor": MAY_KEEP } },
  {
    type: "System.Runtime.CompilerServices.Unsafe",
    members: { As: { having: ["o"], ...aliasOf("o") }, AsRef: MAY_KEEP },
  },

  { type: "System.Activator", members: { "Create*": MAY_KEEP } },
  { type: "System.Type", members: { GetMethod: role("findsMethod") } },
  {
    type: "System.Reflection.MethodBase",
    members: { Invoke: { ...role("callsAnyMethod"), parameters: { obj: "borrowed", "*": "unknown" } } },
  },
  { type: "System.Reflection.ConstructorInfo", members: { Invoke: { result: "fresh" } } },
  {
    type: "System.Runtime.Remoting.Proxies.RealProxy",
    members: { GetTransparentProxy: { result: { aliasOf: "receiver" } } },
  },
  ...types("System.Reflection", "FieldInfo PropertyInfo", {
    GetValue: { ...role("readsAnyMember"), ...takes("obj", "borrowed") },
    SetValue: { parameters: { obj: "borrowed", value: "handedOver" } },
  }),
  { type: "System.ComponentModel.PropertyDescriptor", members: { SetValue: takes("value", "handedOver") } },
  { type: "System.Reflection.DispatchProxy", members: { Create: UNOWNED } },
  {
    type: "System.Reflection.Assembly",
    // A resource stream reads the assembly's image, which is in memory anyway.
    members: { GetManifestResourceStream: FRESH_LIGHTWEIGHT, GetFile: FRESH },
  },
  {
    type: "System.Reflection.PortableExecutable.PEReader",
    members: {
      // One of the options is LeaveOpen.
      ".ctor": [{ having: ["options"], ...takes("peStream", "unknown") }, wraps("peStream")],
      ...each("GetEntireImage GetMetadata GetSectionData", viewOf("receiver")),
      ReadEmbeddedPortablePdbDebugDirectoryData: FRESH,
      TryOpenAssociatedPortablePdb: FRESH_OUT,
    },
  },
  {
    type: "System.Reflection.Metadata.MetadataReaderProvider",
    traits: ["moderate"],
    members: { "From*": { ...FRESH, ...MAY_KEEP }, GetMetadataReader: viewOf("receiver") },
  },
  { type: "System.Reflection.Metadata.PEReaderExtensions", members: { GetMetadataReader: viewOf("peReader") } },
  { type: "System.Runtime.Loader.AssemblyLoadContext", members: { EnterContextualReflection: FRESH } },
  { type: "System.Resources.ResourceManager", members: { GetResourceSet: SHARED, GetStream: FRESH_HARMLESS } },
  ...types("System.Resources", "ResourceReader ResourceWriter ResXResourceReader ResXResourceWriter", {
    ".ctor": [{ having: ["fileName"], resultIs: "heavy" }, wraps("*")],
  }),
  ...withTrait("reader", "System.Resources", "ResourceReader ResXResourceReader"),
  ...types("System.Resources", "ResourceSet ResXResourceSet", { ".ctor": MAY_KEEP }),
  { type: "System.Resources.ResourceWriter", members: { AddResource: MAY_KEEP } },

  {
    type: "System.Buffers.ArrayPool`1",
    members: { Rent: role("rentsBuffer"), Return: role("returnsBuffer") },
  },
  { type: "System.Buffers.MemoryPool`1", members: { Rent: FRESH } },
  {
    type: "System.Buffers.IMemoryOwner`1",
    traits: ["throwsAfterDispose", "passesDuty"],
    members: { get_Memory: viewOf("receiver") },
  },
  { type: "System.Buffers.IPinnable", members: { Pin: FRESH } },
  ...withTrait(
    "viewsMemory",
    "System",
    "ArraySegment`1 Buffers.ReadOnlySequence`1 Memory`1 ReadOnlyMemory`1 ReadOnlySpan`1 Span`1",
  ),
  {
    type: "System.Buffers.ReadOnlySequence`1",
    members: {
      ".ctor": [
        { having: ["array"], ...viewOf("array") },
        { having: ["memory"], ...viewOf("memory") },
      ],
      Slice: viewOf("receiver"),
    },
  },
  ...types("System", "Memory`1 ReadOnlyMemory`1", {
    ".ctor": { having: ["array"], ...viewOf("array") },
    ...each("get_Span Slice", viewOf("receiver")),
    Pin: FRESH,
  }),
  ...types("System", "Span`1 ReadOnlySpan`1", {
    ".ctor": [
      { having: ["array"], ...viewOf("array") },
      { having: ["pointer"], ...viewOf("pointer") },
    ],
    Slice: viewOf("receiver"),
  }),
  { type: "System.Memory`1", members: { op_Implicit: { having: ["memory"], ...viewOf("memory") } } },
  { type: "System.Span`1", members: { op_Implicit: { having: ["span"], ...viewOf("span") } } },
  { type: "System.ArraySegment`1", members: { ".ctor": viewOf("array") } },
  { type: "System.MemoryExtensions", members: each("AsMemory AsSpan", { having: ["array"], ...viewOf("array") }) },
];
