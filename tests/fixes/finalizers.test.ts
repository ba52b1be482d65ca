import { expect, it } from "vitest";
import { fixesIn } from "./support.ts";

it.each([
  ["~Derived() { Marshal.FreeHGlobal(_memory); }", "unsafe"],
  ["~Derived() { Release(); } protected override void Release() { Marshal.FreeHGlobal(_memory); }", "safe"],
])("suppressing the finalizer of a subclass with %s is %s", (members, safety) => {
  const text = `using System.Runtime.InteropServices;
    public class Base : IDisposable { public void Dispose() { Release(); } protected virtual void Release() { } }
    public class Derived : Base { IntPtr _memory = Marshal.AllocHGlobal(4); ${members} }`;
  expect(fixesIn(text, "DL302")[0]?.safety).toBe(safety);
});
