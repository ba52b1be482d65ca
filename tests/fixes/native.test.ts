import { expect, it } from "vitest";
import { applied, findingsOf, fixesIn } from "./support.ts";

const NATIVE = `using System.Runtime.InteropServices;
  static class Native { [DllImport("a")] public static extern int use(IntPtr p);
    [DllImport("a")] public static extern void lib_close(IntPtr p); }`;

it.each([
  ["if (isOn) { Native.use(text); return; }", "unsafe"],
  ["if (Native.use(text) < 0) return;", "safe"],
])("freeing an allocation on every path after %s is %s", (use, safety) => {
  const text = `${NATIVE} class C { void M(bool isOn) {
    var text = Marshal.StringToHGlobalAnsi("a"); ${use} Marshal.FreeHGlobal(text); } }`;
  expect(fixesIn(text, "DL216")[0]?.safety).toBe(safety);
});

it.each([
  ["Live.Remove(_handle);", false],
  ["Forget();", false],
  ["", true],
])("a guard sets the handle to zero only if nothing reads it afterwards: %s", (rest, isZeroed) => {
  const text = `${NATIVE} sealed class C(IntPtr handle) : IDisposable { IntPtr _handle = handle;
    static readonly HashSet<IntPtr> Live = new(); void Forget() => Live.Remove(_handle);
    public void Dispose() { Native.lib_close(_handle); ${rest} } }`;
  const fixed = applied(text, fixesIn(text, "DL306")[0]);
  expect(fixed.includes("_handle = IntPtr.Zero")).toBe(isZeroed);
  expect(findingsOf(fixed).map(({ rule }) => rule.code)).not.toContain("DL306");
});

it("keeps nothing else alive in place of a parameter that has been assigned", () => {
  const text = `${NATIVE} class Owner { public IntPtr Handle; ~Owner() { Native.lib_close(Handle); } }
    class C { int M(Owner owner, Owner next) { var handle = owner.Handle; owner = next; return Native.use(handle); } }`;
  expect(findingsOf(text).map(({ rule }) => rule.code)).toContain("DL101");
  expect(fixesIn(text, "DL101")).toEqual([]);
});
