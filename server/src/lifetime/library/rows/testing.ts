// Test frameworks. Their assertions only look at what they are given, and mocks hold nothing.
import type { MemberRow, TypeRow } from "../row.ts";
import { aliasOf, BORROWS, each, FRESH, fromPackage, role, UNOWNED, WORKS_AFTER_DISPOSE } from "./shorthand.ts";

const FAILS: MemberRow = role("neverReturns");
/** Tests pass disposed objects to these, to check what they say. */
const INSPECTS: MemberRow = { ...BORROWS, ...WORKS_AFTER_DISPOSE };
const MSTEST = "Microsoft.VisualStudio.TestTools.UnitTesting";

export const testingRows: readonly TypeRow[] = [
  ...fromPackage("xunit", [
    { type: "Xunit.IAsyncLifetime", members: { InitializeAsync: role("setsUp"), DisposeAsync: role("tearsDown") } },
    {
      type: "Xunit.Assert",
      members: {
        ...each("IsAssignableFrom IsType", aliasOf("object")),
        Single: { result: { elementOf: "collection" } },
        ...each("Fail Skip", FAILS),
        "*": INSPECTS,
      },
    },
  ]),
  ...fromPackage("NUnit", [
    {
      type: "NUnit.Framework.Assert",
      members: { ...each("Ignore Inconclusive Pass", FAILS), EnterMultipleScope: FRESH, "*": INSPECTS },
    },
    { type: "NUnit.Framework.Legacy.ClassicAssert", members: { "*": INSPECTS } },
  ]),
  ...fromPackage("MSTest.TestFramework", [
    {
      type: `${MSTEST}.Assert`,
      members: { ...each("Fail Inconclusive", FAILS), IsInstanceOfType: aliasOf("value"), "*": INSPECTS },
    },
  ]),

  ...fromPackage("Moq", [
    { type: "Moq.Mock", members: each("Of get_Object", UNOWNED) },
    { type: "Moq.MockRepository", members: { "Create*": UNOWNED } },
  ]),
  ...fromPackage("AutoFixture", [{ type: "AutoFixture.SpecimenFactory", members: { "Create*": UNOWNED } }]),
  ...fromPackage("Microsoft.AspNetCore.Mvc.Testing", [
    // The factory disposes its clients, and the factories derived from it.
    {
      type: "Microsoft.AspNetCore.Mvc.Testing.WebApplicationFactory`1",
      members: each("CreateClient CreateDefaultClient WithWebHostBuilder", UNOWNED),
    },
  ]),
  ...fromPackage("Microsoft.AspNetCore.TestHost", [
    // These talk to the server in memory.
    { type: "Microsoft.AspNetCore.TestHost.TestServer", members: each("CreateClient CreateHandler", UNOWNED) },
  ]),
];
