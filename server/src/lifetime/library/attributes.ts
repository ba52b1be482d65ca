// Attributes by which frameworks give a method its part. They are matched by simple name, as their packages are often absent.
import type { Attribute, TypeSymbol } from "../../semantics/symbols.ts";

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

/** Projects derive their own attributes from xUnit's, and keep the ending: `[SkippableFact]`. */
const TEST_ATTRIBUTE = /(Fact|Theory|TestMethod)$|^(Test|TestCase|TestCaseSource|TestFixture|TestClass|Benchmark)$/;

/** Whether a type holds tests or benchmarks, or is nested in one that does. */
export function isTestCode(type: TypeSymbol): boolean {
  const marksTest = ({ attributes }: { readonly attributes: readonly Attribute[] }): boolean =>
    attributes.some(({ name }) => TEST_ATTRIBUTE.test(name));
  return (
    marksTest(type) ||
    type.members.some(marksTest) ||
    (type.containingType !== undefined && isTestCode(type.containingType))
  );
}
