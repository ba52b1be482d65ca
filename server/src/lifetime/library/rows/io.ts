import type { TypeRow } from "../row.ts";

export const ioRows: readonly TypeRow[] = [
  { type: "System.IO.MemoryStream", traits: ["harmless"], members: { ToArray: { roles: ["worksAfterDispose"] } } },
  {
    type: "System.IO.StreamReader",
    traits: ["reader"],
    members: { ".ctor": { parameters: { stream: { wrappedBy: "result", unless: "leaveOpen" } } } },
  },
];
