// The types of the protocol promise nothing at run time, so what an editor sends is checked before it is used.
import { ErrorCodes, type Position, type Range, ResponseError } from "vscode-languageserver/node";

export function invalid(expected: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, `Expected ${expected}.`);
}

export function validString(value: unknown, name: string): string {
  if (typeof value !== "string") throw invalid(`a string for ${name}`);
  return value;
}

export function documentUri(params: { textDocument?: { uri?: unknown } } | undefined): string {
  return validString(params?.textDocument?.uri, "textDocument.uri");
}

export function validPosition(position: Position | undefined): Position {
  if (!position || !isCount(position.line) || !isCount(position.character)) throw invalid("a position");
  return position;
}

export function validRange(range: Range | undefined): Range {
  return { start: validPosition(range?.start), end: validPosition(range?.end) };
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}
