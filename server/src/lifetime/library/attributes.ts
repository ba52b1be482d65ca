// Attributes by which frameworks give a method its part. They are matched by simple name, as their packages are often absent.

/** NUnit, MSTest and BenchmarkDotNet call such a method to start an object's work, and a tear-down in between. */
export const SET_UP_ATTRIBUTES: ReadonlySet<string> = new Set([
  "SetUp",
  "OneTimeSetUp",
  "TestFixtureSetUp",
  "TestInitialize",
  "ClassInitialize",
  "AssemblyInitialize",
  "GlobalSetup",
  "IterationSetup",
]);
