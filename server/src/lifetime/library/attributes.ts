// Attributes by which frameworks give a method its part. They are matched by simple name, as their packages are often absent.

import type { Compilation } from "../../semantics/compilation.ts";
import type { Attribute, MemberSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { hasAttribute } from "../../semantics/types.ts";
import { getOrAdd } from "../../syntax/collections.ts";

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

/** MSTest and NUnit 2 pass such a test only if it throws. */
export const EXPECTED_EXCEPTION_ATTRIBUTE = "ExpectedException";

export const THREAD_STATIC_ATTRIBUTE = "ThreadStatic";

/** Projects derive their own attributes from xUnit's, and keep the ending: `[SkippableFact]`. */
const TEST_ATTRIBUTE = /(Fact|Theory|TestMethod)$|^(Test|TestCase|TestCaseSource|TestFixture|TestClass|Benchmark)$/;
/** FsCheck's. Mappers have an attribute of the same name, for properties. */
const PROPERTY_TEST_ATTRIBUTE = "Property";

/** A project with tests in fewer of its files is a program that has some tests, or a folder of several projects. */
const MIN_SHARE_OF_TEST_FILES = 0.15;
/** Finds the files worth asking about. */
const MAY_HAVE_TESTS = /\[\s*(\w*(Fact|Theory|TestMethod)|Test|TestCase|Benchmark|Property)\b/;

const testTypes = new WeakMap<TypeSymbol, boolean>();
const testProjects = new WeakMap<Compilation, boolean>();

/** Whether a type holds tests or benchmarks, is nested in one that does, or is in a project that is made of such. */
export function isTestCode(type: TypeSymbol): boolean {
  if (getOrAdd(testTypes, type, () => holdsTests(type))) return true;
  return type.containingType
    ? isTestCode(type.containingType)
    : type.compilation !== undefined && isTestProject(type.compilation);
}

function isTestProject(project: Compilation): boolean {
  let isTests = testProjects.get(project);
  if (isTests === undefined) {
    const withTests = project.files.filter(
      (file) => MAY_HAVE_TESTS.test(file.text) && project.typesIn(file).some(holdsTests),
    );
    // In a project of one file, the types without tests are the code that is being tested.
    isTests = withTests.length > 1 && withTests.length >= project.files.length * MIN_SHARE_OF_TEST_FILES;
    testProjects.set(project, isTests);
  }
  return isTests;
}

export function isMarkedAsTest({ attributes }: { readonly attributes: readonly Attribute[] }): boolean {
  return attributes.some(({ name }) => TEST_ATTRIBUTE.test(name));
}

export function holdsTests(type: TypeSymbol): boolean {
  const isPropertyTest = (member: MemberSymbol): boolean =>
    member.kind === "method" && hasAttribute(member, PROPERTY_TEST_ATTRIBUTE);
  return isMarkedAsTest(type) || type.members.some((member) => isMarkedAsTest(member) || isPropertyTest(member));
}

/** `CreationPolicy.NonShared`. */
const NON_SHARED = 2;

/** MEF makes one object of an exported class for all who import it, unless the class is known to ask for more. */
export function isSharedExport(type: TypeSymbol): boolean {
  const policy = type.attributes.find(({ name }) => name === "PartCreationPolicy");
  return hasAttribute(type, "Export") && Number(policy?.arguments[0]?.value) !== NON_SHARED;
}

/** `[StructLayout]` says that the marshaller gives native code the type's fields as they stand. */
export function hasStatedLayout(type: TypeSymbol | undefined): boolean {
  return type?.attributes.some(({ name }) => name === "StructLayout") === true;
}

/** A call of a method that is `[Obsolete("…", true)]` does not compile. */
export function isForbidden(method: MethodSymbol | undefined): boolean {
  return (
    method?.attributes.some(({ name, arguments: given }) => name === "Obsolete" && given[1]?.value === true) === true
  );
}
