import { freeAllocationFixes } from "../../fixes/index.ts";
import { rowOf } from "../../lifetime/library/table.ts";
import { leaksIn } from "../../lifetime/ownership/leaks.ts";
import { manualReleasesOf } from "../../lifetime/ownership/resources.ts";
import { defineRule } from "../rule.ts";
import { usingRequestFor } from "./using-request.ts";
import { severityOf } from "./verdict.ts";
import { calleeName, notesOn } from "./wording.ts";

export const nativeAllocationLeak = defineRule({
  code: "DL216",
  name: "native-allocation-leak",
  severity: "warning",
  peers: [],
  summary: "Native memory, a GDI handle or a `GCHandle` is on some normal path neither freed nor handed on.",
  why: "The collector does not know about native memory, and never takes an object that a `GCHandle` holds. Each call loses some until the process ends. The handles that `GetHbitmap`, `GetHicon` and `ToHfont` make count too, and a process has only 10,000 of them.",
  bad: `using System.Runtime.InteropServices;

static class Terminal
{
    public static void Print(string text)
    {
        IntPtr native = Marshal.StringToHGlobalAnsi(text);
        puts(native);
    }

    [DllImport("libc")] private static extern int puts(IntPtr text);
}`,
  good: `using System.Runtime.InteropServices;

static class Terminal
{
    public static void Print(string text)
    {
        IntPtr native = Marshal.StringToHGlobalAnsi(text);
        try
        {
            puts(native);
        }
        finally
        {
            Marshal.FreeHGlobal(native);
        }
    }

    [DllImport("libc")] private static extern int puts(IntPtr text);
}`,
  fix: "Frees it in a `finally`. There is none for a GDI handle, which needs a native import.",
  *checkBody(context) {
    for (const leak of leaksIn(context.program, context.graph)) {
      const { resource, form } = leak;
      if (resource.kind !== "native" || form === "onException") continue;
      const { creation, holder } = resource;
      const subject = holder?.symbol ? `'${holder.symbol.name}'` : `What ${calleeName(creation)} allocates`;
      const releases = manualReleasesOf(resource);
      const { freedBy } = creation.kind === "call" && creation.method ? rowOf(creation.method) : {};
      const remedy = freedBy ? ` It is a Windows handle, which only '${freedBy}' frees.` : "";
      yield {
        at: creation,
        message: `${subject} is ${releases.length > 0 ? "not freed on every path" : "never freed"}, and the collector cannot take it.${remedy}`,
        related: notesOn(context, leak),
        severity: severityOf(leak.isSerious),
        fixes: () =>
          freeAllocationFixes(context, {
            local: undefined,
            ...usingRequestFor(context, leak),
            allocation: creation,
            manualReleases: releases,
          }),
      };
    }
  },
});
