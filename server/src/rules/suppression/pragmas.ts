import type { SourceFile } from "../../syntax/source-file.ts";

/** Whether `#pragma warning disable` is in force at `offset` for a code, which is given in upper case. */
export function isDisabledAt(file: SourceFile, code: string, offset: number): boolean {
  const last = file.pragmas.findLast(
    ({ start, codes }) =>
      start <= offset && (codes.length === 0 || codes.some((written) => written.toUpperCase() === code)),
  );
  return last?.action === "disable";
}
