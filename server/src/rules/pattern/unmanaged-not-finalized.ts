import { disposePatternFixes } from "../../fixes/index.ts";
import { finalizersOf } from "../../lifetime/collection/finalizer-facts.ts";
import { locationOf } from "../../lifetime/finalization/run.ts";
import { type UnfinalizedField, unfinalizedFieldsOf } from "../../lifetime/finalization/unfinalized.ts";
import { isTestCode } from "../../lifetime/library/attributes.ts";
import { hasRole, hasTrait } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { isAlwaysInUsing } from "../../lifetime/ownership/scoped-types.ts";
import { livesAsLongAsProcess } from "../../lifetime/rooting/singletons.ts";
import { hasUnknownBase } from "../../semantics/types.ts";
import { nameLocationOf } from "../ownership/wording.ts";
import { defineRule, type TypeContext } from "../rule.ts";

export const unmanagedNotFinalized = defineRule({
  code: "DL307",
  name: "unmanaged-not-finalized",
  severity: "warning",
  peers: ["CA2216", "S4002"],
  summary: "A class owns a native resource that no finalizer releases.",
  why: `The collector knows nothing of native memory and handles. If a caller forgets \`Dispose\`, they are lost until the
process ends. A \`SafeHandle\` brings its own finalizer, and is the better cure where one fits.

A \`GCHandle\` that keeps the object itself alive is not reported, since no finalizer could run. The finding is info
for an object that stays until the process ends. It is info too where the resource is released, and the type is a test,
a private part of a type with a finalizer, or an internal class that is only ever made in a \`using\`. The same holds
for a native library's handle in a type without any finalizer, when the handle is public or the type has its own
\`Close\` in place of \`Dispose\`.`,
  bad: `using System.Runtime.InteropServices;

sealed class Block : IDisposable
{
    private IntPtr _memory = Marshal.AllocHGlobal(64);

    public void Dispose() => Marshal.FreeHGlobal(Interlocked.Exchange(ref _memory, IntPtr.Zero));
}`,
  good: `using System.Runtime.InteropServices;

sealed class Block : IDisposable
{
    private IntPtr _memory = Marshal.AllocHGlobal(64);

    ~Block() => Free();

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void Free() => Marshal.FreeHGlobal(Interlocked.Exchange(ref _memory, IntPtr.Zero));
}`,
  fix: "Writes the full pattern, with a finalizer and with the release outside `if (disposing)`.",
  *checkType(context) {
    const { program, type } = context;
    if (type.typeKind !== "class" || hasUnknownBase(type) || hasTrait(type, "lendsUntrackedMemory")) return;
    const fields = unfinalizedFieldsOf(program, type);
    const nativeFields = fields.map(({ field, allocator, releases }) => ({
      field,
      allocator,
      releases: releases.map(locationOf),
    }));
    for (const unfinalized of fields) {
      const { field, allocation, releases } = unfinalized;
      const at = nameLocationOf(field);
      if (!at) continue;
      const cause =
        finalizersOf(type).length > 0
          ? `The finalizer of '${type.name}' does not release '${field.name}'`
          : `'${type.name}' has no finalizer to release '${field.name}'`;
      yield {
        at,
        message: `${cause}, so the native resource leaks${releases.length > 0 ? " when the object is not disposed" : ""}.`,
        related: [
          ...(allocation ? [{ at: allocation, message: "It is acquired here." }] : []),
          ...releases
            .slice(0, 1)
            .map((release) => ({ at: locationOf(release), message: "No finalizer reaches this release." })),
        ],
        severity: isArguable(context, unfinalized) ? "info" : "warning",
        fixes: () => disposePatternFixes(context, { nativeFields }),
      };
    }
  },
});

function isArguable({ program, type }: TypeContext, { field, allocator, releases }: UnfinalizedField): boolean {
  if (hasTrait(type, "frameworkManaged") || livesAsLongAsProcess(program, type)) return true;
  // A test or a benchmark has a clean-up method, and its process soon ends.
  if (releases.length > 0 && isTestCode(type)) return true;
  if (releases.length > 0 && isAlwaysInUsing(program, type)) return true;
  const outer = type.accessibility === "private" ? type.containingType : undefined;
  if (outer && releases.length > 0 && finalizersOf(outer).length > 0) return true;
  // Code outside may use the handle after the wrapper is gone, so a finalizer could bring a crash in place of a leak.
  const isGivenOut = field.accessibility === "public";
  // `Open` and `Close` on a type that is not disposable are a protocol of its own.
  const isPaired = releases.length > 0 && !isDisposable(type.selfType);
  return (isGivenOut || isPaired) && !hasRole(allocator, "allocatesNative") && finalizersOf(type).length === 0;
}
