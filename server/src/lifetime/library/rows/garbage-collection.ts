import type { MemberRow, TypeRow } from "../row.ts";
import { aliasOf, BORROWS, each } from "./shorthand.ts";

export type CollectionRole =
  | "keepsAlive"
  | "suppressesFinalizer"
  /** Makes its argument reachable until someone frees it: `GCHandle.Alloc`. */
  | "roots"
  /** Refers to its argument without keeping it alive. */
  | "holdsWeakly"
  /** Its result is a raw handle that a finalizer destroys once the receiver is unreachable. */
  | "givesHandle"
  /** Stops the receiver's finalizer from releasing the handle. */
  | "protectsHandle"
  /** Its result is a native function pointer that works only while its delegate argument lives. */
  | "givesFunctionPointer"
  /** Reads or writes the memory behind a raw handle, and neither frees nor keeps it. */
  | "accessesMemory"
  /** Writes its argument to memory that native code reads later. */
  | "publishesToNative"
  /** Treats a raw handle as a number, or only wraps it. */
  | "ignoresMemory"
  /** Overwrites the array that it is given. */
  | "wipes"
  /** The base class's finalizer calls an override of it. */
  | "runsInFinalizer"
  /** Makes an object that works only while it lives. */
  | "createsBackgroundWork"
  /** The work has begun when the call returns, unless a `dueTime` is infinite or a setter is given `false`. */
  | "startsBackgroundWork"
  /** Waits on the object or takes hold of it, which is work that does not depend on its staying alive afterwards. */
  | "usesInForeground";

export type CollectionTrait =
  | "worksOnlyWhileAlive"
  /** While it works, the runtime holds the callback and the state that it was created with. */
  | "rootsItsCallback"
  /** .NET Framework holds it while it works, although later runtimes do not: `FileSystemWatcher`. */
  | "rootedOnDesktop"
  /** The marshaller keeps the object in it alive during a native call: `HandleRef`. */
  | "carriesOwner"
  /** Its finalizer destroys nothing, unless a subclass makes it do so. */
  | "idleFinalizer"
  /** The framework holds it for as long as it has a native handle: a window. */
  | "rootedWhileInUse";

const givesHandle: MemberRow = { roles: ["givesHandle"] };
const accessesMemory: MemberRow = { roles: ["accessesMemory"] };
const ignoresMemory: MemberRow = { roles: ["ignoresMemory"] };
const protectsHandle: MemberRow = { roles: ["protectsHandle"] };
const runsInFinalizer: MemberRow = { roles: ["runsInFinalizer"] };
const holdsWeakly: MemberRow = { roles: ["holdsWeakly"] };
const wipes: MemberRow = { roles: ["wipes"] };
const usesInForeground: MemberRow = { roles: ["usesInForeground"] };
const createsAndStarts: MemberRow = { roles: ["createsBackgroundWork", "startsBackgroundWork"] };

const TYPES_WITH_HANDLE_PROPERTY = [
  "System.Diagnostics.Process",
  "System.Drawing.Icon",
  "System.IO.FileStream",
  "System.Net.Sockets.Socket",
  "System.Security.Cryptography.X509Certificates.X509Certificate",
  "System.Threading.WaitHandle",
  "System.Windows.Forms.Cursor",
];

const TYPES_WITH_IDLE_FINALIZER = [
  "System.ComponentModel.Component",
  "System.ComponentModel.MarshalByValueComponent",
  "System.Runtime.ConstrainedExecution.CriticalFinalizerObject",
  "System.Threading.Thread",
  "System.WeakReference",
  "System.WeakReference`1",
];

const TYPES_THAT_IGNORE_MEMORY = [
  "System.BitConverter",
  "System.Console",
  "System.Convert",
  "System.HashCode",
  "System.IntPtr",
  "System.Math",
  "System.Threading.Interlocked",
  "System.Threading.Volatile",
  "System.UIntPtr",
];

export const garbageCollectionRows: readonly TypeRow[] = [
  ...TYPES_WITH_HANDLE_PROPERTY.map((type): TypeRow => ({ type, members: { get_Handle: givesHandle } })),
  ...TYPES_WITH_IDLE_FINALIZER.map((type): TypeRow => ({ type, traits: ["idleFinalizer"] })),
  ...TYPES_THAT_IGNORE_MEMORY.map((type): TypeRow => ({ type, members: { "*": ignoresMemory } })),
  {
    type: "System.GC",
    members: { KeepAlive: { roles: ["keepsAlive"] }, SuppressFinalize: { roles: ["suppressesFinalizer"] } },
  },
  { type: "System.WeakReference", members: { ".ctor": holdsWeakly, set_Target: holdsWeakly } },
  { type: "System.WeakReference`1", members: { ".ctor": holdsWeakly, SetTarget: holdsWeakly } },
  { type: "System.Runtime.InteropServices.GCHandle", members: { Alloc: { roles: ["roots"] } } },
  { type: "System.Runtime.InteropServices.GCHandle`1", members: { ".ctor": { roles: ["roots"] } } },
  { type: "System.Runtime.InteropServices.HandleRef", traits: ["carriesOwner"], members: { "*": ignoresMemory } },
  {
    type: "System.Runtime.InteropServices.SafeHandle",
    members: {
      DangerousGetHandle: givesHandle,
      DangerousAddRef: protectsHandle,
      SetHandleAsInvalid: protectsHandle,
      SetHandle: ignoresMemory,
      ReleaseHandle: runsInFinalizer,
    },
  },
  {
    type: "System.Runtime.InteropServices.CriticalHandle",
    members: { SetHandleAsInvalid: protectsHandle, SetHandle: ignoresMemory, ReleaseHandle: runsInFinalizer },
  },
  { type: "System.Security.Principal.WindowsIdentity", members: { get_Token: givesHandle } },
  { type: "System.Windows.Forms.Control", traits: ["rootedWhileInUse"] },
  {
    type: "System.Runtime.InteropServices.Marshal",
    members: {
      GetFunctionPointerForDelegate: { ...BORROWS, roles: ["givesFunctionPointer"] },
      Copy: accessesMemory,
      "Read*": accessesMemory,
      "Write*": accessesMemory,
      "PtrTo*": accessesMemory,
      StructureToPtr: { roles: ["accessesMemory", "publishesToNative"] },
      WriteIntPtr: { roles: ["publishesToNative"] },
    },
  },
  {
    type: "System.Runtime.InteropServices.MemoryMarshal",
    members: { "As*": ignoresMemory, Cast: ignoresMemory, "Create*": ignoresMemory, GetReference: ignoresMemory },
  },
  {
    type: "System.Runtime.CompilerServices.Unsafe",
    members: { "As*": ignoresMemory, "Add*": ignoresMemory, "Is*": ignoresMemory },
  },
  { type: "System.Text.StringBuilder", members: each("Append* Clear Insert Remove Replace", aliasOf("receiver")) },
  { type: "System.MemoryExtensions", members: { "As*": ignoresMemory } },
  { type: "System.Buffers.MemoryHandle", members: { ".ctor": ignoresMemory } },
  ...["System.Span`1", "System.ReadOnlySpan`1"].map(
    (type): TypeRow => ({
      type,
      members: {
        ".ctor": ignoresMemory,
        "op_*": ignoresMemory,
        get_Length: ignoresMemory,
        get_IsEmpty: ignoresMemory,
        Slice: ignoresMemory,
      },
    }),
  ),
  {
    type: "System.Array",
    members: { Clear: wipes, Fill: wipes, get_Length: ignoresMemory, get_LongLength: ignoresMemory },
  },
  { type: "System.Span`1", members: { Clear: wipes, Fill: wipes } },
  { type: "System.Threading.WaitHandle", members: each("Wait* SignalAndWait", usesInForeground) },
  { type: "System.Buffers.ArrayPool`1", members: { Return: wipes } },
  { type: "System.Security.Cryptography.CryptographicOperations", members: { ZeroMemory: wipes } },
  {
    type: "System.Threading.Timer",
    traits: ["worksOnlyWhileAlive", "rootsItsCallback"],
    members: {
      // The constructor without a state passes the timer itself as the state, so the runtime holds it.
      ".ctor": { having: ["state"], ...createsAndStarts },
      Change: { roles: ["startsBackgroundWork"] },
    },
  },
  {
    type: "System.IO.FileSystemWatcher",
    traits: ["worksOnlyWhileAlive", "rootedOnDesktop"],
    members: {
      ".ctor": { roles: ["createsBackgroundWork"] },
      set_EnableRaisingEvents: { roles: ["startsBackgroundWork"] },
      WaitForChanged: usesInForeground,
    },
  },
  {
    type: "System.Runtime.InteropServices.PosixSignalRegistration",
    traits: ["worksOnlyWhileAlive", "rootsItsCallback"],
    members: { Create: createsAndStarts },
  },
  {
    type: "System.Threading.Mutex",
    traits: ["worksOnlyWhileAlive"],
    members: {
      ".ctor": { having: ["name"], ...createsAndStarts },
      ReleaseMutex: usesInForeground,
    },
  },
];
