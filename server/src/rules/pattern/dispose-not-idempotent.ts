import { guardSecondDisposeFixes } from "../../fixes/index.ts";
import { isOnReadonlyStruct } from "../../lifetime/finalization/guards.ts";
import {
  isReadAfterRelease,
  type NativeRelease,
  repeatedReleasesOf,
} from "../../lifetime/finalization/native-releases.ts";
import { locationOf } from "../../lifetime/finalization/run.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { baseTypesOf, hasUnknownBase } from "../../semantics/types.ts";
import { nameLocationOf } from "../ownership/wording.ts";
import { defineRule } from "../rule.ts";

export const disposeNotIdempotent = defineRule({
  code: "DL306",
  name: "dispose-not-idempotent",
  severity: "warning",
  peers: [],
  summary: "A second `Dispose()` would free a native resource again.",
  why: `\`Dispose\` may be called any number of times, and wrappers and containers do call it twice. A second free corrupts
the heap, or closes a handle that by then is someone else's.

\`Free()\` on a \`readonly GCHandle\` runs on a copy, so \`IsAllocated\` stays true and is no guard. In a struct the
finding is info, because no guard would hold across its copies.`,
  bad: `using System.Runtime.InteropServices;

sealed class Block : IDisposable
{
    private readonly IntPtr _memory = Marshal.AllocHGlobal(64);

    ~Block() => Marshal.FreeHGlobal(_memory);

    public void Dispose()
    {
        Marshal.FreeHGlobal(_memory);
        GC.SuppressFinalize(this);
    }
}`,
  good: `using System.Runtime.InteropServices;

sealed class Block : IDisposable
{
    private IntPtr _memory = Marshal.AllocHGlobal(64);

    ~Block() => Marshal.FreeHGlobal(_memory);

    public void Dispose()
    {
        Marshal.FreeHGlobal(Interlocked.Exchange(ref _memory, IntPtr.Zero));
        GC.SuppressFinalize(this);
    }
}`,
  fix: "Makes the second call do nothing.",
  *checkType(context) {
    const { program, type } = context;
    if (!isDisposable(type.selfType)) return;
    // A base that we cannot read may make sure that its hooks run once.
    if (hasUnknownBase(type) || baseTypesOf(type).some(({ origin }) => origin === "library")) return;
    for (const release of repeatedReleasesOf(program, type)) {
      const { field, graph, instruction } = release;
      const declared = nameLocationOf(field);
      yield {
        at: locationOf(release),
        message: messageFor(release),
        related: declared ? [{ at: declared, message: `Nothing records that '${field.name}' has been freed.` }] : [],
        severity: type.typeKind === "class" ? "warning" : "info",
        fixes: () =>
          guardSecondDisposeFixes(
            { ...context, graph },
            { release: instruction, field, isReadLater: isReadAfterRelease(program, type, release) },
          ),
      };
    }
  },
});

function messageFor({ field, instruction }: NativeRelease): string {
  if (isOnReadonlyStruct(instruction)) {
    return `This frees a copy of '${field.name}', which stays allocated, so a second 'Dispose()' frees someone else's handle.`;
  }
  const isGcHandle = instruction.kind === "call" && instruction.arguments.length === 0;
  return `A second 'Dispose()' would free '${field.name}' again, which ${isGcHandle ? "throws" : "can corrupt memory or crash the process"}.`;
}
