// Native memory, GC handles and safe handles.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  aliasOf,
  BORROWS,
  each,
  FLUENT,
  MAY_KEEP,
  role,
  TAKES_OVER,
  TELLS_IF_DISPOSED,
  takes,
  types,
  UNOWNED,
  WORKS_AFTER_DISPOSE,
  withTrait,
} from "./shorthand.ts";

const INTEROP = "System.Runtime.InteropServices";
const ALLOCATES: MemberRow = { ...BORROWS, roles: ["allocatesNative"] };
const TELLS_IF_ALLOCATED: MemberRow = role("worksAfterDispose", "tellsIfAllocated");
const FREES: MemberRow = role("freesNative");
const REALLOCATES: MemberRow = role("freesNative", "allocatesNative");

export const interopRows: readonly TypeRow[] = [
  ...withTrait("throwsAfterDispose", INTEROP, "SafeHandle"),
  {
    type: `${INTEROP}.Marshal`,
    members: {
      ...each("AllocCoTaskMem AllocHGlobal SecureStringTo* StringTo*", ALLOCATES),
      ...each("FreeBSTR FreeCoTaskMem FreeHGlobal ZeroFree*", FREES),
      ...each("ReAllocCoTaskMem ReAllocHGlobal", REALLOCATES),
      ...each("DestroyStructure PtrTo* Read* SizeOf", BORROWS),
      Copy: [takes("source", { copiedInto: "destination" }), BORROWS],
      // A pointer that is written into native memory may be freed by whoever reads it there.
      WriteIntPtr: takes("val", "unknown"),
      StructureToPtr: takes("structure", "unknown"),
      "GetLast*": role("readsLastError"),
      GetHRForLastWin32Error: role("readsLastError"),
      InitHandle: takes("handle", "handedOver"),
    },
  },
  { type: "System.Security.SecureStringMarshal", members: { "SecureStringTo*": ALLOCATES } },
  {
    type: `${INTEROP}.NativeMemory`,
    members: {
      ...each("AlignedAlloc Alloc AllocZeroed", ALLOCATES),
      ...each("AlignedFree Free", FREES),
      ...each("AlignedRealloc Realloc", REALLOCATES),
    },
  },
  { type: `${INTEROP}.NativeLibrary`, members: { Free: FREES } },
  {
    type: `${INTEROP}.GCHandle`,
    members: {
      Alloc: { ...takes("value", "unknown"), roles: ["allocatesNative"] },
      Free: FREES,
      FromIntPtr: aliasOf("value"),
      // The number is made for native code, which gives it back to a callback that frees it.
      ...each("ToIntPtr op_Explicit", { ...aliasOf("value"), ...TAKES_OVER }),
      get_IsAllocated: TELLS_IF_ALLOCATED,
    },
  },
  ...types(INTEROP, "GCHandle`1 PinnedGCHandle`1 WeakGCHandle`1", {
    ".ctor": MAY_KEEP,
    ...each("FromIntPtr ToIntPtr", aliasOf("value")),
    get_IsAllocated: TELLS_IF_ALLOCATED,
  }),
  // An address stays the same allocation in whichever type it is carried.
  ...types("System", "IntPtr UIntPtr", {
    ...each(".ctor op_Explicit", aliasOf("value")),
    ToPointer: FLUENT,
  }),
  { type: "System.IntPtr", members: each("ToInt32 ToInt64", FLUENT) },
  { type: `${INTEROP}.HandleRef`, members: { ".ctor": MAY_KEEP } },

  ...withTrait("wrapsHandle", INTEROP, "SafeHandle CriticalHandle"),
  ...types(INTEROP, "SafeHandle CriticalHandle", {
    SetHandle: TAKES_OVER,
    // Code calls this after it has given the raw handle to a new owner.
    SetHandleAsInvalid: { receiver: "handedOver", ...WORKS_AFTER_DISPOSE },
    ...each("get_IsClosed get_IsInvalid", TELLS_IF_DISPOSED),
  }),
  { type: `${INTEROP}.SafeHandle`, members: each("DangerousGetHandle DangerousRelease", WORKS_AFTER_DISPOSE) },
  { type: `${INTEROP}.SafeBuffer`, members: { ReleasePointer: WORKS_AFTER_DISPOSE } },
  // With `ownsHandle: false` there is nothing to release.
  ...types(
    "Microsoft.Win32.SafeHandles",
    "SafeFileHandle SafePipeHandle SafeProcessHandle SafeRegistryHandle SafeWaitHandle",
    {
      ".ctor": { having: ["ownsHandle"], ...TAKES_OVER, ...UNOWNED },
    },
  ),
  {
    type: "System.Net.Sockets.SafeSocketHandle",
    members: { ".ctor": { having: ["ownsHandle"], ...TAKES_OVER, ...UNOWNED } },
  },
  // Only a variant that holds a string or an interface has anything to free.
  { type: `${INTEROP}.Marshalling.ComVariant`, traits: ["lightweight"] },
];
