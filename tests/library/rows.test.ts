import { describe, expect, it } from "vitest";
import { libraryRows } from "../../server/src/lifetime/library/rows.ts";
import { frameworks } from "../support/frameworks.ts";
import { rowChecker } from "./row-checker.ts";

const faultsIn = rowChecker([frameworks.open("net"), frameworks.open("aspnetcore"), frameworks.open("netframework")]);

describe("the library table", () => {
  it("names only types, members and parameters that a bundled framework has", () => {
    expect(faultsIn(libraryRows.filter((row) => row.package === undefined))).toEqual([]);
  });

  it("marks no bundled type as a package's, which would exempt it from that check", () => {
    const inPackages = libraryRows.filter((row) => row.package !== undefined);
    expect(inPackages.filter(({ type }) => faultsIn([{ type }]).length === 0)).toEqual([]);
  });
});

describe("the check of the table", () => {
  it.each([
    [{ type: "System.IO.Streem" }, "there is no type System.IO.Streem"],
    [{ type: "System.IO.Stream", members: { "Slurp*": {} } }, "System.IO.Stream has no member Slurp*"],
    [{ type: "System.IO.Stream", members: { set_Length: {} } }, "System.IO.Stream has no member set_Length"],
    // A row is looked up from the type that declares the member, so this one would never apply.
    [{ type: "System.IO.FileStream", members: { ReadExactly: {} } }, "System.IO.FileStream has no member ReadExactly"],
    [
      {
        type: "System.IO.BufferedStream",
        members: { ".ctor": { parameters: { stream: { wrappedBy: "result", unless: "leaveOpen" } } } },
      },
      "System.IO.BufferedStream..ctor has no parameter leaveOpen",
    ],
  ])("rejects %j", (row, fault) => {
    expect(faultsIn([row])).toEqual([fault]);
  });

  it("accepts a member that only subtypes declare", () => {
    expect(faultsIn([{ type: "System.IO.Stream", members: { ToArray: {} } }])).toEqual([]);
  });
});
