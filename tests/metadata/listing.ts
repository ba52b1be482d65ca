import { readFileSync } from "node:fs";
import type { Assembly, TypeDeclaration } from "../../server/src/metadata/declarations.ts";
import { printHeader, printMember } from "../../server/src/metadata/snapshot/printer.ts";

export const SAMPLE_FOLDER = new URL("../../test-fixtures/metadata/", import.meta.url);

export function sampleBytes(): Uint8Array {
  return new Uint8Array(readFileSync(new URL("Sample.dll", SAMPLE_FOLDER)));
}

export function allTypes(assembly: Assembly): TypeDeclaration[] {
  const withNested = (type: TypeDeclaration): TypeDeclaration[] => [type, ...type.nestedTypes().flatMap(withNested)];
  return assembly
    .typeNames()
    .flatMap((name) => assembly.findTypeByFullName(name) ?? [])
    .flatMap(withNested);
}

/** Decodes everything, and prints it as a snapshot would. */
export function listing(assembly: Assembly): string[] {
  return allTypes(assembly).flatMap((type) => [printHeader(type), ...type.members().map(printMember)]);
}
