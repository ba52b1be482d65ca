import { describe, expect, it } from "vitest";
import { fixesIn } from "./support.ts";

describe("a using on an object that one path disposes early", () => {
  const safetiesOf = (disposal: string, rest = "token.Dispose(); Console.WriteLine();") => {
    const text = `sealed class Token(SemaphoreSlim gate) : IDisposable { bool _isDone; IntPtr _memory;
        public void Use() { } public void Dispose() { ${disposal} } }
      class C { void M(SemaphoreSlim gate, bool isEarly) {
        var token = new Token(gate); token.Use(); if (isEarly) { ${rest} } } }`;
    return [...new Set(fixesIn(text, "DL201").map(({ safety }) => safety))];
  };

  it.each(["gate.Release();", "System.Runtime.InteropServices.Marshal.FreeHGlobal(_memory);"])(
    "is unsafe if a second Dispose repeats %s",
    (disposal) => {
      expect(safetiesOf(disposal)).toEqual(["unsafe"]);
    },
  );

  it("is safe if Dispose has a guard", () => {
    expect(safetiesOf("if (_isDone) return; _isDone = true; gate.Release();")).toEqual(["safe"]);
  });

  it("is safe if the fix takes the early call away", () => {
    expect(safetiesOf("gate.Release();", "token.Dispose();")).toEqual(["safe"]);
  });
});
